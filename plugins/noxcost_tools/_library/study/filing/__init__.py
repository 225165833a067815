"""The document that is handed in. It speaks to the agency, makes no determination, and invents nothing."""
