__version__ = "0.2.0"

FORMAT = 1  # of saved cases and results
PLUGIN_API = 1
