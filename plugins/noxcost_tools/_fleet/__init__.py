"""`noxcost fleet`. `files` gives cells, `layouts` makes units of them, and the rest costs and reports."""
