"""What each command shows, and the formats that render it."""
