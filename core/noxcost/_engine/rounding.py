"""Rounding to a step, as Excel does it."""

import math

# A share of the step. A float holds 2.675 as 2.67499..., yet it must round to 2.68, as in Excel.
ROUNDING_SLACK = 1e-9


def round_number(step: float, value: float) -> float:
    return _multiple(math.copysign(math.floor(abs(value) / step + 0.5 + ROUNDING_SLACK), value), step)


def round_number_up(step: float, value: float) -> float:
    return _multiple(math.ceil(value / step - ROUNDING_SLACK), step)


def _multiple(count: float, step: float) -> float:
    # 877 / 10,000 is the float nearest 0.0877; 877 * 0.0001 is not.
    return count / (1 / step) if step < 1 else float(count * step)
