"""Steps, added lines, the plant's sums and the default options."""

import pytest

import noxcost
from noxcost import Methodology, Registry
from noxcost_tools import analyze
from tools.analysis.studies import BURNERS_STEP, CHAIN, ONE, SCR, SNCR, TWO, by_name, places, study

SHARED = {"label": "Unloading", "capital_usd": 3e6, "shared": True}
ASH = {"label": "Ash", "annual_usd_per_yr": 4e5}
USE = {key: value for key, value in ONE.items() if key != "capacity_factor_pct"}


def test_an_option_is_what_compare_gives():
    option = {"name": "IPM", "methodology": "ipm_sncr_2010"}
    [compared] = noxcost.compare(ONE, {"dollar_year": 2023}, methodologies=["ipm_sncr_2010"]).results
    assert analyze(study(option)).units[0].options[0].steps[0].summary == compared.summary


@pytest.mark.parametrize(
    "use",
    [
        {"capacity_factor_pct": 50},
        {"baseline_tons_per_yr": 2628},
        {"annual_generation_mwh": 1_752_000},
        {"annual_heat_input_mmbtu": 17_520_000, "baseline_tons_per_yr": 2628},
    ],
)
def test_a_chain_keeps_the_utilisation(use):
    [unit] = analyze(study(CHAIN, units=[USE | use])).units
    [option] = unit.options
    second = noxcost.estimate(
        "ccm_scr", ONE | {"nox_lb_per_mmbtu": 0.21}, study()["scenario"] | {"removal_pct": 1600 / 21}
    )
    assert unit.baseline_tons_per_yr == pytest.approx(2628)
    assert option.nox_removed_tons_per_yr == pytest.approx(2628 * 0.25 / 0.3)
    assert option.steps[1].summary == pytest.approx(second.summary)
    assert option.capital_usd == option.steps[0].capital_usd + option.steps[1].capital_usd
    assert (option.nox_out_lb_per_mmbtu, option.warnings) == (0.05, ())


def test_a_chain_on_a_unit_that_barely_runs():
    [option] = analyze(study(CHAIN, units=[USE | {"baseline_tons_per_yr": 6}])).units[0].options
    assert option.nox_removed_tons_per_yr == pytest.approx(5)


def more_than(plain, option):
    return option.capital_usd - plain.capital_usd, option.annual_cost_usd_per_yr - plain.annual_cost_usd_per_yr


def test_added_lines_are_recovered_at_the_last_steps_rate():
    plain, added = (analyze(study(CHAIN | more)) for more in ({}, {"added": [SHARED, ASH]}))
    factor = 0.0688  # 5.5 % over 30 years, to the Cost Manual's four places
    for index, share in enumerate((2 / 3, 1 / 3)):
        expected = 3e6 * share, 3e6 * share * factor + 4e5
        assert more_than(plain.units[index].options[0], added.units[index].options[0]) == pytest.approx(expected)
    assert more_than(plain.plant.options[0], added.plant.options[0]) == pytest.approx((3e6, 3e6 * factor + 8e5))


@pytest.mark.parametrize("tables", [study(CHAIN | {"added_capital_usd": 1e6}), study(CHAIN, added_capital_usd=1e6)])
def test_a_key_that_adds_to_a_chain_counts_once(tables):
    plain = analyze(study(CHAIN)).units[0].options[0]
    assert more_than(plain, analyze(tables).units[0].options[0])[0] == pytest.approx(1e6)


@pytest.mark.parametrize("repeated", [[], [SHARED]])
def test_tables_of_one_name_are_one_option_and_share_a_line_once(repeated):
    first = SCR | {"units": ["1"], "quoted_capital_usd": 2e8, "added": [SHARED]}
    second = SCR | {"name": "scr", "units": [2], "quoted_capital_usd": 1e8, "added": repeated}
    analysis = analyze(study(first, second))
    assert [unit.options[0].capital_usd for unit in analysis.units] == pytest.approx([202e6, 101e6])
    [option] = analysis.plant.options
    assert (option.name, option.reason, option.capital_usd) == ("SCR", None, pytest.approx(303e6))


def test_added_lines_are_enough_for_own_figures():
    tuning = {"name": "Tuning", "methodology": "own_figures", "removal_pct": 10, "life_years": 10}
    [option] = analyze(study(tuning | {"added": [SHARED, ASH]}, interest_rate_pct=0)).plant.options
    assert option.cost_usd_per_ton == pytest.approx((3e5 + 2 * 4e5) / 350.4)


def test_the_plant_sums_its_units():
    plant = analyze(study(SNCR)).plant
    assert (plant.baseline_tons_per_yr, plant.nox_lb_per_mmbtu) == pytest.approx((3504, 0.8 / 3))
    [option] = plant.options
    assert (option.nox_removed_tons_per_yr, option.nox_out_lb_per_mmbtu) == pytest.approx((700.8, 0.64 / 3))


@pytest.mark.parametrize(
    ("second", "more"),
    [(TWO | {"capacity_mw": 10}, {}), (TWO | {"nox_lb_per_mmbtu": 0.04}, {}), (TWO, {"units": ["1"]})],
)
def test_a_plant_option_that_lacks_a_unit_is_not_ranked(second, more):
    dear = {"name": "Dear", "methodology": "own_figures", "removal_pct": 5, "life_years": 9, "added": [ASH]}
    analysis = analyze(
        study(SCR | {"added": [SHARED]} | more, dear | {"added_annual_usd_per_yr": 9e7}, units=[ONE, second])
    )
    first, plant = by_name(analysis.units[0]), by_name(analysis.plant)
    assert (first["SCR"].added[0].capital_usd, first["Dear"].dominated_by) == (3e6, "SCR")
    assert (plant["SCR"].reason, plant["SCR"].capital_usd) == ("Lacks Unit 2.", first["SCR"].capital_usd)
    assert (plant["SCR"].on_envelope, plant["SCR"].next_step_usd_per_ton) == (False, None)
    assert (plant["Dear"].dominated_by, plant["Dear"].on_envelope) == (None, True)
    if not more:
        left_out = analysis.units[1].options[-1]
        assert (left_out.name, left_out.capital_usd, bool(left_out.reason)) == ("SCR", None, True)


def test_out_of_range_may_be_allowed():
    tables = study(SCR, units=[ONE | {"capacity_mw": 10}])
    analysis = analyze(tables, allow_out_of_range=True)
    assert analysis.units[0].options[0].is_costed and analysis.warnings
    assert analyze(analysis.to_dict()).units[0].options[0].is_costed


def test_an_infeasible_option_is_listed_and_the_baseline_stands():
    [unit] = analyze(study({"name": "Reburn", "infeasible": "No gas."}, units=[ONE])).units
    assert (unit.baseline_tons_per_yr, unit.options[0].reason, unit.options[0].capital_usd) == (2628, "No gas.", None)


def test_a_retirement_gives_each_option_its_own_life():
    late, never = SCR | {"start_year": 2032}, SCR | {"name": "Too late", "start_year": 2040}
    analysis = analyze(study(SNCR, late, never, units=[ONE | {"retirement_year": 2040}, TWO], start_year=2028))
    options, full_life = by_name(analysis.units[0]), analyze(study(SNCR, SCR))
    short = by_name(analyze(study(SNCR | {"life_years": 12}, SCR | {"life_years": 8})).units[0])
    for name in ("SNCR", "SCR"):
        assert options[name].cost_usd_per_ton == pytest.approx(short[name].cost_usd_per_ton)
        assert options[name].full_life_usd_per_ton == by_name(full_life.units[0])[name].cost_usd_per_ton
        assert by_name(analysis.plant)[name].full_life_usd_per_ton == by_name(full_life.plant)[name].cost_usd_per_ton
    assert "retires in 2040" in options["Too late"].reason


def test_later_layers_win_and_set_is_the_last():
    option = CHAIN | {"life_years": 12, "steps": [BURNERS_STEP | {"life_years": 9}, CHAIN["steps"][1]]}
    tables = study(option, life_years=20, scr={"removal_pct": 50, "retrofit_factor": 1.2})

    def used(analysis):
        steps = analysis.units[0].options[0].steps
        return [step.inputs["life_years"].value for step in steps], steps[1].inputs["nox_out_lb_per_mmbtu"].value

    assert used(analyze(tables)) == ([9, 12], 0.05)
    changed = analyze(tables, overrides={"life_years": 30, "scr.removal_pct": 90, "baseline_tons_per_yr": 1000})
    assert used(changed) == used(analyze(changed.to_dict())) == ([30, 30], pytest.approx(0.021))
    assert changed.plant.baseline_tons_per_yr == 2000


@pytest.mark.parametrize(
    ("controls", "names"),
    [
        ([], {"Combustion controls", "SNCR", "SCR", "Combustion controls and SNCR", "Combustion controls and SCR"}),
        (["Low-NOx burners"], {"SNCR", "SCR"}),
        ("LNB + OFA, Selective Non-catalytic Reduction", {"SCR"}),
        (["combustion", "SCR (planned)"], {"SNCR", "SCR"}),
        (["scr"], {"Combustion controls"}),
        (["LNC3", "SCR"], set()),
    ],
)
def test_default_options_leave_out_what_a_unit_has(controls, names):
    analysis = analyze({"unit": ONE | {"existing_controls": controls}})
    assert {option.name for option in analysis.units[0].options if option.is_costed} == names
    assert bool(analysis.units[0].warnings) == ("SCR (planned)" in controls)
    assert analysis.page().blocks and analyze(analysis.to_dict()).to_dict()["units"][0]["name"] == "1"


def test_default_burners_suit_the_service():
    units = analyze({"unit": [ONE, TWO | {"service": "industrial"}]}).units
    methods = [by_name(unit)["Combustion controls"].steps[0].methodology for unit in units]
    assert methods == ["cmdb_utility_combustion", "cmdb_industrial_combustion"]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        (study(SCR, units=[ONE | {"existing_controls": "SCR"}]), "already has SCR"),
        (study(CHAIN | {"steps": [BURNERS_STEP | {"operating_days": 153}, "ccm_scr"]}), "more days than"),
    ],
)
def test_warnings_that_no_step_can_give(tables, words):
    assert any(words in warning for warning in analyze(tables).warnings)


def third_party(own_key=None):
    method = Methodology(id="acme", technology="reburn", dollar_year=2023, document="Acme's handbook")
    method.default("life_years", 10, source="p. 1")
    if own_key:
        method.input(own_key, "Its own", unit="$", default=0, source="p. 2")

    @method.equation(unit="$", source="p. 3", category="equipment")
    def plant_usd(capacity_mw):
        return 1000 * capacity_mw

    return Registry(method)


def test_a_third_partys_method():
    option = {"name": "Reburn", "methodology": "acme", "removal_pct": 50, "added": [SHARED]}
    [answer] = analyze(study(option, interest_rate_pct=0), registry=third_party()).plant.options
    assert (answer.capital_usd, answer.cost_usd_per_ton) == pytest.approx((3.6e6, 360_000 / 1752))
    assert places(study(option), registry=third_party("added_capital_usd")) == [("option.1", "added")]


def test_a_shared_line_counts_once_however_its_label_is_spelt():
    tables = [
        SCR | {"units": ["1"], "added": [SHARED]},
        SCR | {"units": ["2"], "added": [SHARED | {"label": "UNLOADING"}]},
    ]
    [plain], [added] = (analyze(study(*options)).plant.options for options in ([SCR], tables))
    assert added.capital_usd - plain.capital_usd == pytest.approx(3e6)
    tables[1]["added"][0]["capital_usd"] = 1e6
    assert places(study(*tables)) == [("option.2", "added")]


def test_added_capital_that_a_last_step_replaces_is_not_lost_in_silence():
    def warnings(steps, **arguments):
        option = CHAIN | {"steps": steps, "added_capital_usd": 1e7}
        return [each for each in analyze(study(option, units=[ONE]), **arguments).warnings if "replaces" in each]

    (first, last), own = CHAIN["steps"], {"added_capital_usd": 1e6}
    for [said] in (warnings([first, last | own]), warnings([first, last], overrides=own)):
        assert "added_capital_usd is $1,000,000, which replaces $10,000,000" in said
    assert warnings([first | own, last]) == []


def test_an_annual_cost_of_nothing_at_full_life_is_a_figure():
    # $1,000,000 at no interest is $100,000 a year over ten years, and $200,000 over the five that are left.
    keys = {"quoted_capital_usd": 1e6, "added_annual_usd_per_yr": -1e5, "life_years": 10, "interest_rate_pct": 0}
    option = {"name": "Tuning", "methodology": "own_figures", "removal_pct": 10, **keys}
    [found] = analyze(study(option, units=[ONE | {"retirement_year": 2035}], start_year=2030)).plant.options
    assert (found.annual_cost_usd_per_yr, found.full_life_usd_per_ton) == pytest.approx((1e5, 0))


def test_a_seasonal_option_s_outlet_rate_is_the_year_s_average():
    analysis = analyze(study(SNCR | {"removal_pct": 30, "operating_days": 146}))
    # 30 % off for two fifths of the year is 12 % off; the plant's units are weighted 2 to 1.
    assert analysis.units[0].options[0].nox_out_lb_per_mmbtu == pytest.approx(0.3 * 0.88)
    assert analysis.plant.options[0].nox_out_lb_per_mmbtu == pytest.approx((2 * 0.3 + 0.2) / 3 * 0.88)


def test_a_flat_rate_that_defeats_a_retirement_is_a_fault_of_its_option():
    tables = study(SCR, SNCR | {"capital_recovery_pct": 12}, units=[ONE | {"retirement_year": 2040}], start_year=2028)
    assert places(tables) == [("option.2", "capital_recovery_pct")]


def test_a_control_that_is_quoted_in_one_option_and_estimated_in_another_is_named():
    quoted = SCR | {"quoted_capital_usd": 1e8}
    said = "Unit 1: the ranking sets a quote for SCR (SCR) against estimates of it (Both)."
    assert said in analyze(study(quoted, CHAIN, units=[ONE]))._repr_html_()
    assert "the ranking sets" not in analyze(study(quoted, SNCR, units=[ONE]))._repr_html_()
