"""What is shown beside the form. Every figure here is taken from a result, never worked out."""
