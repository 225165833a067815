"""The two tables that ship with noxcost. docs/data/build_evidence.py writes them."""

import csv
import functools
from importlib import resources
from typing import Generic, NamedTuple, TypeVar, get_type_hints

OIL_AND_GAS = ("natural_gas", "distillate_oil", "residual_oil")


class Project(NamedTuple):
    """An SCR or SNCR retrofit. `fuel` and `boiler_type` are spelt as in a case."""

    plant_id: int
    plant: str
    unit: str
    state: str
    technology: str
    fuel: str
    boiler_type: str
    year: int
    capacity_mw: float
    heat_rate_btu_per_kwh: float  # 0 where it is not known
    cost_usd: int  # as reported: in the dollars of its day


class Rate(NamedTuple):
    """What a boiler with SCR or SNCR emitted over a year."""

    plant_id: int
    plant: str
    unit: str
    state: str
    technology: str
    fuel: str  # coal, gas or oil
    boiler_type: str  # fluidized_bed or other
    nox_lb_per_mmbtu: float


Row = TypeVar("Row", Project, Rate)


class Edition(NamedTuple, Generic[Row]):
    year: int
    credit: str
    rows: tuple[Row, ...]


@functools.cache
def retrofits() -> Edition[Project]:
    return _read("retrofits.csv", Project)


@functools.cache
def rates() -> Edition[Rate]:
    return _read("rates.csv", Rate)


def fuel_group(fuel: str) -> str:
    """Costs are compared within these two groups."""
    return "oil and gas" if fuel in OIL_AND_GAS else "coal"


def projects_of(technology: str, group: str) -> list[Project]:
    return [each for each in retrofits().rows if (each.technology, fuel_group(each.fuel)) == (technology, group)]


def _read(name: str, kind: type[Row]) -> Edition[Row]:
    text = (resources.files(__package__) / "data" / name).read_text(encoding="utf-8")
    year, credit, *lines = text.splitlines()
    columns = get_type_hints(kind)
    rows = [kind(**{key: parse(row[key]) for key, parse in columns.items()}) for row in csv.DictReader(lines)]
    return Edition(int(year.removeprefix("# Edition: ")), credit.removeprefix("# Source: "), tuple(rows))
