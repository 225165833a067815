"""`noxcost fleet`: many units through the methodologies, with the cost curve and the least-cost strategy."""
