"""The workbook of a study. The way is: entries, then steps, then totals, then the sheets that show them."""
