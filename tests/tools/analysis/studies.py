"""Small studies, and ways to run them."""

from pathlib import Path

import pytest
import tomli_w

from noxcost import InputError
from noxcost.document import Captioned, Items, Paragraph, Section, Table, plain_blocks
from noxcost_tools import analyze
from support import ROOT

EXAMPLES = ROOT / "docs" / "examples"
RIDGE = EXAMPLES / "ridge_station.toml"
# 4,000 and 2,000 MMBtu/hr at full load, for half the year: 2,628 and 876 tons.
ONE = {"name": "1", "fuel": "PRB", "capacity_mw": 400, "nox_lb_per_mmbtu": 0.3, "capacity_factor_pct": 50}
TWO = ONE | {"name": "2", "capacity_mw": 200, "nox_lb_per_mmbtu": 0.2}
SNCR = {"name": "SNCR", "methodology": "ccm_sncr", "removal_pct": 20}
SCR = {"name": "SCR", "methodology": "ccm_scr", "nox_out_lb_per_mmbtu": 0.05}
BURNERS_STEP = {"methodology": "cmdb_utility_combustion", "removal_pct": 30}
CHAIN = {"name": "Both", "steps": [BURNERS_STEP, {"methodology": "ccm_scr", "nox_out_lb_per_mmbtu": 0.05}]}


def study(*options, units=(ONE, TWO), **scenario):
    return {"unit": list(units), "scenario": {"dollar_year": 2023, **scenario}, "option": list(options)}


def by_name(owner):
    return {option.name: option for option in owner.options}


def sections(parts):
    for part in parts:
        if isinstance(part, Section):
            yield part
            yield from sections(part.parts)


def summary(tables, **arguments):
    """The words and the cells of the filing's first section."""
    first = next(sections(analyze(tables, **arguments).document().blocks))
    words = []
    for block in plain_blocks([first]):
        if isinstance(block, Table):
            words += [" | ".join(row) for row in block.rows]
        elif isinstance(block, Items | Paragraph):
            words += block.items if isinstance(block, Items) else block
    return "\n".join(words)


def build_up(tables, title):
    """The table of what a unit's costs are made of."""
    [unit] = [each for each in sections(analyze(tables).document().blocks) if each.title == title]
    return next(part.table for part in unit.parts[-1].parts if isinstance(part, Captioned))


def saved(tables, name="study.toml"):
    Path(name).write_text(tomli_w.dumps(tables), encoding="utf-8")
    return name


def problems(tables, **arguments):
    with pytest.raises(InputError) as raised:
        analyze(tables, **arguments)
    return raised.value.problems


def places(tables, **arguments):
    return [(problem.table, problem.key) for problem in problems(tables, **arguments)]
