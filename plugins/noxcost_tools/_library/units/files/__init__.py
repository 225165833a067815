"""From a file, however it was saved, to the cells under the headers that we know."""
