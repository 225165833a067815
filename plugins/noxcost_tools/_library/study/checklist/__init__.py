"""What to give, check or write before filing. An item that moves a figure is also one of the filing's limits."""
