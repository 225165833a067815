"""The commands. Each imports from the library, and none from another."""
