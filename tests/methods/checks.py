"""What the methodology tests share. Expected figures come from the documents, never from the code under test."""

import pytest

import noxcost

MILE_HIGH = 14.7 / (2116 * ((59 - 0.00356 * 5280 + 459.7) / 518.6) ** 5.256 / 144)
BLEND = {"fuel": "coal_blend", "bituminous_pct": 50, "subbituminous_pct": 30, "lignite_pct": 20}
# Pure bituminous has a coal factor of 1, so only a blend shows that factor in the air heater's cost.
HIGH_SULFUR_BLEND = BLEND | {"so2_lb_per_mmbtu": 4}
UNIT_KEYS = {
    *("service", "fuel", "boiler_type", "capacity_mw", "heat_input_mmbtu_per_hr", "heat_rate_btu_per_kwh"),
    *("nox_lb_per_mmbtu", "so2_lb_per_mmbtu", "sulfur_pct", "ash_pct", "hhv_btu_per_lb", "elevation_ft"),
    *("capacity_factor_pct", "annual_generation_mwh", "annual_heat_input_mmbtu", "boiler_width_ft"),
    *("flue_gas_temp_f", "excess_o2_pct", *BLEND),
}


def runner(methodology, **base):
    """A function that costs the base case with some keys changed. None takes a key out."""

    def run(**changes):
        given = {key: value for key, value in (base | changes).items() if value is not None}
        unit = {key: value for key, value in given.items() if key in UNIT_KEYS}
        return noxcost.estimate(methodology, unit, {key: value for key, value in given.items() if key not in unit})

    return run


def value(result, name):
    return (result.values[name] if name in result.values else result.inputs[name]).value


def check(result, within=None, **expected):
    """Every named value agrees to nine figures, or to `within` of a printed figure."""
    tolerance = {"rel": 1e-9} if within is None else {"abs": within}
    for name, figure in expected.items():
        computed = value(result, name)
        assert computed == pytest.approx(figure, **tolerance), f"{name} is {computed}, not {figure}"


def severities(result, code):
    return {finding.severity for finding in result.findings if finding.code == code}


def check_finding(run, code, severity, quiet, flagged):
    assert severities(run(**quiet), code) == set(), f"{code} is raised for {quiet}"
    assert severities(run(**flagged), code) == {severity}, f"no {severity} {code} for {flagged}"


def check_refusal(run, words, accepted, refused, error=noxcost.NotApplicableError):
    assert run(**accepted).capital_usd > 0
    with pytest.raises(error, match=words):
        run(**refused)


def thousands(usd):
    return int(usd / 1000 + 0.5) * 1000


def crf(rate, years):
    return rate * (1 + rate) ** years / ((1 + rate) ** years - 1)


def ipm_project_cost(base_modules):
    """Three additions of 10 % and owner's costs of 5 %, each rounded as on the worksheets."""
    subtotal = base_modules + 3 * thousands(0.1 * base_modules)
    return subtotal + thousands(0.05 * subtotal)
