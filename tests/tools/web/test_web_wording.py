"""The page rewords the terminal's advice by its phrases, so each phrase must still be in its message."""

import pytest
import tomli_w

from noxcost_tools._web.wording import _ADVICE, for_the_page
from support import UNIT, cli
from tools.web.serving import CAMPD

EMISSIONS, FACILITY = (path.read_text(encoding="utf-8") for path in CAMPD)
NEEDS = (
    "UniqueID_Final,Plant Name,ORIS Plant Code,Unit ID,State Name,PlantType,Capacity (MW),Heat Rate (Btu/kWh),"
    "Modeled Fuels,Firing,NOx Post-Comb Control,Mode 1 NOx Rate (lbs/mmBtu)\n"
    "99001_B_1,Ridge Station,99001,1,Wyoming,Coal Steam,500,10000,Subbituminous,wall,,0.3\n"
)
TWO_YEARS = {"emissions.csv": EMISSIONS.replace(",2,2024,", ",2,2023,"), "facility.csv": FACILITY}
RETIRING = {"retirement_year": 2040}


def case(**changes):
    return {"case.toml": tomli_w.dumps({"unit": UNIT | changes})}


def study(*units, options=()):
    tables = {"unit": [{"name": "1", **UNIT, **each} for each in units]}
    if options:
        tables["option"] = [{"methodology": "ccm_scr", **each} for each in options]
    return {"study.toml": tomli_w.dumps(tables)}


# For each phrase: a command that says it, and the files to give it.
SAID_BY = {
    "(--allow-out-of-range costs it anyway.)": ("run -m ccm_scr", case(capacity_mw=10)),
    ", or leave the key out": ("compare", case(elevation_ft="")),
    "a retirement_year,": ("analyze", study(RETIRING)),
    "start_year, the year": ("compare", case(**RETIRING)),
    "start. Give it under [scenario], or in each option": ("analyze", study(RETIRING)),
    "start. Give it under [scenario]": ("compare", case(**RETIRING)),
    ": noxcost fleet EMISSIONS FACILITY": ("fleet", {"emissions.csv": EMISSIONS}),
    "add a capacity_factor_pct column, or --set it": ("fleet", {"needs.csv": NEEDS}),
    "; choose with --year": ("fleet", TWO_YEARS),
    " Choose with --year.": ("fleet --plant Ridge", TWO_YEARS),
    "Give a workbook that `noxcost run`, `compare` or `analyze` wrote, or a TOML file.": ("compare", {"x.xlsx": "x"}),
    "Add it, or give one value for all with --set.": ("fleet", {"x.csv": "unit_id,fuel,capacity_mw\n1,PRB,400\n"}),
    ", or a table with the case file's keys as columns (`noxcost init -o fleet.csv` writes one)": (
        "fleet",
        {"x.csv": "colour,shape\nred,round\n"},
    ),
    " `noxcost show ID` lists a methodology's keys.": ("compare --set zzzz=1", case()),
    ", or start from `noxcost init --study`": ("analyze", study()),
    'such as name = "SCR"': ("analyze", study({}, options=[{}])),
    "Rename one, or give each its own units": ("analyze", study({}, options=[{"name": "SCR"}] * 2)),
}


@pytest.mark.parametrize("phrase", _ADVICE)
def test_the_phrase_is_still_in_its_message_and_is_reworded(phrase, tmp_path):
    command, files = SAID_BY[phrase]
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    result = cli(*command.split(), *(tmp_path / name for name in files))
    said = " ".join((result.stdout + result.stderr).split())
    assert phrase in said
    assert phrase not in for_the_page(said)
