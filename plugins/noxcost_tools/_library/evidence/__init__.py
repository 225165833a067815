"""Estimates beside what owners reported to EIA, and targets beside the rates that they reported to EPA."""
