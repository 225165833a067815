"""Sets a report as a Word file."""
