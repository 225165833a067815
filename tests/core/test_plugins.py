"""Third parties' plugins: what they can do, and what they are told when they go wrong."""

import textwrap

import pytest

import noxcost
from noxcost import Methodology
from noxcost.testing import check_methodology
from support import COAL, UNIT, cli, cli_json, flat

PLUGIN = """\
import math
from noxcost import *
m = Methodology(id="acme", technology="sncr", dollar_year=2016, document="Acme")

@m.equation(unit="$", source="p. 1", category="equipment")
def equipment_usd(capacity_mw):
    return 1000 * capacity_mw

m.example("E", source="p. 2", unit=dict(fuel="coal", capacity_mw=100, nox_lb_per_mmbtu=0.2),
          printed={"capital_usd": "100,000"})

@hookimpl
def noxcost_register_methodologies(register):
    register(m)
"""


@pytest.fixture
def plugin(tmp_path):
    def write(more="", old="", new=""):
        path = tmp_path / "acme.py"
        path.write_text(PLUGIN.replace(old, new) + textwrap.dedent(more), encoding="utf-8")
        return "--plugin", path

    return write


def ids(data):
    return [result["methodology"] for result in data["results"]]


def test_a_file_appears_in_every_command(plugin):
    loaded = plugin()
    assert "acme" in ids(cli_json(*loaded, "compare", COAL))
    assert cli_json(*loaded, "run", COAL, "-m", "acme")["summary"]["capital_usd"] == pytest.approx(
        811_900 * 607.5 / 541.7
    )
    assert max(map(len, cli(*loaded, "compare", COAL).stdout.splitlines())) <= 80
    for command in (("show", "acme"), ("verify", "acme"), ("diff", COAL, "acme", "ccm_scr"), ("init", "-m", "acme")):
        assert "acme" in cli(*loaded, *command).stdout


@pytest.mark.parametrize(
    ("old", "new", "more", "said"),
    [
        (
            "(capacity_mw)",
            "(capacity_mv)",
            "",
            "acme.py:5: equipment_usd takes capacity_mv, which nothing provides. Did you mean capacity_mw?",
        ),
        ("(capacity_mw)", "(capacity_mw, a)", "@m.equation()\ndef a(equipment_usd): ...", "form a cycle: "),
        (', category="equipment"', "", "", "acme.py:3: the output capital_usd is missing"),
        (
            '"equipment"',
            '"equipmnt"',
            "",
            "acme.py:5: equipment_usd has the unknown category equipmnt. Did you mean equipment?",
        ),
        ('unit="$"', 'unit="k$"', "", "acme.py:5: equipment_usd is in the category equipment, so its unit is $"),
        (
            "register_methodologies",
            "register_methodology",
            "",
            "acme.py:12: noxcost_register_methodology is not a hook. Did you mean noxcost_register_methodologies?",
        ),
        ("@hookimpl\n", "", "", "acme.py:12: noxcost_register_methodologies needs the decorator"),
        ("(register):", "(add):", "", "takes one argument, named register"),
        ("register(m)", "register('m')", "", "takes a Methodology, not a str"),
        ("register(m)", "1 / 0", "", "acme.py:14: ZeroDivisionError"),
        ("", "", "m.input('capacity_mw', unit='kW')", "acme.py:15: capacity_mw is a shared input in MW"),
        ("", "", "m.input('storage_days', unit='hr')", "acme.py:15: storage_days is a shared input in days"),
        ("", "", "m.default('life_yeers', 5)", "Did you mean life_years?"),
        ("", "", "m.default('removal_pct', 0.25)", "acme.py:15: the default removal_pct = 0.25 is outside"),
        ("", "", "m.remove('nothing')", "acme.py:15: there is no inherited"),
        ("", "", "m.rule(severity='note', message='{mw}')(lambda: True)", "quotes {mw}"),
        ("", "", "m.rule(severity='fatal', message='')(lambda: True)", "needs a severity"),
        ("(capacity_mw)", "(capacity_mw, capital_factor)", "", "which noxcost escalates itself"),
        ('id="acme"', 'id="ccm_scr"', "", "acme.py:3: the id ccm_scr is taken by noxcost"),
        ('id="acme"', 'id="acme", base="ipm_sncr_2071"', "", "Did you mean ipm_sncr_2017?"),
        ('id="acme"', 'id="acme", base="ipm_sncr_2010"', "", "is in 2009 dollars"),
        ("", "", "@m.equation()\ndef equipment_usd(): ...", "acme.py:15: equipment_usd is already defined at"),
        ("register(m)", "return [m]", "", "Call register with it"),
        (
            'id="acme"',
            'id="acme", base="ipm_sncr_2017"',
            "m.remove('urea_lb_per_hr')",
            "acme.py:15: urea_lb_per_hr is removed, but",
        ),
        ("", "", "NOXCOST_PLUGIN_API = 2", "needs plugin API 2"),
        ("", "", "import not_installed", "acme.py:15: ModuleNotFoundError"),
        ("", "", "raise SystemExit(3)", "acme.py:15: SystemExit"),
        ("", "", "def (", "acme.py:15: SyntaxError"),
    ],
    ids=lambda value: value[:24],
)
def test_a_broken_plugin_is_named_and_stops_nothing(plugin, old, new, more, said):
    loaded = plugin(more, old, new)
    result = cli(*loaded, "compare", COAL)
    assert (result.exit_code, len(result.stderr.splitlines())) == (0, 1)
    assert said in result.stderr
    assert "236,129,614" in result.stdout
    listed = cli_json(*loaded, "plugin", "list")["plugins"][-1]
    assert (listed["status"], said in listed["problems"]) == ("failed", True)


def test_a_case_may_keep_the_table_of_a_broken_plugin(plugin, tmp_path):
    case = tmp_path / "unit.toml"
    case.write_text(COAL.read_text(encoding="utf-8") + "[scenario.acme]\nlevels = 2\n", encoding="utf-8")
    assert len(ids(cli_json(*plugin("1 / 0"), "compare", case))) == 4
    assert cli("compare", case).exit_code == 2


def test_an_equation_that_raises_costs_only_its_own_column(plugin):
    data = cli_json(*plugin("print('noise')", "1000 * capacity_mw", "math.log(-capacity_mw)"), "compare", COAL)
    assert len(ids(data)) == 4
    assert "acme.py:5) failed: ValueError" in data["not_applicable"][0]["reason"]


def test_a_failing_column_fails_strict(plugin):
    command = ("compare", COAL, "-m", "acme", "-m", "ccm_scr", "--strict")
    assert cli(*plugin(), *command).exit_code == 0
    assert cli(*plugin(old="1000 * capacity_mw", new="capacity_mw / 0"), *command).exit_code == 1


@pytest.mark.parametrize(("render", "said"), [("1 / 0", "acme.py:18: ZeroDivisionError"), ("None", "must return text")])
def test_a_format_that_fails_is_named_without_a_traceback(plugin, render, said):
    more = f"""\
        from noxcost.toolkit import Format
        @hookimpl
        def noxcost_register_formats(register):
            register(Format("odd", (), lambda output: {render}))
    """
    result = cli(*plugin(more), "list", "--format", "odd")
    assert (result.exit_code, said in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("category", "body", "code"),
    [
        ("maintenance", "0.015 * equipment_usd", "extra_not_escalated"),
        ("maintenance", "0.015 * equipment_usd * capital_factor", None),
        ("maintenance", "0.015 * capital_usd", None),
        (None, "5 * capacity_mw", "extra_not_counted"),
        ("reagent", "-1e9 * capacity_mw", "negative_cost"),
    ],
)
def test_a_line_that_is_likely_wrong_is_pointed_out(plugin, category, body, code):
    arguments = ", ".join(body.split(" * ")[1:])
    more = f"@m.equation(unit='$/yr', source='p', category={category!r})\ndef extra({arguments}): return {body}"
    findings = cli_json(*plugin(more), "run", COAL, "-m", "acme")["findings"]
    assert [each["code"] for each in findings if each["code"] != "ignored_input"] == ([code] if code else [])


def test_an_edition_may_replace_a_rule_and_diff_names_an_input_that_differs():
    edition = Methodology(id="edition", base="ipm_sncr_2017", document="A memo")

    @edition.replace(source="p. 1")
    def too_small(capacity_mw):
        return capacity_mw < 100

    with pytest.raises(noxcost.NotApplicableError):
        noxcost.estimate(edition, UNIT | {"capacity_mw": 99})
    difference = noxcost.diff("ipm_sncr_2017", edition, UNIT, {"edition": {"auxiliary_power_pct": 0.1}})
    assert [(step.label, step.equations) for step in difference.bridge.steps] == [
        ("Electricity", ("auxiliary_power_pct",))
    ]


def test_disabling(plugin, monkeypatch):
    assert "ccm_scr" not in ids(cli_json("--disable-plugin", "ccm_scr", "compare", COAL))
    assert "is disabled" in cli("--disable-plugin", "ccm_scr", "run", COAL, "-m", "ccm_scr").stderr
    usurper = plugin(old='id="acme"', new='id="ccm_scr"')
    assert "ccm_scr" not in ids(cli_json(*usurper, "--disable-plugin", "ccm_scr", "compare", COAL))
    monkeypatch.setenv("NOXCOST_DISABLE_PLUGINS", "acme, ccm_sncr")
    assert ids(cli_json(*plugin("1 / 0"), "compare", COAL)) == ["ipm_sncr_2010", "ipm_sncr_2017", "ccm_scr"]


@pytest.mark.parametrize(
    ("old", "new", "more", "said"),
    [
        ('"100,000"', '"100,001"', "", "examples match: E: capital_usd is 100,000, not 100,001"),
        ('"100,000"', 'Printed("130,000", within_pct=20)', "", "examples match"),
        (
            '"100,000"',
            'Printed("9", erratum="x", corrected="8")',
            "m.erratum('x', printed='', computed='', evidence='', affects=[])",
            "not 8",
        ),
        ('"100,000"', 'Printed("9", erratum="x")', "", "erratum x, which is not declared"),
        ('"capital_usd":', '"capitol_usd":', "", "Did you mean capital_usd?"),
        ("return 1000 * capacity_mw", "return 1e5 / (capacity_mw < 200)", "", "sample units raise nothing"),
        ('source="p. 1", ', "", "", "equipment_usd has no source"),
        ("", "", "@m.equation(source='p')\ndef x(): return 1", "x has no unit"),
        ("", "", "@m.equation(unit='-', source='p')\ndef x(fuel): return fuel == 'lignit'", "fuel is never lignit"),
        (
            "",
            "",
            "@m.equation(unit='$/yr', source='p')\ndef fixed_om_usd_per_yr(): return 5",
            "totals add up: fixed_om_usd_per_yr is 5",
        ),
        (
            "(capacity_mw):\n    return",
            "(capacity_mw, escalation_factor):\n    return escalation_factor *",
            "",
            "escalated twice",
        ),
        ("1000 *", "(2000 if isinstance(capacity_mw, float) else 1000) *", "", "trees agree with direct calls"),
        (
            "1000 * capacity_mw",
            "math.floor(capacity_mw) + next(calls)",
            "import itertools; calls = itertools.count(100_000)",
            "arrays agree with single units",
        ),
    ],
    ids=lambda value: value[:24],
)
def test_each_check_can_fail(plugin, old, new, more, said):
    check_methodology("acme", registry=noxcost.Registry(plugin()[1]))
    loaded = plugin(more, old, new)
    with pytest.raises(AssertionError) as failure:
        check_methodology("acme", registry=noxcost.Registry(loaded[1]))
    assert said in str(failure.value)
    assert cli(*loaded, "verify", "acme").exit_code == 1


def test_verify_says_what_is_not_traced(plugin):
    result = cli(
        *plugin(old="1000 * capacity_mw", new="1000 * capacity_mw if capacity_mw > 5 else 0"), "verify", "acme"
    )
    assert result.exit_code == 0
    assert "Not traced, so called row by row and written to workbooks as values: equipment_usd" in flat(result.stdout)


EXAMPLE = {**UNIT, "capacity_mw": 500, "heat_rate_btu_per_kwh": 9800, "nox_lb_per_mmbtu": 0.22, "so2_lb_per_mmbtu": 2}


def test_a_derived_methodology_leaves_its_base_untouched():
    vendor = Methodology(id="vendor", base="ipm_sncr_2017", document="A quote")

    @vendor.replace(source="p. 1")
    def balance_of_plant_usd(capacity_mw):
        return 4066 * capacity_mw

    result = noxcost.estimate(vendor, EXAMPLE)
    assert result.capital_usd == (2_967_000 + 2_033_000) * 1.3 * 1.05
    assert result.values["balance_of_plant_usd"].source == "A quote, p. 1"
    assert result.values["sncr_equipment_usd"].source.startswith("Sargent & Lundy 2017")
    assert [change.name for change in noxcost.diff("ipm_sncr_2017", vendor, EXAMPLE).equations] == [
        "balance_of_plant_usd"
    ]

    vendor.remove("too_small", "power_usd_per_mwh")
    vendor.default("urea_usd_per_gal", 3, source="p. 2")
    small = noxcost.estimate(vendor, EXAMPLE | {"capacity_mw": 40})
    assert "electricity" not in small.costs
    assert small.inputs["urea_usd_per_ton"].value == pytest.approx(3 * 7.4805 / 71 * 2000)
    check_methodology(vendor)
    assert noxcost.estimate("ipm_sncr_2017", EXAMPLE).capital_usd == 10_697_000
    assert "vendor" not in noxcost.methodologies()


def test_an_invalidated_example_is_not_claimed(plugin):
    more = """
        m = Methodology(id="acme", base="ipm_sncr_2017", document="A quote")
        @m.replace(source="p. 1")
        def boiler_factor(boiler_type):
            return where(boiler_type == "fluidized_bed", 0.8, 1)
    """
    examples = cli_json(*plugin(more), "verify", "acme")["methodologies"][0]["examples"]
    assert [(e["status"], bool(e["lines"])) for e in examples] == [("match", True), ("invalidated", False)]


def test_a_misspelt_replacement_is_not_taken_for_a_new_line():
    vendor = Methodology(id="vendor", base="ipm_sncr_2017", document="A quote")

    @vendor.replace(source="p. 1")
    def balance_of_plnt_usd():
        return 1

    with pytest.raises(noxcost.InputError, match="Did you mean balance_of_plant_usd"):
        noxcost.estimate(vendor, EXAMPLE)


def test_a_new_technology_index_format_and_command(plugin):
    more = """
        import click
        from noxcost.toolkit import Format
        m = Methodology(id="acme", technology="lnb", dollar_year=2016, document="Acme")
        m.category("burners", group="capital")
        m.input("burners", integer=True, default=10, source="p. 1")
        m.default("removal_pct", 40, source="p. 1")
        m.default("life_years", 10, source="p. 1")
        @m.equation(unit="$", source="p. 1", category="burners")
        def burners_usd(burners):
            return 1e5 * burners
        @hookimpl
        def noxcost_register_cost_indexes(register):
            register(CostIndex(name="flat", source="None", values={2016: 100, 2019: 300}))
        @hookimpl
        def noxcost_register_formats(register):
            register(Format("count", (".count",), lambda output: f"{len(output.rows())} rows"))
        @hookimpl
        def noxcost_register_commands(register):
            register(click.Command("hello", callback=lambda: click.echo("hi")))
            register(click.Command("compare"))
    """
    loaded = plugin(more)
    data = cli_json(*loaded, "compare", COAL, "--set", "lnb.burners=20", "--set", "cost_index=flat")
    assert {r["methodology"]: r["costs"] for r in data["results"]}["acme"] == {"burners": 6e6}
    assert "2009 dollars, for which flat has no value" in str(data["not_applicable"])
    assert {"from": "acme", "to": "ccm_scr"}.items() <= next(
        s for s in data["incremental"] if s["from"] == "acme"
    ).items()
    assert "Burners" in cli(*loaded, "compare", COAL).stdout
    assert cli(*loaded, "list", "--format", "count").stdout == "15 rows"
    hello = cli(*loaded, "hello")
    assert (hello.stdout, "the command compare is taken" in hello.stderr) == ("hi\n", True)


@pytest.mark.parametrize("name", ["Acme", "1st", "../up", "class", "ccm_scr", "json", "taken"])
def test_plugin_new_refuses_a_name_that_would_not_work(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").mkdir()
    assert cli("plugin", "new", name).exit_code == 2
    assert [path.name for path in tmp_path.rglob("*")] == ["taken"]
