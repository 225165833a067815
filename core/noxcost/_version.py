__version__ = "0.3.0"

FORMAT = 1  # of saved cases and results
PLUGIN_API = 1
