"""What a study shows while no option is ticked: each unit's baseline."""

from typing import Any

from noxcost.document import ABSENT, Callout, Captioned, Paragraph, Table, rounded
from noxcost_tools._library.study import caveats, provenance
from noxcost_tools._library.study.api import Analysis
from noxcost_tools._web.wording import on_screen

_COLUMNS = {
    "tons_per_yr": ("NOx", "ton/yr"),
    "nox_lb_per_mmbtu": ("Rate", "lb/MMBtu"),
    "heat_input_mmbtu_per_hr": ("Size", "MMBtu/hr"),
    "capacity_factor_pct": ("Use", "%"),
}


def view(analysis: Analysis) -> list[Any]:
    def cell(value: float | None, unit: str) -> str:
        return ABSENT if value is None else rounded(value, unit)

    rows = [
        [unit.title, *(cell(getattr(unit.baseline, key), measure) for key, (_, measure) in _COLUMNS.items())]
        for unit in analysis.units
    ]
    table = Table(["Unit", *map(", ".join, _COLUMNS.values())], rows, "lrrrr")
    note = " ".join([*provenance.baseline_sources(analysis.study), *provenance.left_out(analysis.study)])
    lead = Paragraph("No option is ticked. Tick one, or add one. What a unit already has starts unticked.")
    doubts = Callout("Doubts about the data", caveats.doubts(analysis))
    return on_screen([lead, Captioned("Baselines", table, note), doubts])
