"""The commented case and study that a user starts from."""
