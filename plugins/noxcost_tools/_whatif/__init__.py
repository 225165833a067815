"""What the answer hangs on: sensitivity, break-even and uncertainty. Only `commands` loads without NumPy."""

DEFAULT_METRIC = "cost_usd_per_ton"
DEFAULT_DRAWS = 100_000
DEFAULT_SEED = 1
