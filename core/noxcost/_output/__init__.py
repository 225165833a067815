"""Pages, the formats that render them, and safe writing."""
