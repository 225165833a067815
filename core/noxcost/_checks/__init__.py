"""The checks behind `noxcost verify` and `noxcost.testing`."""
