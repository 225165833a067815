"""The controls for a draft, generated from the inputs that the plugins declare."""
