"""The equation engine: declarations in; numbers, arrays and formulas out."""
