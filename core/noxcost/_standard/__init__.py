"""What every methodology starts from: the shared keys, their defaults, and the shared equations."""

from noxcost._standard import defaults, equations, rules  # noqa: F401  (each adds to STANDARD)
