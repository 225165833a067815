__version__ = "0.1.0"

FORMAT = 1  # of saved cases and results
PLUGIN_API = 1
