"""From the cells of each layout to units with the case file's keys."""
