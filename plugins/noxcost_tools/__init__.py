"""Workbook, report, fleet and what-if tools, added through the same hooks as any plugin."""
