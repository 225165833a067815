import html
import io
import itertools
import re
import shutil
import subprocess
import sys
import zipfile

import docx
import pytest
from docx.shared import Inches

import noxcost
import word_rules
from noxcost.toolkit import Heading, Items, Lines, Output, Page, Paragraph, Table, output_of
from noxcost_tools import analyze, sensitivity, write_report
from noxcost_tools._formats.report import render_docx, render_html
from support import COAL, ROOT, UNIT, cli, flat

NAMES = ["run", "compare", "diff", "awkward"]


def opened(content):
    return docx.Document(io.BytesIO(content))


def text_of(element):
    return "".join(each.text or "" for each in element.iter("{*}t"))


def paragraphs(document, style_id):
    return [text_of(each) for each in document.element.xpath(f".//w:p[w:pPr/w:pStyle/@w:val='{style_id}']")]


def in_html(report, pattern):
    return [html.unescape(each) for each in re.findall(pattern, report)]


@pytest.fixture(scope="module")
def files(subjects):
    return {name: render_docx(output_of(subjects[name])) for name in NAMES}


@pytest.mark.parametrize("name", NAMES)
def test_it_says_what_the_html_report_says(files, reports, name):
    document, report = opened(files[name]), reports[name]
    assert paragraphs(document, "Heading1") == in_html(report, r"<h2>(?:\d+|Appendix .)\. (.*?)</h2>")
    assert paragraphs(document, "TOC1") == in_html(report, "<h2>(.*?)</h2>")
    assert paragraphs(document, "Caption") == in_html(report, 'class="caption">(.*?)</')
    assert paragraphs(document, "EquationTitle") == [
        "".join(pair)
        for pair in zip(*(in_html(report, each) for each in ('"head"><span>(.*?)<', "</span><b>(.*?)<")), strict=True)
    ]
    cells = document.element.xpath(".//w:tc[w:p/w:pPr/w:pStyle[contains(@w:val, 'Table')]]")
    assert [text_of(cell) for cell in cells] == in_html(report, "<t[dh] .*?>(.*?)</t[dh]>")
    whole = text_of(document.element)
    assert [each for each in in_html(report, "<(?:li|p)>(.*?)</") if each not in whole] == []


@pytest.mark.parametrize("name", NAMES)
def test_it_keeps_the_rules_of_the_format(files, name):
    word_rules.check(files[name])


def test_equations_are_words_own(files, reports):
    body = opened(files["run"]).element
    assert len(body.xpath(".//m:oMath")) >= reports["run"].count("<math") > 0
    assert len(body.xpath(".//m:f")) == reports["run"].count("<mfrac>")


def test_a_filing_opens_with_its_title_block_its_summary_and_then_linked_contents(tmp_path):
    analysis = analyze(ROOT / "docs" / "examples" / "mill.toml", include="study")
    for name in ("x.docx", "x.html"):
        write_report(analysis, tmp_path / name)
    word_rules.check((tmp_path / "x.docx").read_bytes())
    document, report = docx.Document(tmp_path / "x.docx"), (tmp_path / "x.html").read_text(encoding="utf-8")
    body = document.element
    styles = [style for style, _ in itertools.groupby(body.xpath(".//w:pStyle/@w:val"))]
    assert styles[:3] == ["Title", "TitleBlock", "Heading1"]
    assert styles[: styles.index("TOCHeading")].count("Heading1") == 1
    assert (
        report.index('<dl class="title-block"')
        < report.index("1. Summary")
        < report.index("<nav")
        < report.index("<h2>2.")
    )
    assert body.xpath(".//w:instrText/text()") == [r' TOC \o "1-2" \h \z \u ']
    links = body.xpath(".//w:hyperlink")
    assert [text_of(link) for link in links] == in_html(report, '<a href="#.*?>(.*?)</a>')
    assert {"1. Summary", "5.1 Bark boiler", "Appendix A. The study"} <= {text_of(link) for link in links}
    for link in links:
        [heading] = body.xpath(f".//w:p[w:bookmarkStart/@w:name='{link.anchor}']")
        assert text_of(link).endswith(f" {text_of(heading)}")
    assert set(in_html(report, '<a href="#(.*?)"')) <= set(in_html(report, ' id="(.*?)"'))
    list_id = document.styles["Heading 1"].element.pPr.numPr.numId.val
    lists = document.part.numbering_part.element
    formats = f"w:abstractNum[@w:abstractNumId=../w:num[@w:numId={list_id}]/*/@w:val]//w:lvlText/@w:val"
    assert lists.xpath(formats) == ["%1.", "%1.%2"]


@pytest.mark.parametrize("sections", [4, 5])
def test_numbers_and_contents_start_at_five_sections(sections):
    output = Output(lambda: Page("A", [Heading("Part"), Paragraph("Text.")] * sections), dict, list)
    document, is_long = opened(render_docx(output)), sections == 5
    assert (document.styles["Heading 1"].element.pPr.numPr is not None) == is_long
    assert len(document.element.xpath(".//w:hyperlink")) == render_html(output).count('href="#') == 5 * is_long


def test_a_short_table_is_narrow_and_whole_and_only_a_row_taller_than_a_page_may_split():
    short = Table(["Line", "$"], [["Catalyst, ft3 at 3 % O2", "1,000"]] * 12, "lr")
    long = Table(["Note"], [["Brief"]] * 60 + [["word " * 2000]], "l")
    narrow, tall = opened(render_docx(Output(lambda: Page("A", [short, long]), dict, list))).tables
    assert sum(column.width for column in narrow.columns) < Inches(3.5)
    kept = [[row.cells[0].paragraphs[0].paragraph_format.keep_with_next for row in t.rows] for t in (narrow, tall)]
    assert (kept[0], kept[1][:3]) == ([True] * 12 + [None], [True, True, None])
    assert [bool(row._tr.xpath(".//w:cantSplit")) for row in tall.rows] == [True] * 61 + [False]
    runs = narrow.cell(1, 0).paragraphs[0].runs
    assert [(run.text, run.font.superscript) for run in runs[1::2]] == [("3", True), ("2", False)]


def test_the_answer_comes_first(files, subjects):
    rows = [[cell.text for cell in row.cells] for row in opened(files["compare"]).tables[0].rows]
    scr = subjects["compare"].results[-1]
    of_scr = {row[0]: row[-1] for row in rows}
    assert (of_scr["Method"], of_scr["Capital, $"]) == ("EPA Control Cost Manual, SCR", f"{scr.capital_usd:,.0f}")
    assert of_scr["Cost, $/ton"] == f"{scr.cost_usd_per_ton:,.0f}"


def test_tables_repeat_their_header_keep_rows_whole_and_fit_the_page(files, reports):
    document = opened(files["compare"])
    body = document.element
    headed = reports["compare"].count("<thead>")
    assert len(body.xpath(".//w:tr[1]/w:trPr/w:tblHeader")) == len(body.xpath(".//w:tblHeader")) == headed > 0
    assert body.xpath(".//w:tr[not(w:trPr/w:cantSplit)]") == []
    widths = [sum(column.width for column in table.columns) for table in document.tables]
    assert max(widths) == pytest.approx(Inches(6.5), rel=0.002)
    alignments = [cell.paragraphs[0].alignment for cell in document.tables[0].rows[1].cells]
    assert alignments == [None, *[docx.enum.text.WD_ALIGN_PARAGRAPH.RIGHT] * 4]


def test_each_chart_has_a_number_and_alt_text(files, reports):
    body = opened(files["compare"]).element
    assert body.xpath(".//wp:docPr/@descr") == in_html(reports["compare"], 'role="img" aria-label="(.*?)"')
    assert body.xpath(".//w:fldSimple[contains(@w:instr, 'SEQ Figure')]//w:t/text()") == list("123456")


def test_the_page_and_the_properties(files):
    document = opened(files["compare"])
    [page] = document.sections
    assert (page.page_width, page.page_height) == (Inches(8.5), Inches(11))
    assert page.footer.part.element.xpath(".//w:fldSimple/@w:instr") == [" PAGE ", " NUMPAGES "]
    properties = document.core_properties
    assert properties.title == "812 MW sub-bituminous unit: cost of NOx control"
    assert (properties.author, properties.created) == (f"noxcost {noxcost.__version__}", None)
    assert document.settings.element.xpath(".//w:compatSetting[@w:name='compatibilityMode']/@w:val") == ["15"]


def test_a_strangers_page_keeps_its_text_as_typed(hostile):
    typed = f"{hostile} ccm_scr \x00\x0b\ud800\uffff \u7535\u5382 " + "long" * 80
    shown = f"{hostile} ccm_scr \\x00\\x0b\\ud800\\uffff \u7535\u5382 " + "long" * 80
    table = Table([typed, ""], [[typed, "1"], ["short row"]], "lr")
    page = Page(typed, [Paragraph(typed), Heading(typed), Items([typed]), Lines([typed]), table, Table([], [], "")])
    word_rules.check(content := render_docx(Output(lambda: page, dict, list)))
    document = opened(content)
    assert [each.text for each in document.paragraphs if each.text] == [shown] * 5
    assert [cell.text for cell in document.tables[0].column_cells(0)] == [shown, shown, "short row"]
    assert document.core_properties.title == shown[:255]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["list"], "ccm_scr"),
        (["explain", COAL, "-m", "ccm_scr"], "cost_usd_per_ton"),
        (["sensitivity", COAL, "-m", "ccm_scr"], "Inlet NOx rate, lb/MMBtu"),
        (["breakeven", COAL, "-m", "ccm_scr", "--vary", "interest_rate_pct", "--target", 7000], "Interest rate (%)"),
        (["fleet", ROOT / "docs" / "examples" / "fleet.csv"], "EPA Control Cost Manual, SCR"),
    ],
    ids=lambda each: each[0] if isinstance(each, list) else "",
)
def test_every_command_writes_it(arguments, expected, tmp_path):
    done = cli(*arguments, "-o", tmp_path / "out.docx")
    assert done.exit_code == 0, done.stderr
    assert expected in text_of(docx.Document(tmp_path / "out.docx").element)


def test_write_report_goes_by_the_extension_and_gives_the_same_bytes(files, subjects, tmp_path):
    write_report(subjects["diff"], tmp_path / "REPORT.DOCX")
    assert (tmp_path / "REPORT.DOCX").read_bytes() == files["diff"]
    assert {each.date_time[0] for each in zipfile.ZipFile(tmp_path / "REPORT.DOCX").infolist()} == {1980}


def test_write_report_takes_a_tools_answer(tmp_path):
    write_report(sensitivity("ccm_sncr", UNIT), tmp_path / "tornado.docx")
    assert "Figure 1. What moves cost per ton" in paragraphs(docx.Document(tmp_path / "tornado.docx"), "Caption")


def test_a_missing_extra_names_its_fix(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "docx", None)
    done = cli("compare", COAL, "-o", tmp_path / "report.docx")
    assert (done.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert '".[report]"' in done.stderr


@pytest.mark.skipif(not (shutil.which("soffice") and shutil.which("pdftotext")), reason="needs LibreOffice and Poppler")
def test_libreoffice_puts_the_answer_on_the_first_page(files, subjects, tmp_path):
    (tmp_path / "run.docx").write_bytes(files["run"])
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    options = {"cwd": tmp_path, "check": True, "capture_output": True, "timeout": 180}
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", "run.docx"], **options)
    first = flat(subprocess.run(["pdftotext", "-l", "1", "run.pdf", "-"], **options).stdout.decode())
    assert f"${subjects['run'].cost_usd_per_ton:,.0f}/ton" in first
    assert re.search(r"Page 1 of \d\d", first)
