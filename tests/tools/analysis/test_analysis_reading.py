"""A study as people type it, its faults, and the stored formats."""

import json
from pathlib import Path

import pytest

from noxcost_tools import analyze
from tools.analysis.studies import CHAIN, ONE, SCR, SNCR, TWO, places, problems, saved, study

HERE = Path(__file__).parent
QUOTE = "quoted_capital_usd"


def figures(answer):
    owners = [*answer["units"], answer["plant"]]
    return [{k: v for k, v in option.items() if k != "steps"} for owner in owners for option in owner["options"]]


@pytest.mark.parametrize("name", ["format_1_study.toml", "format_1_analysis.json"])
def test_the_stored_formats_give_their_figures(name):
    stored = json.loads((HERE / "format_1_analysis.json").read_text(encoding="utf-8"))
    again = analyze(HERE / name, threshold=None if name.endswith("json") else 5000).to_dict()
    for old, new in zip(figures(stored), figures(again), strict=True):
        for key, value in old.items():
            assert new[key] == (pytest.approx(value) if isinstance(value, float) else value)


def test_a_saved_analysis_may_be_larger_than_a_case():
    answer = analyze(study(SNCR)).to_dict()
    Path("large.json").write_text(json.dumps(answer) + " " * 1_000_000, encoding="utf-8")
    assert analyze("large.json").to_dict() == answer


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_as_people_type_it(encoding):
    text = """
        [Plant]
        Name = "Pe\xf1a"
        [unit]
        name = 1
        Fuel = "Sub-Bituminous"
        capacity_mw = "400 MW"
        nox_lb_per_mmbtu = "0,3"
        capacity_factor_pct = "50%"
        [Option]
        name = " SCR "
        units = 1
        Methodology = "CCM-SCR"
        infeasible = false
        Dollar-Year = "2023"
        nox_out_lb_per_mmbtu = 0.05
        [Option.added]
        label = "Road"
        capital_usd = "$3,000,000"
        shared = "no"
    """
    Path("typed.toml").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    clean = study(SCR | {"added": [{"label": "Road", "capital_usd": 3e6}]}, units=[ONE])
    typed = analyze("typed.toml")
    assert (typed.plant.name, typed.dollar_year) == ("Pe\xf1a", 2023)
    assert figures(typed.to_dict()) == figures(analyze(clean).to_dict())


def test_every_fault_at_once():
    tables = study(
        SNCR | {"removal_pct": 0.2, "units": ["3"], "note": "x"},
        {"name": "Chain", "steps": [{"methodology": "ccm_scrr"}, {"methodology": "ccm_scr", "life_years": 0}]},
        SCR | {QUOTE: 1e8, "added": [{"label": "Road", "capital_usd": 3}, {"annual_usd_per_yr": 1, "cost": 1}]},
        units=[ONE | {"baseline_tons_per_yr": 9}, {"name": "2", "fuel": "peat", "capacity_mw": 200}],
        interest_rate_pct=0.07,
    )
    found = problems(saved(tables | {"plnt": {}}))
    assert {(problem.table, problem.key) for problem in found} == {
        *(("plnt", ""), ("scenario", "interest_rate_pct")),
        *(("unit.1", "capacity_factor_pct"), ("unit.2", "fuel"), ("unit.2", "nox_lb_per_mmbtu")),
        *(("option.1", "removal_pct"), ("option.1", "units"), ("option.1", "note")),
        *(("option.2.steps.1", "methodology"), ("option.2.steps.2", "life_years"), ("option.3", QUOTE)),
        *(("option.3.added.1", "capital_usd"), ("option.3.added.2", "label"), ("option.3.added.2", "cost")),
    }
    assert all(problem.startswith("study.toml: ") for problem in found)
    assert 'option 1, "SNCR": note is not one of its keys. Did you mean notes?' in "\n".join(found)


BARE = [{"name": "SNCR", "methodology": "ccm_sncr"}, {"name": "SCR", "methodology": "ccm_scr"}]
LINE = {"label": "Road", "capital_usd": 1e6, "shared": True}


@pytest.mark.parametrize(
    ("tables", "place"),
    [
        (study(SCR | {QUOTE: 1e8}), ("option.1", QUOTE)),
        (study(SCR, quoted_capital_usd=1e8), ("scenario", QUOTE)),
        (study(SCR | {"units": "1"}, SCR | {"units": "2"}, scr={QUOTE: 1e8}), ("scenario.scr", QUOTE)),
        (study({"name": "A", "steps": [{"methodology": "ccm_scr", QUOTE: 1e8}]}), ("option.1.steps.1", QUOTE)),
        (study(CHAIN | {QUOTE: 1e8}, units=[ONE]), ("option.1", QUOTE)),
        (study(SNCR, SCR, units=[ONE], quoted_capital_usd=1e8), ("scenario", QUOTE)),
        (study(*BARE, removal_pct=30), ("scenario", "removal_pct")),
        (study({"name": "A", "steps": ["ccm_sncr", "ccm_scr"], "removal_pct": 30}), ("option.1", "removal_pct")),
        (study(SNCR, SCR | {"dollar_year": 2020}), ("option.2", "dollar_year")),
        (study(SCR, units=[ONE | {"retirement_year": 2040}]), ("option.1", "start_year")),
        (study(SCR, SCR | {"units": ["2"]}), ("option.2", "name")),
        (study(SCR, units=[ONE, TWO | {"name": " 1"}]), ("unit.2", "name")),
        (study(SCR | {"steps": ["ccm_scr"]}), ("option.1", "methodology")),
        (study(SCR | {"units": []}), ("option.1", "units")),
        (study({"name": "A", "infeasible": True}), ("option.1", "infeasible")),
        (study({"name": "A"}), ("option.1", "methodology")),
        (study(SCR | {"removal_pct": 50}), ("option.1", "removal_pct")),
        (
            study(SCR | {"steps": ["ccm_sncr"] * 6, "methodology": None, "nox_out_lb_per_mmbtu": None}),
            ("option.1", "steps"),
        ),
        (study(SCR, units=[]), ("unit", "")),
        (
            study(SCR | {"units": "1", "added": LINE}, SCR | {"units": "2", "added": LINE | {"capital_usd": 2e6}}),
            ("option.2", "added"),
        ),
    ],
)
def test_a_fault_has_its_table_and_key(tables, place):
    assert set(places(tables)) == {place}


def test_set_is_held_to_the_same_rules():
    assert places(study(SCR), overrides={QUOTE: 1e8}) == [("scenario", QUOTE)]
    assert places(study(SNCR, SCR), overrides={"removal_pct": 40}) == [("scenario", "removal_pct")]


def test_a_key_of_the_scenario_may_serve_the_one_option_that_leaves_it_open():
    analysis = analyze(study(BARE[0], SCR, removal_pct=30))
    assert [each.nox_out_lb_per_mmbtu for each in analysis.units[0].options] == pytest.approx([0.21, 0.05])


@pytest.mark.parametrize("value", [5, "x", [1], [[]], {"a": {"b": 1}}, [{"a": []}], True, float("nan")])
def test_no_shape_gives_a_traceback(value):
    for key in ("unit", "scenario", "option", "plant", "format"):
        assert problems(study(SCR) | {key: value})
    for key in ("steps", "added", "methodology", "scr"):
        assert problems(study(SCR | {key: value}))


@pytest.mark.parametrize("typed", [False, "false", "No", ""])
def test_an_option_that_is_not_infeasible_is_costed(typed):
    [option] = analyze(study(SNCR | {"infeasible": typed}, units=[ONE])).plant.options
    assert (option.reason, option.nox_removed_tons_per_yr) == (None, pytest.approx(0.2 * 2628))


@pytest.mark.parametrize("typed", [True, "true", "Yes"])
def test_a_bare_yes_is_no_reason_to_be_infeasible(typed):
    assert places(study({"name": "Reburn", "infeasible": typed})) == [("option.1", "infeasible")]


def test_a_unit_can_be_named_as_the_tables_show_it():
    analysis = analyze(study(SNCR | {"units": ["unit 1", "2"]}, units=[ONE, TWO | {"name": "Unit 2"}]))
    assert analysis.plant.options[0].units == ("1", "Unit 2")
    assert [analysis.case(name, "SNCR")["unit"]["capacity_mw"] for name in ("Unit 1", "2")] == [400, 200]
