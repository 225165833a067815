"""A made-up third party's methodology, full of what a spreadsheet reads otherwise than Python."""

import math

from noxcost import (
    Methodology,
    Registry,
    exp,
    hookimpl,
    log,
    lookup,
    maximum,
    minimum,
    not_,
    one_of,
    round_to,
    round_up_to,
    sqrt,
    where,
)

ID = "an_id_that_is_longer_than_a_sheet_name_may_be"
method = Methodology(id=ID, technology="sncr", dollar_year=2020, document='The "awkward" method')
equation = method.equation(unit="-", source="page 1")

method.input("a1", low=-10, high=10, default=3)
method.input("r", integer=True, low=1, high=12, default=2)
method.input("grade", choices=("m", "M", "a*"), default="m")
method.input("is_heated", default=False)
method.input("depth_ft", unit="ft", low=0, high=100)
method.input("refusal", low=0, high=9, default=1)


@equation
def so2(a1):
    return -(a1**2) + (-a1) ** 2 + 2 ** (a1 / 10) ** 2 + (2**a1) ** 2 - (a1 - (1 - a1)) / (2 / (a1 + 20)) + a1 * -1e-7


@equation
def c(grade, r):
    by_grade = lookup(grade, {"m": 1, "M": 1000, "a*": 7}) + where(grade == "M", 5, 0) + one_of(grade, "m", "a*")
    return by_grade + lookup(r, {n: r / n for n in range(1, 11)}, 99)


@equation
def truths(is_heated, a1):
    return (
        maximum(is_heated, 0.5)
        + (is_heated == 1)
        + ((a1 > 0) > 0.5)
        + minimum(a1 > 0, 2)
        + lookup(is_heated, {True: 2, False: 3})
    )


@equation
def ties(a1, r):
    return round_to(0.01, a1 - 0.325) + round_to(r, -2.5 * r) + round_up_to(0.1, 0.1 * a1) + round_up_to(5, -a1 * 4)


@equation
def guarded(a1):
    return where((a1 > 0) & (log(a1) > 0.5), sqrt(a1), exp(a1)) + ((a1 == 0) | (1 / a1 > 0.2))


@equation
def root(r):
    """Far too long for one formula."""
    x = r + 1
    for _ in range(6):
        x = x - (x * x - r) / (2 * x)
    return x


@equation
def heating(is_heated, depth_ft):
    return where(is_heated, maximum(depth_ft, 1), 0)


@method.equation(unit="$", source="page 2", category="equipment")
def equipment_usd(capacity_mw, so2, c, truths, ties, guarded, root, heating, refusal):
    return 1000 * capacity_mw + so2 + c + truths + ties + guarded + root + heating + refusal


@method.equation(unit="$/yr", source="page 2", category="labor")
def labor_usd_per_yr(operating_days):
    return 1000 * math.log(operating_days) if operating_days > 100 else 4000


@method.rule(severity="warning", message='A "long" message, {depth_ft:.1f} ft. ' + "It goes on. " * 30)
def too_deep(depth_ft):
    return not_(depth_ft <= 50)


@method.rule(severity="note", message="Untraced rule.")
def low_rate(nox_lb_per_mmbtu):
    return math.sqrt(nox_lb_per_mmbtu) < 0.1


@method.rule(severity="note", message="Never shown.")
def failing(refusal):
    return 1 / refusal < 0


@hookimpl
def noxcost_register_methodologies(register):
    register(method)


def registry():
    return Registry(method)


CHANGES = [
    {},
    {"a1": -2, "r": 11, "grade": "M"},
    {"a1": 0, "r": 7, "grade": "a*", "refusal": 4},
    {"is_heated": True, "depth_ft": 60, "capacity_mw": 700},
]
# Names that a spreadsheet would take for a cell.
RENAMED = {"a1": "_a1", "r": "_r", "so2": "_so2", "c": "_c"}


class Renamed:
    """Named values, looked up by the quantity's own name."""

    def __init__(self, values):
        self._values = values

    def __getitem__(self, name):
        return self._values[RENAMED.get(name, name)]
