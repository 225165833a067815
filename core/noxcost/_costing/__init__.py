"""A case in, results out; and verification."""
