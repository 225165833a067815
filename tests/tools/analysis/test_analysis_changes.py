"""Options that change the unit itself."""

import pytest

from noxcost import estimate
from noxcost_tools import analyze
from other_units import KILN, TURBINE, lb_per_mmbtu, without
from support import cli, cli_json
from tools.analysis.studies import ONE, by_name, problems, saved, study

# ONE takes 4,000 MMBtu/hr at its default heat rate, for 4,380 hours, at 0.3 lb/MMBtu: 2,628 tons.
MARGIN = [{"label": "Lost margin", "annual_usd_per_yr": 2_100_000}]
TO_GAS = {"changes": {"fuel": "natural_gas", "nox_lb_per_mmbtu": 0.12}, "quoted_capital_usd": 4e7, "life_years": 20}
GAS_AND_SCR = {"steps": [TO_GAS, {"methodology": "ccm_scr", "removal_pct": 80}]}
LIMIT = {"changes": {"capacity_factor_pct": 40}, "added": MARGIN}


def tables(option, unit=ONE, **scenario):
    return study({"name": "A", **option}, units=[{"name": "1", **unit}], interest_rate_pct=0, **scenario)


def costed(option, unit=ONE, **scenario):
    return by_name(analyze(tables(option, unit, **scenario)).units[0])["A"]


def test_a_limit_on_operation_needs_no_life_and_leaves_the_rate():
    option = costed(LIMIT)
    assert option.nox_removed_tons_per_yr == pytest.approx(2628 / 5)
    assert (option.capital_usd, option.annual_cost_usd_per_yr) == (0, 2_100_000)
    assert option.nox_out_lb_per_mmbtu == pytest.approx(0.3)
    assert not option.warnings


@pytest.mark.parametrize(
    "use",
    [
        {"capacity_factor_pct": 50},
        {"baseline_tons_per_yr": 2628},
        {"annual_generation_mwh": 1_752_000},
        {"annual_heat_input_mmbtu": 17_520_000},
    ],
)
def test_a_later_step_is_sized_on_the_changed_unit(use):
    unit = without(ONE, "capacity_factor_pct") | use | {"sulfur_pct": 0.5, "ash_pct": 6}
    option = costed(GAS_AND_SCR, unit)
    conversion, scr = option.steps
    assert conversion.nox_removed_tons_per_yr == pytest.approx(2628 * 0.6)
    assert conversion.annual_cost_usd_per_yr == pytest.approx(2_000_000)
    assert option.nox_removed_tons_per_yr == pytest.approx(2628 * (1 - 0.4 * 0.2))
    assert option.nox_out_lb_per_mmbtu == pytest.approx(0.024)
    on_gas = ONE | TO_GAS["changes"] | {"heat_rate_btu_per_kwh": 10_000}
    expected = estimate("ccm_scr", on_gas, {"removal_pct": 80, "dollar_year": 2023, "interest_rate_pct": 0})
    assert scr.summary == pytest.approx(expected.summary)
    assert scr.unit.keys().isdisjoint(["sulfur_pct", "ash_pct"])


def test_a_change_of_fuel_warns_of_the_fuel_bill_until_it_has_an_annual_line():
    assert any("fuel bill" in each for each in costed(GAS_AND_SCR).warnings)
    assert not any("fuel bill" in each for each in costed(GAS_AND_SCR | {"added": MARGIN}).warnings)


def test_a_change_may_follow_a_control():
    steps = [{"methodology": "ccm_sncr", "removal_pct": 25}, {"changes": {"capacity_factor_pct": 40}}]
    option = costed({"steps": steps, "added": MARGIN})
    assert option.nox_removed_tons_per_yr == pytest.approx(2628 * (1 - 0.75 * 0.8))
    assert option.nox_out_lb_per_mmbtu == pytest.approx(0.225)


def test_a_change_that_names_a_method_adds_that_methods_removal():
    option = costed({"changes": {"capacity_factor_pct": 40}, "methodology": "ccm_sncr", "removal_pct": 25})
    assert option.nox_removed_tons_per_yr == pytest.approx(2628 * (1 - 0.75 * 0.8))
    alone = estimate("ccm_sncr", ONE | {"capacity_factor_pct": 40}, {"dollar_year": 2023, "interest_rate_pct": 0})
    assert option.annual_cost_usd_per_yr == pytest.approx(alone.annual_cost_usd_per_yr)


def test_a_change_that_saves_nothing_may_ready_the_unit_for_a_control():
    steps = [TO_GAS | {"changes": {"fuel": "gas"}}, GAS_AND_SCR["steps"][1]]
    option = costed({"steps": steps})
    assert option.steps[0].cost_usd_per_ton is None
    assert option.nox_removed_tons_per_yr == pytest.approx(2628 * 0.8)


def test_a_change_that_adds_tons_is_not_costed():
    assert "removes no NOx" in costed(LIMIT | {"changes": {"capacity_factor_pct": 70}}).reason


@pytest.mark.parametrize(
    ("unit", "changes", "tons"),
    [
        (KILN, {"baseline_tons_per_yr": 100}, 40),
        (KILN | {"nox_lb_per_mmbtu": 0.5}, {"nox_lb_per_mmbtu": 0.4}, 28),
        (KILN | {"nox_lb_per_hr": 50}, {"nox_lb_per_hr": 40}, 28),
        (KILN | {"nox_ppm": 200, "fuel": "gas", "reference_o2_pct": 10}, {"nox_ppm": 160}, 28),
        (KILN | {"capacity_factor_pct": 80}, {"capacity_factor_pct": 60}, 35),
        (
            KILN | {"capacity_factor_pct": 80, "nox_lb_per_mmbtu": 1},
            {"capacity_factor_pct": 40, "nox_lb_per_mmbtu": 0.5},
            105,
        ),
        (TURBINE, {"nox_ppm": 9}, lb_per_mmbtu(16, 8710, 15) * 200 * 4380 / 2000),
        (ONE, {"baseline_tons_per_yr": 2000}, 628),
        (ONE, {"capacity_mw": 300}, 657),
        (ONE, {"heat_rate_btu_per_kwh": 9000}, 262.8),
        (ONE, {"fuel": "wood", "nox_lb_per_mmbtu": 0.15}, 1314),
        (ONE, {"fuel": "gas", "nox_ppm": 50}, 2628 - lb_per_mmbtu(50, 8710, 3) * 4000 * 4380 / 2000),
    ],
)
def test_its_tons_are_those_before_less_those_after(unit, changes, tons):
    option = costed({"changes": changes, "added": MARGIN}, unit)
    assert option.nox_removed_tons_per_yr == pytest.approx(tons)


@pytest.mark.parametrize("more", [{}, {"nox_lb_per_hr": 50}, {"capacity_factor_pct": 80, "nox_lb_per_mmbtu": 1}])
def test_controls_follow_one_another_on_a_unit_known_by_its_tons(more):
    half = {"methodology": "own_figures", "removal_pct": 50, "added_annual_usd_per_yr": 1000}
    assert costed({"steps": [half, half]}, KILN | more).nox_removed_tons_per_yr == pytest.approx(105)


def test_the_use_of_a_unit_known_by_its_tons_cannot_be_changed():
    assert "baseline_tons_per_yr" in costed(LIMIT, KILN).reason


@pytest.mark.parametrize("changes", [{"fuell": "gas"}, {"removal_pct": 5}, {"capacity_factor_pct": 140}, "gas", {}])
def test_bad_changes_are_refused(changes):
    assert problems(tables({"changes": changes, "added": MARGIN}))


@pytest.mark.parametrize("extension", ["json", "toml"])
def test_a_saved_analysis_runs_again(extension):
    plant = study({"name": "A", **LIMIT, "units": ["1"]}, {"name": "B", **GAS_AND_SCR, "units": ["1"]}, units=[ONE])
    plant["unit"].append({"name": "Kiln", **KILN})
    plant["option"].append({"name": "C", "units": ["Kiln"], "changes": {"baseline_tons_per_yr": 100}, "added": MARGIN})
    assert cli("analyze", saved(plant), "-o", f"out.{extension}").exit_code == 0
    assert cli_json("analyze", f"out.{extension}")["units"] == cli_json("analyze", "study.toml")["units"]


def test_a_steps_case_gives_its_figures_and_keeps_the_label():
    assert cli("analyze", saved(tables(LIMIT)), "--case", "1", "A", "-o", "case.toml").exit_code == 0
    assert cli_json("run", "case.toml")["summary"]["cost_usd_per_ton"] == pytest.approx(2_100_000 / 525.6)
    for command in ("run", "explain"):
        assert "Lost margin" in cli(command, "case.toml").stdout
    answer = cli_json("sensitivity", "case.toml")
    assert "before the change stay the same" in " ".join(answer["notes"])
    assert [row["input"] for row in answer["rows"]] == ["added_annual_usd_per_yr"]
