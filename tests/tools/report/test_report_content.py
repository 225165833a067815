import html
import re
import sys
import tomllib

import pytest

import noxcost
from noxcost.toolkit import output_of
from noxcost_tools._formats.report import render_html, write_report
from support import COAL, UNIT, cli, flat


def text(markup):
    return flat(html.unescape(re.sub(r"<[^>]*>", " ", markup)))


def section(report, name):
    return re.search(rf'(?s)<section id="{name}">.*?</section>', report)[0]


def row(label, cells):
    return " ".join([label, *cells])


def chart(report, title):
    return next(
        each
        for each in re.findall(r"(?s)<figure>.*?</figure>", report)
        if f". {title}" in each.partition("</figcaption>")[0]
    )


def test_it_opens_with_the_answer_the_warnings_and_the_basis(reports, subjects):
    first = text(re.search(r"(?s)<section.*?</section>", reports["compare"])[0])
    results = subjects["compare"].results
    assert row("Method", (result.model.title for result in results)) in first
    assert row("Capital, $", (f"{result.capital_usd:,.0f}" for result in results)) in first
    assert row("Cost, $/ton", (f"{result.cost_usd_per_ton:,.0f}" for result in results)) in first
    assert "Warnings EPA Control Cost Manual, SNCR: The given normalized stoichiometric ratio of 1.22 is" in first
    assert "Interest rate, % 7.862" in first
    assert "Urea price per gallon, 50 % solution, $1.66/gal (2016)" in first
    assert "ignored by this method: boiler type, higher heating value." in first
    assert "EPRI SNCR Trim for gas and oil: It covers gas and oil only" in first


@pytest.mark.parametrize("name", ["run", "compare", "published", "diff", "awkward"])
def test_keys_and_ids_appear_only_in_the_appendix(reports, name):
    body = text(reports[name].partition("</style>\n")[2].partition("<h2>Appendix A")[0])
    assert "Cost breakdown" in body
    assert set(re.findall(r"\b[a-z]\w*_\w+|\bnsr\b|\bacme\b", body)) <= {"x_1"}  # that is of the hostile name


def test_a_method_off_the_common_basis_is_marked_and_explained():
    comparison = noxcost.compare(UNIT, {"ccm_scr": {"interest_rate_pct": 3}})
    first = text(section(render_html(output_of(comparison)), "result"))
    assert "EPA Control Cost Manual, SCR* " in first
    assert "* EPA Control Cost Manual, SCR is off the common basis in: interest rate." in first


def test_a_price_that_differs_by_method_says_whose_it_is():
    comparison = noxcost.compare(UNIT, methodologies=["ipm_sncr_2017", "ccm_sncr"], as_published=True)
    first = text(section(render_html(output_of(comparison)), "result"))
    assert "$350/ton (2016) (for IPM SNCR cost method, 2017)" in first
    assert "$1.66/gal (2016) (for EPA Control Cost Manual, SNCR)" in first


def test_weighty_defaults_and_remarks_stand_right_under_the_headline():
    unit = {"fuel": "bituminous", "heat_input_mmbtu_per_hr": 3000, "nox_lb_per_mmbtu": 0.3}
    result = noxcost.estimate("ccm_sncr", unit, {"quoted_capital_usd": 9e6})
    idle = noxcost.estimate("ccm_sncr", unit | {"capacity_factor_pct": 15}, {"quoted_capital_usd": 9e6})
    markup = section(render_html(output_of(result)), "result").partition("</dl>")[2].partition(">1.1 Basis")[0]
    lines = [text(each) for each in re.findall("<li>(.*?)</li>", markup)]
    warnings = [finding for finding in result.findings if finding.severity == "warning"]
    assert len(lines) == len(result.assumptions) + len(result.remarks) + len(warnings)
    assert "Service is taken as utility." in lines  # this method costs an industrial boiler alike
    assert f"Annual capacity factor is taken as 85 %; at 15 %, ${idle.cost_usd_per_ton:,.0f}/ton;" in " ".join(lines)
    assert any(line.startswith("The quote comes to $9,000,000.") for line in lines)
    assert "_" not in "".join(lines)


def test_the_basis_shows_the_life_that_a_retirement_leaves():
    result = noxcost.estimate("ccm_sncr", UNIT | {"retirement_year": 2038}, {"start_year": 2028})
    assert "Life until retirement, yr 10 " in text(section(render_html(output_of(result)), "result"))


def test_a_comparison_tabulates_its_weighty_defaults():
    unit = {"fuel": "bituminous", "heat_input_mmbtu_per_hr": 3000, "nox_lb_per_mmbtu": 0.3}
    methods = ["ccm_sncr", "ipm_sncr_2017"]
    [industrial] = noxcost.compare(unit | {"service": "industrial"}, methodologies=methods).results
    first = text(section(render_html(output_of(noxcost.compare(unit, methodologies=methods))), "result"))
    assert f"Service: industrial, not utility {industrial.cost_usd_per_ton:,.0f} does not apply" in first


def test_a_dominated_option_is_called_so_and_has_no_negative_cost():
    dear_urea = {"urea_usd_per_gal": 25}
    comparison = noxcost.compare(UNIT, dear_urea, methodologies=["ccm_sncr", "ccm_scr"])
    [step] = comparison.incremental
    assert step.cost_usd_per_ton < 0
    steps = text(section(render_html(output_of(comparison)), "cost-against-tons-removed"))
    assert "EPA Control Cost Manual, SCR first is dominated" in steps
    assert "SNCR to SCR: the first is dominated" in steps
    assert f"{-step.cost_usd_per_ton:,.0f}" not in steps


@pytest.mark.parametrize(
    ("name", "sections"),
    [
        ("run", "cost-breakdown sensitivity what-was-built-and-what-it-achieves"),
        (
            "compare",
            "cost-breakdown why-the-methods-differ cost-against-tons-removed what-was-built-and-what-it-achieves",
        ),
        ("diff", "why-the-methods-differ cost-breakdown what-differs"),
    ],
)
def test_the_sections_and_their_charts(reports, name, sections):
    closing = ["inputs", "equations", "errata", "sources", "versions-and-case"]
    assert re.findall(r'<section id="(.*?)"', reports[name]) == ["result", *sections.split(), *closing]
    for each in sections.removesuffix("what-differs").split():
        assert "<svg" in section(reports[name], "result" if (name, each[:3]) == ("diff", "why") else each)


def test_every_input_value_erratum_and_version_is_there(reports, subjects):
    parts = {name: text(section(reports["compare"], name)) for name in ("inputs", "equations", "errata", "sources")}
    for result in subjects["compare"].results:
        assert all(f"{value.label} ({name}) " in parts["inputs"] for name, value in result.inputs.items())
        assert all(f"{value.source} {value.basis}" in parts["equations"] for value in result.values.values())
        assert all(erratum.evidence in parts["errata"] for erratum in result.errata)
        assert result.model.document.citation in parts["sources"]
        assert result.versions["plugin"] in section(reports["compare"], "versions-and-case")
    assert "(nsr) 1.22 The case [ccm_sncr]" in parts["inputs"]
    assert "(urea_usd_per_gal) $1.66/gal (2016)" in parts["inputs"]


def test_errata_that_do_not_touch_the_result_are_left_out(reports, subjects):
    results = subjects["published"].results
    assert any(result.errata != result.model.errata for result in results)
    shown = re.findall("<h4 .*?>(.*?)</h4>", section(reports["published"], "errata"))
    assert shown == [erratum.code for result in results for erratum in result.errata]


def test_the_printed_case_gives_the_same_figures(reports, subjects):
    case = tomllib.loads(html.unescape(re.findall(r"(?s)<pre>(.*?)</pre>", reports["compare"])[-1]))
    assert noxcost.compare(case["unit"], case["scenario"]).results == subjects["compare"].results


def test_an_absent_line_is_not_a_zero(reports, subjects):
    breakdown = text(section(reports["compare"], "cost-breakdown"))
    assert "Catalyst - - - " in breakdown
    assert "Air heater 0 0 0 0" in breakdown
    assert "total_whole_plant_usd" in noxcost.toolkit.formula(subjects["compare"].results[-1].way("capital_usd").tree)
    assert "total_whole_plant_usd" not in reports["compare"]


def test_the_bridge_of_a_comparison_joins_its_own_figures(reports, subjects):
    [(_, _, low, high)] = subjects["compare"].spreads
    figures = [float(each.replace(",", "")) for each in re.findall(r">([-+]?[\d,]+\.\d\d)</text>", reports["compare"])]
    start, *steps, end = figures[figures.index(round(low.cost_usd_per_ton, 2)) :]
    assert end == round(high.cost_usd_per_ton, 2)
    assert min(steps) < 0 < max(steps)
    assert start + sum(steps) == pytest.approx(end, abs=0.005 * (len(steps) + 2))


def test_as_published_names_each_year_and_joins_none_to_another(reports, subjects):
    report = reports["published"]
    names = [f"{result.model.title} ({result.dollar_year} $)" for result in subjects["published"].results]
    assert row("Method", names) in text(section(report, "result"))
    for name in names:
        for title in ("Cost per ton and capital", "Capital by", "Annual cost by", "Annual cost against"):
            assert name in text(chart(report, title))
    # Two lines, each with a sample in the legend. Joining across the years would make four.
    assert chart(report, "Annual cost against").count("stroke-dasharray") == 4
    assert "2002" not in section(report, "why-the-methods-differ")


def test_a_bridge_between_years_says_so(reports):
    waterfall = text(chart(reports["diff"], "Total annual cost"))
    assert "A: EPA Control Cost Manual, SNCR (2016 $)" in waterfall
    assert "B: IPM SNCR cost method, 2010 (2009 $)" in waterfall
    assert "B: 2016 dollars to 2009 dollars" in waterfall


def test_what_cannot_be_typeset_is_marked(reports):
    blocks = [text(each) for each in reports["awkward"].split('<div class="equation">')]
    [untraced] = [each for each in blocks if "Not traced" in each]
    assert "upkeep_usd_per_yr = f ( capital_usd )" in untraced
    assert "unconfirmed" in untraced
    [too_long] = [each for each in blocks if "Too long" in each]
    assert "iterated = f ( capacity_mw )" in too_long
    assert "Not traced" not in reports["compare"]


def test_each_symbol_is_explained_and_an_ambiguous_one_is_not_used(reports):
    methods = section(reports["compare"], "equations").split("<h3 ")[1:]
    assert len(methods) == 4
    for method in methods:
        used = set(re.findall(r'class="symbol"[^>]*>(.*?)</mi>', method))
        assert used
        listed = method.partition("</table>")[0].replace("&#39;", "&#x27;")
        assert used == set(re.findall(r"<tr><td .*?>(.*?)</td>", listed))
    assert ">M</mi>" not in reports["awkward"]


@pytest.mark.parametrize(
    "arguments",
    [("compare", "-m", "ccm_scr"), ("diff", "ccm_scr", "ccm_scr"), ("explain", "-m", "ccm_scr")],
    ids=["one result", "no steps", "another command"],
)
def test_the_command_line(arguments, tmp_path):
    done = cli(arguments[0], COAL, *arguments[1:], "-o", tmp_path / "report.html")
    assert done.exit_code == 0, done.stderr
    assert "812 MW sub-bituminous unit" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_fleets_warnings_are_in_words_and_give_no_advice(tmp_path):
    assert cli("fleet", COAL.with_name("fleet.csv"), "-o", tmp_path / "fleet.html").exit_code == 0
    warnings = text(section((tmp_path / "fleet.html").read_text(encoding="utf-8"), "warnings"))
    assert "furnace width" in warnings and "unconfirmed" in warnings
    assert not re.findall(r"_|\bnsr\b|Give |Check ", warnings)


def test_write_report_gives_the_same_bytes_each_time(reports, subjects, tmp_path):
    write_report(subjects["diff"], str(tmp_path / "report.html"))
    assert (tmp_path / "report.html").read_bytes() == reports["diff"].encode("utf-8")


def test_write_report_refuses_bad_arguments(subjects, tmp_path):
    with pytest.raises(noxcost.InputError, match="does not exist"):
        write_report(subjects["awkward"], tmp_path / "missing" / "report.html")
    with pytest.raises(noxcost.InputError, match="not dict"):
        write_report(UNIT, tmp_path / "report.html")
    assert list(tmp_path.iterdir()) == []


def test_a_missing_extra_names_its_fix_and_spares_the_old_file(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "jinja2", None)
    path = tmp_path / "report.html"
    path.write_bytes(b"old")
    done = cli("compare", COAL, "-o", path)
    assert (done.exit_code, path.read_bytes()) == (2, b"old")
    assert '".[report]"' in done.stderr


def test_a_quote_shows_its_own_escalation_and_that_its_breakdown_is_prorated(tmp_path):
    scenario = {"quoted_capital_usd": 2e8, "quote_year": 2021, "dollar_year": 2023}
    write_report(noxcost.estimate("ccm_scr", UNIT, scenario), tmp_path / "report.html")
    report = text((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert f"Escalation of the quote {797.9 / 708.8:.4f}" in report
    assert "It is spread over the categories in the method's own proportions." in report
    assert "Give your own" not in report
