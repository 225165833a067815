"""What the commands, the formats and the web page share. It imports none of them."""
