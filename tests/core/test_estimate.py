"""The Python API, and what must hold for every methodology and every valid input."""

import dataclasses
import math
from types import SimpleNamespace

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import noxcost
from noxcost.testing import check_methodology
from noxcost.toolkit import SUMMARY
from support import BUILT_IN, COAL, UNIT

COALS = ["bituminous", "subbituminous", "lignite", "coal"]
OTHERS = ["natural_gas", "distillate_oil", "residual_oil"]


def unit_for(methodology):
    return UNIT | ({"fuel": "natural_gas"} if methodology.startswith("epri") else {})


def valid_values(key):
    if key.kind == "flag":
        return st.booleans()
    if key.choices:
        return st.sampled_from(key.choices)
    if key.name == "added_annual_usd_per_yr":
        return st.floats(0, key.high)  # a credit is the one way to a negative cost
    if key.name == "dollar_year":
        return st.integers(1995, 2026)
    return st.integers(key.low, key.high) if key.kind == "integer" else st.floats(key.smallest or key.low, key.high)


@st.composite
def rows(draw, methodology):
    """A plausible unit, with a few of the methodology's keys set to anything in their ranges."""
    inputs = noxcost.methodologies()[methodology].inputs
    fuels = OTHERS * 3 + COALS[:1] if methodology.startswith("epri") else COALS * 2 + OTHERS
    row = {
        "fuel": draw(st.sampled_from(fuels)),
        "capacity_mw": draw(st.floats(10, 1300)),
        "nox_lb_per_mmbtu": draw(st.floats(0.03, 1.5)),
        "capacity_factor_pct": draw(st.none() | st.floats(2, 100)),
    }
    return row | {
        name: draw(valid_values(inputs[name])) for name in draw(st.lists(st.sampled_from(list(inputs)), max_size=5))
    }


def outcome(methodology, row):
    unit = {key: value for key, value in row.items() if key in noxcost.toolkit.UNIT_KEYS}
    try:
        result = noxcost.estimate(methodology, unit, {key: value for key, value in row.items() if key not in unit})
    except noxcost.InputError as error:
        assert "failed" not in str(error)
        return ("skipped" if isinstance(error, noxcost.NotApplicableError) else "error"), None
    return ("warning" if any(finding.severity == "warning" for finding in result.findings) else "ok"), result


@pytest.mark.parametrize("methodology", BUILT_IN)
def test_the_built_in_methodologies_pass_the_kit(methodology):
    check_methodology(methodology)


@pytest.mark.parametrize("methodology", BUILT_IN)
@given(data=st.data())
def test_costs_are_finite_not_negative_and_add_up(methodology, data):
    for row in data.draw(st.lists(rows(methodology), min_size=3, max_size=3)):
        if result := outcome(methodology, row)[1]:
            dollars = [value.value for value in result.values.values() if value.unit.startswith("$")]
            assert all(math.isfinite(each) and each >= 0 for each in dollars)
            assert not [finding for finding in result.findings if finding.code == "not_computed"]
            operating = result.annual_cost_usd_per_yr - result.capital_recovery_usd_per_yr
            assert sum(result.costs.values()) == pytest.approx(result.capital_usd + operating)


@pytest.mark.parametrize("methodology", BUILT_IN)
@given(data=st.data())
def test_estimate_many_equals_estimate(methodology, data):
    listed = data.draw(st.lists(rows(methodology), min_size=1, max_size=6))
    if data.draw(st.booleans()):
        listed[0][data.draw(st.sampled_from(["capacity_mw", "fuel"]))] = data.draw(st.sampled_from([None, -5, "?"]))
    columns = {key: [row.get(key) for row in listed] for key in {key for row in listed for key in row}}
    many = noxcost.estimate_many(methodology, columns, reasons=True)
    for index, row in enumerate(listed):
        status, result = outcome(methodology, row)
        assert many["status"][index] == status
        assert bool(many["reason"][index]) == (status != "ok")
        expected = [getattr(result, name) if result else math.nan for name in SUMMARY]
        assert [many[name][index] for name in SUMMARY] == pytest.approx(expected, rel=1e-9, nan_ok=True)


@pytest.mark.parametrize("methodology", BUILT_IN)
@given(st.floats(60, 1000), st.floats(5, 100), st.floats(20, 50))
def test_alternative_inputs_agree(methodology, megawatts, percent, removal):
    common = {"fuel": unit_for(methodology)["fuel"], "heat_rate_btu_per_kwh": 9000, "nox_lb_per_mmbtu": 0.2}
    first = noxcost.estimate(
        methodology,
        common | {"capacity_mw": megawatts, "capacity_factor_pct": percent},
        {"removal_pct": removal, "urea_usd_per_gal": 2, "ammonia_usd_per_gal": 0.5},
    )
    scenario = {
        "nox_out_lb_per_mmbtu": 0.2 * (1 - removal / 100),
        "urea_usd_per_ton": 2 / (71 / 7.4805) * 2000,
        "ammonia_usd_per_dry_ton": 0.5 / (56 / 7.4805 * 0.29) * 2000,
    }
    for use in (
        {"annual_generation_mwh": megawatts * 87.6 * percent},
        {"annual_heat_input_mmbtu": megawatts * 788.4 * percent},
    ):
        second = noxcost.estimate(methodology, common | use | {"heat_input_mmbtu_per_hr": megawatts * 9}, scenario)
        assert second.summary == pytest.approx(first.summary, rel=1e-9)


@pytest.mark.parametrize("methodology", BUILT_IN)
def test_capital_and_its_shares_follow_the_index_and_the_multiplier_but_prices_do_not(methodology):
    def costed(**scenario):
        return noxcost.estimate(methodology, unit_for(methodology), {"dollar_year": 2016, **scenario})

    base = costed()
    for moved, factor in ((costed(dollar_year=2022), 816.0 / 541.7), (costed(capital_multiplier=1.2), 1.2)):
        assert moved.capital_usd == pytest.approx(base.capital_usd * factor)
        assert moved.costs.get("maintenance", 0) == pytest.approx(base.costs.get("maintenance", 0) * factor)
        assert moved.costs["reagent"] == base.costs["reagent"]


def test_dollars_of_another_year_are_labelled():
    result = noxcost.estimate("ipm_sncr_2010", UNIT, {"dollar_year": 2019, "labor_usd_per_hr": 70})
    units = {name: value.unit for name, value in {**result.values, **result.inputs}.items()}
    assert (units["base_modules_usd"], units["urea_usd_per_ton"]) == ("$ (2009)", "$/ton (2009)")
    assert (units["capital_usd"], units["labor_usd_per_hr"]) == ("$", "$/hr")


def test_origins_and_ignored_inputs():
    result = noxcost.estimate("ipm_sncr_2010", UNIT | {"elevation_ft": 4000, "sulfur_pct": 1, "bituminous_pct": 5})
    origins = [result.inputs[name].origin for name in ("capacity_mw", "heat_input_mmbtu_per_hr", "hhv_btu_per_lb")]
    assert origins == ["given", "derived", "default"]
    assert [finding.message for finding in result.findings] == [
        "Given, but ignored by this method: elevation_ft, bituminous_pct."
    ]


def test_own_objects_meet_the_protocols():
    @dataclasses.dataclass
    class Boiler:
        fuel: str = "Bituminous"
        nox_lb_per_mmbtu: float = 0.22
        heat_rate_btu_per_kwh: float = 9800
        so2_lb_per_mmbtu: float = 2
        ash_pct: None = None
        owner: str = "not a key"

        @property
        def capacity_mw(self):
            return np.float32(500)

    scenario = SimpleNamespace(dollar_year=None, sncr=SimpleNamespace(removal_pct=25), epc_premium_pct=10)
    result = noxcost.estimate("ipm_sncr_2017", Boiler(), scenario)
    assert result.capital_usd == pytest.approx(10_697_000 * 1.1)
    assert isinstance(Boiler(), noxcost.Unit)
    assert isinstance(scenario, noxcost.Scenario)
    assert isinstance(result, noxcost.CostResult)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("ccm_src", UNIT), "Did you mean ccm_scr"),
        (("ccm_scr", str(COAL)), "must be one table"),
        (("ccm_scr", {}), "fuel"),
    ],
)
def test_bad_arguments(arguments, said):
    with pytest.raises(noxcost.InputError, match=said):
        noxcost.estimate(*arguments)


COLUMNS = {
    "fuel": ["PRB", "lignite", None, "PRB"],
    "capacity_mw": [400, 20, 400, 400],
    "nox_lb_per_mmbtu": [0.2, 0.2, 0.2, 0.2],
    "capacity_factor_pct": [50, 50, 50, 50],
    "scr.removal_pct": [None, None, None, 50.0],
}


@pytest.mark.parametrize("kind", [dict, pd.DataFrame, lambda c: pd.DataFrame(c).convert_dtypes(), pl.DataFrame])
def test_frames_with_a_column_that_overrides_the_scenario_per_row(kind):
    many = noxcost.estimate_many("ccm_scr", kind(COLUMNS), {"scr": {"nox_out_lb_per_mmbtu": 0.04}})
    assert list(many["status"]) == ["ok", "skipped", "error", "ok"]
    tons_in = 0.2 * 4000 * 4380 / 2000
    assert many["nox_removed_tons_per_yr"][[0, 3]] == pytest.approx([0.8 * tons_in, 0.5 * tons_in])
    assert pl.DataFrame(many).height == len(pd.DataFrame(many)) == 4


def test_chunks_and_scalars():
    megawatts = np.linspace(20, 900, 40_001)
    fuel = np.array(["lignite", "natural_gas", "coal"])[np.arange(40_001) % 3]
    many = noxcost.estimate_many("ccm_scr", UNIT | {"capacity_mw": megawatts, "fuel": fuel}, outputs=["fuel"])
    assert many["status"][0] == "skipped"
    for row in (15_999, 16_000, 40_000):
        one = noxcost.estimate("ccm_scr", UNIT | {"capacity_mw": megawatts[row], "fuel": fuel[row]})
        assert many["cost_usd_per_ton"][row] == pytest.approx(one.cost_usd_per_ton, rel=1e-12)
        assert many["fuel"][row] == fuel[row]
    assert len(noxcost.estimate_many("ccm_scr", UNIT)["status"]) == 1
    assert len(noxcost.estimate_many("ccm_scr", UNIT | {"capacity_mw": [], "fuel": []})["status"]) == 0


@pytest.mark.parametrize(
    ("columns", "said"),
    [
        (UNIT | {"capacity_mv": [1]}, "Did you mean capacity_mw"),
        (UNIT | {"capacity_mw": [1, 2], "fuel": ["coal"]}, "differ in length"),
        ({"fuel": ["coal"], "capacity_mw": [100]}, "nox_lb_per_mmbtu is missing"),
        ([UNIT], "must be a mapping"),
    ],
)
def test_bad_columns(columns, said):
    with pytest.raises(noxcost.InputError, match=said):
        noxcost.estimate_many("ccm_scr", columns)
