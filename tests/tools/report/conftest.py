"""Reports that several test files read, and a third party's methodology that is awkward in every way."""

import math

import pytest

import noxcost
from noxcost import Document, Methodology, lookup, not_, sqrt, where
from noxcost.toolkit import output_of
from noxcost_tools._formats.report import render_html
from support import COAL, GAS, UNIT

HOSTILE = '=1+1 @A1 a|b $x_1$ $\\bad{$ "</style></title><script>top.ran=1</script><img src=x onerror=top.ran=1> {{7*7}}'


def awkward(id="acme", scale=1.0, technology="plasma"):
    method = Methodology(
        id=id,
        technology=technology,
        dollar_year=2020,
        title=HOSTILE,
        scope=HOSTILE,
        document=Document(title=HOSTILE, author=HOSTILE, short=HOSTILE),
    )
    method.category("rebate", HOSTILE, group="variable")
    method.input("grade", HOSTILE, choices=["</math><b>", "plain"], default="</math><b>", source=HOSTILE)
    method.default("removal_pct", 60, source="page 1")
    method.default("life_years", 15, source="page 1")

    @method.equation(unit="$", source=HOSTILE, symbol='"><script>', category="equipment")
    def torch_usd(capacity_mw, grade):
        return scale * 9000 * capacity_mw * lookup(grade, {"</math><b>": 1.5}, otherwise=1)

    @method.equation(unit="$/yr", source="page 2", symbol="M", category="maintenance", basis="unconfirmed")
    def upkeep_usd_per_yr(capital_usd):
        """Upkeep."""
        return 1000 * math.log(capital_usd)

    @method.equation(unit="$/yr", source="page 2", symbol="M", category="rebate")
    def rebate_usd_per_yr(capacity_mw):
        return -scale * 500 * capacity_mw

    @method.equation(unit="-", source="page 3")
    def brackets(capacity_mw, removal_pct):
        a, b = capacity_mw / 100, removal_pct / 25
        signs = a - (b - 1) - -(a + b) * -2 + (-a) ** 2 - -(b**2)
        powers = (a**b) ** 0.5 + a ** (b**0.5) + (2e-7 * a) ** -0.25 + 3e-7**0.1 + a / (b / 7) / (a * b) / 4e-6
        return signs + powers + sqrt(a) ** 3 + abs(b - a) + (a > b) * 3

    @method.equation(unit="-", source="page 3")
    def logic(capacity_mw):
        return (capacity_mw > 1) & ((capacity_mw > 900) | not_((capacity_mw > 2) & (capacity_mw < 3)))

    @method.equation(unit="-", source="page 3")
    def guarded(capacity_mw):
        return where(capacity_mw > 0, 1, where(sqrt(-capacity_mw) > 1, 2, 3))

    @method.equation(unit="-", source="page 3")
    def iterated(capacity_mw):
        root = capacity_mw
        for _ in range(10):
            root = (root + capacity_mw / root) / 2
        return root

    @method.rule(severity="warning", source=HOSTILE, message=HOSTILE.replace("{", "{{").replace("}", "}}"))
    def always(capacity_mw):
        return capacity_mw > 0

    method.erratum("slip", printed=HOSTILE, computed=HOSTILE, evidence=HOSTILE, affects=["torch_usd"])
    return method


@pytest.fixture(scope="session")
def hostile():
    return HOSTILE


@pytest.fixture(scope="session")
def subjects():
    coal, gas, unit = noxcost.load_case(COAL), noxcost.load_case(GAS), UNIT | {"name": HOSTILE}
    many = [awkward(f"acme_with_a_long_name_{n}", 1 + n / 7, "plasma" if n % 2 else "sncr") for n in range(8)]
    return {
        "run": noxcost.estimate("epri_gasoil_scr", gas.unit, gas.scenario),
        "compare": noxcost.compare(coal.unit, coal.scenario),
        "published": noxcost.compare(gas.unit, gas.scenario, as_published=True),
        "diff": noxcost.diff("ccm_sncr", "ipm_sncr_2010", UNIT, as_published=True),
        "awkward": noxcost.estimate(awkward(), unit),
        "ten": noxcost.compare(unit, methodologies=[*many, "ccm_sncr", "ccm_scr"]),
    }


@pytest.fixture(scope="session")
def reports(subjects):
    return {name: render_html(output_of(subject)) for name, subject in subjects.items()}
