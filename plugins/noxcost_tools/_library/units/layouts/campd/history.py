"""One unit's rows in CAMPD's files, and what is made of them."""

from collections.abc import Collection, Sequence
from typing import Any

import attrs

from noxcost_tools._library.study.study import Doubt
from noxcost_tools._library.units.layouts import kinds

Record = dict[str, Any]
LB_PER_TON = 2000
RATE, HEAT = "nox_lb_per_mmbtu", "annual_heat_input_mmbtu"
TONS = "baseline_tons_per_yr"


def has_run(record: Record) -> bool:
    return bool(record["hours"] or record["heat_mmbtu"] or record["nox_tons"])


def place(record: Record) -> str:
    return f"{record['_source']} row {record['_row']}"


def listed(years: Sequence[int]) -> str:
    return ", ".join(map(str, sorted(years)))


class History:
    """A unit's rows, sorted by their bearing on the years that are costed."""

    def __init__(self, records: Sequence[Record], years: Sequence[int], whole_years: Collection[int]) -> None:
        self.years, self.whole_years = years, whole_years
        self.emissions = sorted((each for each in records if each["is_emissions"]), key=lambda each: -each["year"])
        self.used = [each for each in self.emissions if each["year"] in years]
        self.year: int = self.used[0]["year"] if self.used else years[-1]
        facility = [each for each in records if each["is_facility"]]
        self.facility = sorted(facility, key=lambda each: (abs(each["year"] - self.year), -each["year"]))
        self.sources = [*(self.used or self.emissions)[:1], *self.facility[:1]]
        self.latest_first = sorted(records, key=lambda each: -each["year"])

    def attribute(self, field: str) -> Any:
        """The field in the year used, or else in the nearest year of the facility file."""
        return next((each[field] for each in self.sources if each[field]), None)

    def after(self, year: int, field: str) -> list[Record]:
        """The rows of later years that have the field as a column, the latest first."""
        return [each for each in self.latest_first if each["year"] > year and field in each["fields"]]


@attrs.define(eq=False)
class Boiler:
    """A row of the fleet in the making. It gets its size last, since NEEDS may know better."""

    row: Record
    notes: list[str] = attrs.Factory(list)
    doubts: list[Doubt] = attrs.Factory(list)
    facility: Record | None = None  # its row in the facility file
    is_cogenerator: bool = False
    is_combined_cycle: bool = False
    hours_per_yr: float | None = None
    co2_lb_per_mmbtu: float | None = None
    so2_control: str | None = None
    why_no_heat_rate: str | None = None
    gap: str | None = None  # why its emissions give no NOx rate
    retirement_hint: str | None = None
    needs_mw: float | None = None
    needs_heat_rate_btu_per_kwh: float | None = None

    def doubt(self, code: str, text: str, *keys: str) -> None:
        """`keys` are the figures in doubt. Once a user has replaced them all, the doubt is settled."""
        self.doubts.append(Doubt(code, text, keys))

    @property
    def is_boiler(self) -> bool:
        return bool(self.row.get("source_type") == kinds.BOILER)

    @property
    def has_defaults(self) -> bool:
        return kinds.has_defaults(self.row.get("source_type"), self.row.get("fuel"))

    @property
    def is_measured(self) -> bool:
        return "annual_heat_input_mmbtu" in self.row
