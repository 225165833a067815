"""What a least-cost strategy is to achieve."""

import math
import numbers
from typing import NamedTuple

from noxcost import InputError

TIME_LIMIT_S = 60


class Goal(NamedTuple):
    """One of the first two is given."""

    tons_per_yr: float | None
    budget_usd_per_yr: float | None
    time_limit_s: float


class OutOfReachError(InputError):
    """The boilers cannot remove that many tons."""


def goal_of(tons_per_yr: float | None, budget_usd_per_yr: float | None, time_limit_s: float | None) -> Goal | None:
    """The checked goal, or None if no strategy is asked for."""
    for option, value, wanted in (
        ("--remove-tons", tons_per_yr, "tons of NOx a year, such as 3000"),
        ("--budget", budget_usd_per_yr, "dollars a year, such as 25000000"),
        ("--time-limit", time_limit_s, "seconds, such as 300"),
    ):
        if value is not None and not (isinstance(value, numbers.Real) and 0 <= value < math.inf):
            raise InputError(f"{option} is {value!r:.40}, which is not a number of 0 or more. Give {wanted}.")
    if tons_per_yr is not None and budget_usd_per_yr is not None:
        raise InputError("--remove-tons finds the least cost, and --budget the most tons. Drop one of the two.")
    if tons_per_yr is None and budget_usd_per_yr is None:
        if time_limit_s is not None:
            raise InputError("--time-limit is for a least-cost strategy. Add --remove-tons or --budget, or drop it.")
        return None
    return Goal(tons_per_yr, budget_usd_per_yr, TIME_LIMIT_S if time_limit_s is None else time_limit_s)
