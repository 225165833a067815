"""A report of many results, with its numbered sections and its appendices."""

import html
import io
import re

import docx

import noxcost
from noxcost.document import Captioned, Chart, Heading, Output, Page, Paragraph, Section, Table, in_words, named
from noxcost.summaries import method_names
from noxcost_tools._formats.report import render_docx, render_html, render_svg
from noxcost_tools._library.charts import new_figure
from noxcost_tools._library.estimates.appendix import appendices
from support import UNIT, flat


def estimates(units):
    results = {}
    for number in range(1, units + 1):
        unit = UNIT | {"capacity_mw": 100 * number, "fuel": "natural_gas" if number == 2 else "bituminous"}
        results[f"Unit {number}, SCR"] = noxcost.estimate("ccm_scr", unit)
    return results


def study(results):
    chart = Chart("The envelope", "It rises.", lambda: new_figure(2))
    parts = [Paragraph("First."), chart, Heading("Unit 1"), Captioned("Options", Table(["A"], [["1"]], "r"))]
    sections = [Section("Result", parts), Section("Empty", []), Section("Result", [Paragraph("Again.")])]
    quotes = Section("Quotes", parts[:1], is_appendix=True)
    page = Page("Ridge Station", [Paragraph("A lead."), quotes, *sections, *appendices(results, "[plant]\n")])
    return Output(lambda: page, dict, list)


def section(report, name):
    markup = re.search(rf'(?s)<section id="{name}">.*?</section>', report)[0]
    return flat(html.unescape(re.sub(r"<[^>]*>", " ", markup)))


def test_a_filing_is_numbered_and_gains_an_appendix_in_both_formats():
    output = study(estimates(2))
    closing = ["Quotes", "Inputs", "Each estimate", "Equations", "Errata", "Sources", "Versions and case"]
    titles = ["1. Result", "2. Result", *(f"Appendix {x}. {each}" for x, each in zip("ABCDEFG", closing, strict=True))]
    report = render_html(output)
    assert re.findall("<h2>(.*?)</h2>", report) == titles
    assert len(set(re.findall('<section id="(.*?)"', report))) == len(titles)
    assert re.search("First.*Figure 1. The envelope.*Unit 1 Table 1. Options", section(report, "result"))
    paragraphs = docx.Document(io.BytesIO(render_docx(output))).paragraphs
    assert [each.text for each in paragraphs if each.style.name == "Heading 1"] == [
        title.partition(". ")[2]
        for title in titles  # Word numbers them itself
    ]


def test_its_first_chart_stands_alone():
    assert "The envelope" in render_svg(study(estimates(1)))


def test_many_results_of_one_method_share_its_equations_and_each_has_a_column():
    results = estimates(12)
    report = render_html(study(results))
    equations, each, inputs = (section(report, name) for name in ("equations", "each-estimate", "inputs"))
    assert equations.count("Cost per ton removed") == 1
    # The gas unit has lines that the first unit lacks.
    assert "Capital, for Unit 2, SCR" in equations
    assert all(value.label in equations for result in results.values() for value in result.values.values())
    assert "(capacity_mw) varies The case" in inputs
    assert "(nox_lb_per_mmbtu) 0.25 lb/MMBtu The case" in inputs
    assert "Rating at full load, MW 500 600 700 800 Heat" in each  # twelve go as three fours
    assert "Heat rate, Btu/kWh 10,000\u2020 8,200\u2020" in each
    assert "Inlet NOx rate" not in each
    assert all(f"{result.capital_usd:,.0f}" in each for result in results.values())


def test_a_third_partys_method_is_named_from_its_own_declarations(subjects, hostile):
    models = [result.model for result in subjects["ten"].results]
    assert in_words(named("grade"), models) == hostile
    assert len(set(method_names(models).values())) == 10
