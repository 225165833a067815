"""`noxcost evidence`."""
