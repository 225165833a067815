"""What the answer hangs on: sensitivity, break-even and uncertainty. Only `commands` loads without NumPy."""
