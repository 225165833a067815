"""One document for every format, and one message for every reader."""

import copy
import html
import io
import pickle
import re

import docx
import pytest

import noxcost
import noxcost_tools
from noxcost import Methodology, toolkit
from noxcost._pages import results
from noxcost.document import Block, Captioned, Cell, Message, Table, in_words, joined, marked, named, with_unit
from noxcost.summaries import cell
from noxcost_tools._formats.report import render_docx, render_html
from noxcost_tools._web import app
from support import COAL, ROOT, UNIT, cli, flat

EXAMPLES = ROOT / "docs" / "examples"
SNCR = [noxcost.methodologies()["ccm_sncr"]]
TYPED = "my_unit capacity_mw [[capacity_mw]] ccm_scr"
COMMAND = """
import click

import noxcost
from noxcost import hookimpl, toolkit
from noxcost.document import Callout, Captioned, Chart, Equation, Figures, Output, Page, Section, Table, marked, named
from noxcost.summaries import cell


def bars():
    from matplotlib.figure import Figure

    toolkit.say("drawing")
    figure = Figure(figsize=(4, 2))
    figure.subplots().barh(["Ours"], [1])
    return figure


@click.command()
@toolkit.case_options
@toolkit.output_options
def audit(case, allow_out_of_range, format_name, output_path):
    result = noxcost.estimate("ccm_scr", case.unit, case.scenario)
    table = Table(["Method", "Capital"], [[named("ccm_scr"), cell(result, "capital_usd")]], "lr")
    parts = [
        Figures([("A ton", cell(result, "cost_usd_per_ton"))]),
        Captioned("What it costs", table, "Before tax."),
        Callout("Doubts", [marked("[[life_years = 20]] is short.", "Give [[life_years]].")]),
        Section("In detail", [Chart("Our bars", "One bar.", bars), Equation(result, "cost_usd_per_ton")]),
    ]
    page = Page("An audit", [Section("Findings", parts)])
    toolkit.emit(Output(lambda: page, dict, list), format_name, output_path)


@hookimpl
def noxcost_register_commands(register):
    register(audit)
"""
OLD_FORMAT = """
from noxcost import hookimpl, toolkit


def kinds(output):
    page, data, rows, subject = output
    return " ".join(type(block).__name__ for block in page().blocks)


@hookimpl
def noxcost_register_formats(register):
    register(toolkit.Format("kinds", (".kinds",), kinds))
"""


@pytest.fixture
def plugins(tmp_path):
    """The options that load a third party's command, and another's format."""
    (tmp_path / "audit.py").write_text(COMMAND, encoding="utf-8")
    (tmp_path / "kinds.py").write_text(OLD_FORMAT, encoding="utf-8")
    return ["--plugin", tmp_path / "audit.py", "--plugin", tmp_path / "kinds.py"]


def html_text(markup):
    return flat(html.unescape(re.sub(r"<[^>]*>", " ", markup)))


def word_text(content):
    paragraphs = docx.Document(io.BytesIO(content)).element.iter("{*}p")
    return flat(" ".join("".join(each.text or "" for each in paragraph.iter("{*}t")) for paragraph in paragraphs))


def scr():
    case = noxcost.load_case(COAL)
    return noxcost.estimate("ccm_scr", case.unit, case.scenario)


@pytest.mark.parametrize("extension", ["html", "docx"])
def test_a_third_partys_command_gets_a_whole_report_from_public_names(plugins, tmp_path, extension):
    path, result = tmp_path / f"audit.{extension}", scr()
    assert cli(*plugins, "audit", COAL, "-o", path).stderr.count("drawing") == 1
    if extension == "html":
        markup = path.read_text(encoding="utf-8")
        text, headings = html_text(markup), re.findall("<h[23]>(.*?)<", markup)
        pictures, formulas = markup.count("<svg"), markup.count("<math")
    else:
        text, document = word_text(path.read_bytes()), docx.Document(path)
        headings = [each.text for each in document.paragraphs if re.match("Heading|Callout Title", each.style.name)]
        pictures = len(document.inline_shapes)
        formulas = sum(each.style.name in ("Equation", "Equation Numbers") for each in document.paragraphs)
    assert (headings, pictures, formulas) == (["Findings", "Doubts", "In detail"], 1, 2)
    assert f"A ton ${result.cost_usd_per_ton:,.0f}/ton" in text
    assert f"Table 1. What it costs Method Capital {result.model.title} {result.capital_usd:,.0f} Before tax." in text
    assert "Equipment life of 20 yr is short. In detail Figure 1. Our bars" in text


def test_the_terminal_shows_that_command_in_keys_and_draws_nothing(plugins):
    done = cli(*plugins, "audit", COAL)
    assert "drawing" not in done.stderr
    for expected in ("Findings", "What it costs", "ccm_scr", "life_years = 20 is short. Give life_years.", "Before"):
        assert expected in flat(done.stdout)


@pytest.mark.parametrize(
    "arguments",
    [
        ["audit", COAL],
        ["run", COAL, "-m", "ccm_scr"],
        ["compare", COAL],
        ["diff", COAL, "ccm_sncr", "ipm_sncr_2017"],
        ["explain", COAL, "-m", "ccm_scr"],
        ["list"],
        ["show", "ccm_scr"],
        ["verify", "ccm_sncr"],
        ["plugin", "list"],
        ["init"],
        ["analyze", EXAMPLES / "ridge_station.toml"],
        ["fleet", EXAMPLES / "fleet.csv"],
        ["sensitivity", COAL, "-m", "ccm_scr"],
        ["sensitivity", COAL, "-m", "ccm_scr", "--sweep", "capacity_factor_pct=40:80:3"],
        ["breakeven", COAL, "-m", "ccm_scr", "--vary", "interest_rate_pct", "--target", 7000],
        ["uncertainty", EXAMPLES / "coal_812mw_uncertain.toml", "-m", "ccm_scr", "--draws", 1000],
        ["reconcile", EXAMPLES / "application.toml", EXAMPLES / "review.toml", "-m", "ccm_scr"],
        ["evidence", COAL, "-m", "ccm_scr"],
        ["evidence", "--score", "-m", "ccm_sncr"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_a_format_for_the_five_blocks_gets_no_other_from_any_command(plugins, arguments):
    done = cli(*plugins, *arguments, "--format", "kinds")
    assert done.exit_code == 0, done.stderr
    assert set() < set(done.stdout.split()) <= {"Heading", "Paragraph", "Items", "Table", "Lines"}


@pytest.mark.parametrize(
    "answer",
    [
        lambda: toolkit.output_of(scr()),
        lambda: toolkit.output_of(noxcost.compare(UNIT)),
        lambda: toolkit.output_of(noxcost.diff("ccm_sncr", "ipm_sncr_2017", UNIT)),
        lambda: noxcost_tools.analyze(EXAMPLES / "ridge_station.toml"),
        lambda: noxcost_tools.sensitivity("ccm_scr", UNIT),
        lambda: noxcost_tools.evidence(UNIT, methodologies=["ccm_scr"]),
        lambda: noxcost_tools.reconcile(noxcost.estimate("ccm_scr", UNIT), scr()),
    ],
    ids=["run", "compare", "diff", "analyze", "sensitivity", "evidence", "reconcile"],
)
def test_an_answers_page_has_only_the_five_blocks_though_its_document_has_more(answer):
    shown = answer()
    assert any(isinstance(block, Table) for block in shown.page().blocks)
    assert all(isinstance(block, Block) for block in shown.page().blocks)
    assert not all(isinstance(part, Block) for part in shown.document().blocks)


def test_a_row_added_to_the_headline_table_shows_everywhere(monkeypatch):
    usual = results.headline

    def with_a_row(compared, *rest):
        [(caption, table, note)] = usual(compared, *rest)
        row = ["A trial row", *(Cell.of(987_654, "$") for _ in compared)]
        return [Captioned(caption, table._replace(rows=[*table.rows, row]), note)]

    monkeypatch.setattr(results, "headline", with_a_row)
    output = toolkit.output_of(noxcost.compare(UNIT, methodologies=["ccm_scr"]))
    terminal = flat(cli("compare", COAL, "-m", "ccm_scr").stdout)
    for text in (terminal, html_text(render_html(output)), word_text(render_docx(output))):
        assert "A trial row 987,654" in text
    page = app.create().test_client().post("/answer", json={"draft": {"units": [UNIT]}}).json["html"]
    assert re.search('data-label="A trial row">987,654<', page)


def test_a_cell_is_a_string_that_knows_its_value_unit_and_key():
    comparison = noxcost.compare(UNIT, methodologies=["ccm_scr"])
    [result] = comparison.results
    table = next(block for block in toolkit.output_of(comparison).page().blocks if isinstance(block, Table))
    capital = dict(table.rows)["Capital, $"]
    assert (capital, capital.with_unit) == (f"{result.capital_usd:,.0f}", f"${result.capital_usd:,.0f}")
    assert (capital.value, capital.unit, capital.key) == (result.capital_usd, "$", "capital_usd")
    assert (cell(result, "no_such_key"), cell(result, "no_such_key").value) == ("-", None)


def test_a_third_partys_unmarked_rule_gets_labels_by_whole_word():
    method = Methodology(id="acme_sncr", base="ccm_sncr", document="Acme")

    @method.rule(severity="warning", source="page 1", message="At {capacity_mw:g}, capacity_mw beats my_capacity_mw.")
    def large(capacity_mw):
        return capacity_mw > 1

    result = noxcost.estimate(method, UNIT)
    [message] = [finding.message for finding in result.findings if finding.code == "large"]
    assert message == "At 400, capacity_mw beats my_capacity_mw."
    assert "At 400, rating at full load beats my_capacity_mw." in html_text(render_html(toolkit.output_of(result)))


def test_what_a_user_typed_stays_as_typed(tmp_path):
    option = {"name": f"Option {TYPED}", "methodology": "ccm_scr", "notes": [f"Note {TYPED}"]}
    options = [option, {"name": "Reburn", "infeasible": f"Reason {TYPED}"}]
    study = {"plant": {"name": f"Plant {TYPED}"}, "unit": [UNIT | {"name": f"Unit {TYPED}"}], "option": options}
    noxcost_tools.write_report(noxcost_tools.analyze(study), tmp_path / "study.html")
    text = html_text((tmp_path / "study.html").read_text(encoding="utf-8"))
    assert all(f"{each} {TYPED}" in text for each in ("Plant", "Unit", "Option", "Note", "Reason"))
    assert text.count("my_unit") == text.count(TYPED)


def test_a_refused_value_is_quoted_as_typed():
    with pytest.raises(noxcost.InputError) as raised:
        noxcost.estimate("ccm_sncr", UNIT | {"fuel": "[[nsr]] life_years"})
    [problem] = raised.value.problems
    assert problem.key == "fuel"
    assert "[[nsr]] life_years" in in_words(problem, SNCR)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[[capacity_mw = 20]] is too small.", "Rating at full load of 20 MW is too small."),
        ("It has [[capacity_mw = 1,200]].", "It has rating at full load of 1,200 MW."),
        ("Give [[ccm_sncr.nsr]].", "Give normalized stoichiometric ratio for EPA Control Cost Manual, SNCR."),
        ("Give [[fuel_usd_per_mmbtu]] for [[natural_gas]].", "Give fuel price for natural gas."),
        (
            "It has no reagent; see my_file.csv or [[no_such_key]].",
            "It has no reagent; see my_file.csv or no_such_key.",
        ),
    ],
)
def test_a_message_in_words(text, expected):
    assert in_words(marked(text), SNCR) == expected


@pytest.mark.parametrize("copied", [lambda each: pickle.loads(pickle.dumps(each)), copy.deepcopy])
def test_a_copy_keeps_the_marks_and_the_advice(copied):
    message = joined(" ", [TYPED + ":", marked("[[capacity_mw]] is low.", "Give [[life_years]].")])
    fact = f"{TYPED}: rating at full load is low."
    problem = toolkit.Problem(message, "unit", "capacity_mw", advice="Try --set.", code="low")
    for original in (message, problem, Cell(message, 20, "MW", "capacity_mw", owner="ccm_sncr")):
        again = copied(original)
        assert (type(again), again, vars(again)) == (type(original), original, vars(original))
        assert in_words(again, SNCR) == f"{fact} Give equipment life."
        assert in_words(again, SNCR, advice=False) == fact


def test_a_message_parts_what_is_so_from_what_to_do():
    message = Message("By ", named("ccm_sncr"), ", ", marked("[[nsr]] is a guess.", "Give [[nsr]]."))
    assert (message.fact, message.to_do) == ("By ccm_sncr, nsr is a guess.", "Give nsr.")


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
        (True, "-", "yes"),
    ],
)
def test_a_value_with_its_unit(value, unit, expected):
    assert with_unit(value, unit) == expected
