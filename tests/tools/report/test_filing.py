"""The contract by which another tool is filed, and the wording that all filings share."""

import html
import re
import subprocess
import sys
from types import SimpleNamespace

import docx
import pytest

import noxcost
from noxcost.toolkit import Heading, Output, Paragraph, Table
from noxcost_tools import write_report
from noxcost_tools._formats.report import render_html, render_svg
from noxcost_tools._library.charts import Chart, new_figure
from noxcost_tools._library.filing import (
    Captioned,
    Filing,
    Section,
    in_words,
    key_label,
    method_name,
    method_names,
    with_unit,
)
from support import UNIT, flat

MODELS = noxcost.methodologies()


def study(units):
    results = {}
    for number in range(1, units + 1):
        unit = UNIT | {"capacity_mw": 100 * number, "fuel": "natural_gas" if number == 2 else "bituminous"}
        results[f"Unit {number}, SCR"] = noxcost.estimate("ccm_scr", unit)

    def filing():
        chart = Chart("The envelope", "It rises.", new_figure(2))
        parts = [Paragraph("First."), chart, Heading("Unit 1"), Captioned("Options", Table(["A"], [["1"]], "r"))]
        sections = [Section("Result", parts), Section("Empty", []), Section("Result", [Paragraph("Again.")])]
        return Filing("Ridge Station", "A lead.", sections, results, "[plant]\n", [Section("Quotes", parts[:1])])

    return SimpleNamespace(filing=filing, results=results)


def report_of(subject):
    return render_html(Output(None, dict, list, subject))


def section(report, name):
    markup = re.search(rf'(?s)<section id="{name}">.*?</section>', report)[0]
    return flat(html.unescape(re.sub(r"<[^>]*>", " ", markup)))


def test_a_filing_is_numbered_and_gains_an_appendix_in_both_formats(tmp_path):
    subject = study(2)
    closing = ["Quotes", "Inputs", "Each estimate", "Equations", "Errata", "Sources", "Versions and case"]
    titles = ["1. Result", "2. Result", *(f"Appendix {x}. {each}" for x, each in zip("ABCDEFG", closing, strict=True))]
    report = report_of(subject)
    assert re.findall("<h2>(.*?)</h2>", report) == titles
    assert len(set(re.findall('<section id="(.*?)"', report))) == len(titles)
    assert re.search("First.*Figure 1. The envelope.*Unit 1 Table 1. Options", section(report, "result"))
    write_report(subject, tmp_path / "study.docx")
    paragraphs = docx.Document(tmp_path / "study.docx").paragraphs
    assert [each.text for each in paragraphs if each.style.name == "Heading 1"] == titles


def test_its_first_chart_stands_alone():
    assert "The envelope" in render_svg(Output(None, dict, list, study(1)))


def test_many_results_of_one_method_share_its_equations_and_each_has_a_column():
    subject = study(12)
    report = report_of(subject)
    equations, each, inputs = (section(report, name) for name in ("equations", "each-estimate", "inputs"))
    assert equations.count("Cost per ton removed") == 1
    # The gas unit has lines that the first unit lacks.
    assert "Capital, for Unit 2, SCR" in equations
    assert all(value.label in equations for result in subject.results.values() for value in result.values.values())
    assert "(capacity_mw) varies The case" in inputs
    assert "(nox_lb_per_mmbtu) 0.25 lb/MMBtu The case" in inputs
    assert "Rating at full load, MW 500 600 700 800 Heat" in each  # twelve go as three fours
    assert "Heat rate, Btu/kWh 10,000\u2020 8,200\u2020" in each
    assert "Inlet NOx rate" not in each
    assert all(f"{result.capital_usd:,.0f}" in each for result in subject.results.values())


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [
        (1.66, "$/gal (2016)", "$1.66/gal (2016)"),
        (48.8, "$/ton", "$48.80/ton"),
        (0.0361, "$/kWh", "$0.0361/kWh"),
        (-400_000.4, "$/yr", "-$400,000/yr"),
        (2019.0, "year", "2019"),
        (2000, "MW", "2,000 MW"),
        (1.22, "-", "1.22"),
        ("natural_gas", "-", "natural gas"),
        (True, "-", "yes"),
    ],
)
def test_a_value_with_its_unit(value, unit, expected):
    assert with_unit(value, unit) == expected


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("capacity_mw = 20 is too small.", "Rating at full load = 20 MW is too small."),
        ("It has capacity_mw = 1,200.", "It has rating at full load = 1,200 MW."),
        ("Try capacity_factor_pct from 1 to 100.", "Try annual capacity factor (%) from 1 to 100."),
        ("Ignored: sulfur_pct, boiler_width_ft.", "Ignored: sulfur in the fuel (by weight), furnace width."),
        ("Give ccm_sncr.nsr.", "Give normalized stoichiometric ratio for EPA Control Cost Manual, SNCR."),
        ("Give fuel_usd_per_mmbtu for natural_gas.", "Give fuel price for natural gas."),
        ("Heat rate (heat_rate_btu_per_kwh) is unconfirmed.", "Heat rate is unconfirmed."),
        ("The project has no reagent; see my_file.csv, f ().", "The project has no reagent; see my_file.csv, f ()."),
    ],
)
def test_a_message_in_words(message, expected):
    assert in_words(message, [MODELS["ccm_sncr"]]) == expected


def test_a_third_partys_method_is_named_from_its_own_declarations(subjects, hostile):
    model, *_ = models = [result.model for result in subjects["ten"].results]
    assert method_name(model) == key_label("grade", [model]) == hostile
    assert len(set(method_names(models).values())) == 10


def test_the_contract_loads_neither_the_report_nor_its_libraries():
    script = "import sys, noxcost_tools._library.filing; assert not 'matplotlib' in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)
