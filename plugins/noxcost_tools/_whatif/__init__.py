"""What if an input were different: sensitivity, sweep, break-even and uncertainty.

Each is calculated in the file of its name. Imports run one way: `commands`, `api`, `charts`, `pages`, the calculations.
Only `commands` loads without NumPy.
"""

import sys

from noxcost_tools._whatif import old_pickles

sys.modules.update({f"{__name__}.{name}": old_pickles for name in old_pickles.MODULES})

DEFAULT_METRIC = "cost_usd_per_ton"
DEFAULT_POINTS = 11
DEFAULT_DRAWS = 100_000
DEFAULT_SEED = 1
