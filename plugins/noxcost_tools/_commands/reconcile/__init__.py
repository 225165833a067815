"""Why two estimates of one control disagree: each input that differs gets its share of the gap.

The calculation is in `reconcile`. Imports run one way: `command`, `api`, `filing`, `chart`, `page`, the
calculation. Only `command` loads without NumPy.
"""
