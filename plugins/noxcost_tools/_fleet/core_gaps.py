"""What the fleet needs of the core, and the toolkit does not export."""

from noxcost._registry import installed

__all__ = ["installed"]
