"""CAMPD and AMPD: a year's emissions of each unit, joined with the facility file."""
