"""The built-in methodologies: one package for each version of a document."""
