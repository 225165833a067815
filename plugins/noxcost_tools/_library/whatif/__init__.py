"""What if an input were different: sensitivity, sweep, break-even and uncertainty.

Each is calculated in the file of its name. Imports run one way: `api`, `charts`, `pages`, the calculations.
"""

DEFAULT_METRIC = "cost_usd_per_ton"
DEFAULT_POINTS = 11
DEFAULT_DRAWS = 100_000
DEFAULT_SEED = 1
