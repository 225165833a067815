"""What a plugin's author may write, and the slips that are caught."""

import runpy

import numpy as np
import pytest

import noxcost
from noxcost import Methodology, interpolate, minimum, round_to, round_up_to, where
from noxcost.testing import check_methodology
from support import BUILT_IN, COAL, ON_REQUEST, UNIT, cli, with_value

LOOP = """
from noxcost import Methodology, hookimpl, where

def method(name):
    made = Methodology(id=name, technology="sncr", dollar_year=2016, document="A test")

    @made.equation(unit="$", source="test", category="equipment", basis="unconfirmed")
    def equipment_usd(capacity_mw):
        x = 10
        for _ in range(30):
            x = where(x * x > capacity_mw, 0.5 * (x + capacity_mw / x), (x + capacity_mw / x) / 2)
        return 1e6 * x

    return made

@hookimpl
def noxcost_register_methodologies(register):
    register(method("loop"))
    register(method("twin"))
"""


@pytest.mark.parametrize(
    "command",
    [
        "run CASE -m loop -o out.xlsx",
        "run CASE -m loop -o out.html",
        "explain CASE -m loop",
        "diff CASE loop twin",
        "sensitivity CASE -m loop",
        "show loop",
        "verify loop",
    ],
)
def test_a_loop_of_thirty_steps_serves_every_command(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "loop.py").write_text(LOOP, encoding="utf-8")
    cli("init", "-o", "CASE")
    result = cli("--plugin", "loop.py", *command.split())
    assert result.exit_code == 0 and "Not traced" not in result.stdout, result.stderr


@pytest.mark.parametrize("steps", [30, 60, 2000])
def test_a_loop_gives_its_value(steps):
    def root(capacity_mw):
        x = 10
        for _ in range(steps):
            x = 0.5 * (x + capacity_mw / x)
        return 1e6 * x

    method = with_value(root)
    assert noxcost.estimate(method, UNIT).capital_usd == pytest.approx(2e7)
    many = noxcost.estimate_many(method, UNIT | {"capacity_mw": [400, 900]})
    assert many["capital_usd"] == pytest.approx([2e7, 3e7])


TABLE = {400: 7e6, 100: 1e6, 200: 4e6, 800: 5e6}


@pytest.mark.parametrize(("x", "y"), [(100, 1e6), (150, 2.5e6), (200, 4e6), (300, 5.5e6), (700, 5.5e6), (800, 5e6)])
def test_interpolate_draws_straight_lines(x, y):
    method = with_value(lambda x: interpolate(x, TABLE), x={})
    assert interpolate(x, TABLE) == noxcost.estimate(method, UNIT, {"x": x}).capital_usd == y
    assert noxcost.estimate_many(method, UNIT | {"x": [x, 100]})["capital_usd"][0] == y


@pytest.mark.parametrize("x", [99.9, 800.1])
def test_interpolate_refuses_to_extrapolate(x):
    method = with_value(lambda x: interpolate(x, TABLE), x={})
    with pytest.raises(ValueError, match="from 100 to 800"):
        interpolate(x, TABLE)
    with pytest.raises(noxcost.InputError, match="from 100 to 800"):
        noxcost.estimate(method, UNIT, {"x": x})
    assert list(noxcost.estimate_many(method, UNIT | {"x": [x, 300]})["status"]) == ["error", "ok"]


@pytest.mark.parametrize(
    "line",
    [
        lambda capital_usd, capital_factor: 0.015 * capital_usd * capital_factor,
        lambda capital_usd, capital_factor: minimum(5e6, 0.015 * capital_usd * capital_factor),
        lambda capital_usd, escalation_factor: 5e5 + 0.001 * capital_usd * escalation_factor,
        lambda capital_usd, capital_factor, capacity_mw: capital_usd * where(capacity_mw < 100, capital_factor, 1) / 99,
    ],
)
def test_verify_fails_an_annual_line_that_is_escalated_twice(line):
    with pytest.raises(AssertionError, match="upkeep_usd_per_yr is escalated twice"):
        check_methodology(with_upkeep(line))


def test_a_double_escalation_is_found_though_no_sample_unit_is_in_range():
    method = with_upkeep(lambda capital_usd, capital_factor: 0.015 * capital_usd * capital_factor)
    method.rule(severity="error", message="Small units only.", source="test")(lambda capacity_mw: capacity_mw > 100)
    with pytest.raises(AssertionError, match="upkeep_usd_per_yr is escalated twice"):
        check_methodology(method)


def with_upkeep(line):
    method = with_value(lambda: 4e6)
    line.__name__ = "upkeep_usd_per_yr"
    method.equation(unit="$/yr", source="test", category="maintenance")(line)
    return method


@pytest.mark.parametrize(
    "line",
    [
        lambda capital_usd: 0.01 * capital_usd * (capital_usd / 1e7) ** 0.7,
        lambda life_years: 1000 * round_up_to(life_years, 50),
    ],
)
def test_verify_passes_a_sound_line_that_resembles_a_mistake(line):
    assert check_methodology(with_upkeep(line)) is None


def test_rounding_in_excels_order_fails_verify_where_the_step_is_an_input():
    method = with_upkeep(lambda capital_usd, step_usd: round_to(0.015 * capital_usd, step_usd))
    method.input("step_usd", unit="$", default=1000, source="test")
    with pytest.raises(AssertionError, match=r"Put the step first: round_to\(step_usd, x\)"):
        check_methodology(method)


def test_interpolate_takes_numpy_keys():
    assert interpolate(200, dict(zip(np.array([100, 500]), [1e6, 2e6], strict=True))) == 1.25e6


def test_rounding_in_excels_order_fails_verify_and_warns():
    method = with_value(lambda capacity_mw: round_to(1e4 * capacity_mw, 1000))
    with pytest.raises(AssertionError, match=r"(?s)Put the step first: round_to\(1000, x\).*must be above 0"):
        check_methodology(method)
    assert ("warning", "negative_cost") in [each[:2] for each in noxcost.estimate(method, UNIT).findings]


@pytest.mark.parametrize(
    ("function", "hint"),
    [
        (lambda capacity_mw: capacity_mw ^ 0.5, r"Write x\*\*0.5"),
        (lambda dollar_year: 1000 * dollar_year ^ 2, r"Write x\*\*0.5"),
        (eval("lambda capacity_mw: (310,000 * capacity_mw)"), "write 310_000"),
    ],
)
def test_a_spreadsheets_notation_gets_a_hint(function, hint):
    with pytest.raises(noxcost.InputError, match=hint):
        noxcost.estimate(with_value(function), UNIT)


def test_a_technology_in_capitals_gets_a_hint():
    with pytest.raises(noxcost.PluginError, match='Write technology="scr", not "SCR"'):
        noxcost.estimate(Methodology(id="acme", technology="SCR", dollar_year=2016, document="A test"), UNIT)


def from_a_file(folder, body):
    path = folder / "equation.py"
    path.write_text(f'def equation(capacity_mw):\n    """As in 20,000 plants."""\n    {body}  # not 30,000\n')
    return with_value(runpy.run_path(path, {"where": where, "minimum": minimum})["equation"])


@pytest.mark.parametrize(
    ("body", "hint"),
    [
        ("x = 1,250,500; return x * capacity_mw**0.5", "write 1_250_500, not 1,250,500"),
        ("return where(capacity_mw > 100, 310,000, 5)", "write 310_000, not 310,000"),
    ],
)
def test_a_comma_in_a_number_gets_a_hint_wherever_it_fails(tmp_path, body, hint):
    with pytest.raises(noxcost.InputError, match=hint):
        noxcost.estimate(from_a_file(tmp_path, body), UNIT)


def test_verify_fails_a_comma_in_a_number_that_raises_nothing(tmp_path):
    with pytest.raises(AssertionError, match="probe_usd has 310,000"):
        check_methodology(from_a_file(tmp_path, "return minimum(310,000 + capacity_mw, 5e6)"))


def test_verify_passes_commas_between_numbers_and_in_text(tmp_path):
    assert check_methodology(from_a_file(tmp_path, "return minimum(310,900, capacity_mw)")) is None


def test_a_derived_methodology_follows_its_base():
    base = with_value(lambda: 1e6)
    derived = Methodology(id="derived", base=base, document="A test")
    registry = noxcost.Registry(derived)
    assert noxcost.estimate(derived, UNIT).capital_usd == 1e6
    assert noxcost.estimate("derived", UNIT, registry=registry).capital_usd == 1e6

    @base.equation(unit="$", source="test", category="indirect")
    def fee_usd():
        return 5e5

    assert noxcost.estimate(derived, UNIT).capital_usd == 1.5e6
    assert noxcost.estimate("derived", UNIT, registry=registry).capital_usd == 1.5e6


@pytest.mark.parametrize("name", [*BUILT_IN, *ON_REQUEST, "own_figures", "factored"])
def test_our_own_methodologies_pass_the_checks_that_a_strangers_get_on_loading(name):
    covers = {"source_types": "any", "fuels": "any"} if name in ("own_figures", "factored") else {}
    copy = noxcost.Registry(Methodology(id="copy", base=name, document="A test", **covers)).model("copy")
    assert [rule.code for rule in copy.rules] == [rule.code for rule in noxcost.methodologies()[name].rules]


def test_a_methodology_on_request_joins_only_when_asked():
    shy = Methodology(id="shy", base="ccm_scr", document="A test", on_request=True)
    registry = noxcost.Registry(shy)
    plain = noxcost.compare(UNIT, registry=registry)
    assert "shy" not in [each.methodology for each in (*plain.results, *plain.not_applicable)]
    assert noxcost.compare(UNIT, methodologies=["shy"], registry=registry).results[0].methodology == "shy"


NEWER_NAMES = """
import click
from noxcost import CostIndex, Methodology, hookimpl, toolkit

mine = Methodology(id="own_figures", base="ccm_scr", document="Mine")
mine.input("combustion", default=1, source="test")

@hookimpl
def noxcost_register_methodologies(register):
    register(mine)

@hookimpl
def noxcost_register_cost_indexes(register):
    register(CostIndex(name="cepci_linked", source="Mine", values={2016: 1, 2019: 2}))

@hookimpl
def noxcost_register_formats(register):
    register(toolkit.Format("docx", (".docx",), lambda output: f"{output.subject.capital_usd:.0f}"))

@hookimpl
def noxcost_register_commands(register):
    register(click.Command("reconcile", callback=lambda: click.echo("mine")))
"""


def test_a_plugin_keeps_the_names_that_noxcost_took_later(tmp_path):
    (plugin := tmp_path / "mine.py").write_text(NEWER_NAMES, encoding="utf-8")
    assert cli("--plugin", plugin, "reconcile").output == "mine\n"
    settings = ["--set", "cost_index=cepci_linked", "--set", "combustion=2", "--format", "docx"]
    result = cli("--plugin", plugin, "run", COAL, "-m", "own_figures", *settings)
    assert (float(result.stdout), result.stderr) == (pytest.approx(236_129_614 * 541.7 / 607.5 * 2), "")
