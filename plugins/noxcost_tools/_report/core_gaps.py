"""What the report needs from the core and `noxcost.toolkit` does not export yet."""

from noxcost._output.page import printable

__all__ = ["printable"]
