"""What a report or the web page says of an estimate, a comparison or a difference."""
