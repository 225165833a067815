"""Units from a user's table, NEEDS or CAMPD. `files` gives cells, and `layouts` makes units of them."""
