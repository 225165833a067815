"""The output formats. Each imports from the library, and none from another."""
