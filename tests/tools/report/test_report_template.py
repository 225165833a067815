"""A firm's template: what is taken from it, and what is refused."""

import io
import re
import zipfile

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Inches, Mm, Pt
from PIL import Image

import noxcost
import word_rules
from noxcost_tools import analyze, write_report
from support import COAL, ROOT, cli

EXAMPLES = ROOT / "docs" / "examples"
ROMAN = f"""<w:abstractNum {nsdecls("w")} w:abstractNumId="50">
<w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="upperRoman"/><w:lvlText w:val="%1."/></w:lvl>
<w:lvl w:ilvl="1"><w:start w:val="1"/><w:numFmt w:val="lowerLetter"/><w:lvlText w:val="%1(%2)"/></w:lvl>
</w:abstractNum>"""
OWN_OPTION = """
import click
from noxcost import hookimpl, toolkit

own = click.option("--template")
def say(format_name, output_path, template=None):
    page = toolkit.Page(f"Given {template}", [])
    toolkit.emit(toolkit.Output(lambda: page, dict, list), format_name, output_path)

@hookimpl
def noxcost_register_commands(register):
    register(click.command("above")(own(toolkit.output_options(lambda **given: say(**given)))))
    register(click.command("below")(toolkit.output_options(own(lambda **given: say(**given)))))
    plain = lambda format_name, output_path: say(format_name, output_path)
    register(click.command("plain")(toolkit.output_options(plain)))
"""


def picture(colour):
    file = io.BytesIO()
    Image.new("RGB", (60, 20), colour).save(file, "png")
    return file


def firm(change=lambda document: None):
    """A4 with wide margins, a logo, and a cover section whose header the next one inherits."""
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height, page.left_margin, page.right_margin = Mm(210), Mm(297), Mm(40), Mm(35)
    page.header.paragraphs[0].add_run("Example Engineering").add_picture(picture("red"))
    page.footer.paragraphs[0].text = "Privileged"
    document.styles["Normal"].font.name, document.styles["Heading 1"].font.size = "Garamond", Pt(21)
    document.core_properties.keywords = "OLD CLIENT"
    document.add_comment(document.add_paragraph("OLD CLIENT").runs, "OLD CLIENT")
    document.add_picture(picture("blue"))
    document.add_section()
    change(document)
    document.save(file := io.BytesIO())
    return file.getvalue()


def rezipped(content, change):
    with zipfile.ZipFile(io.BytesIO(content)) as source:
        parts = {name: source.read(name) for name in source.namelist()}
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target:
        for name, part in (parts | change(parts)).items():
            target.writestr(name, part)
    return file.getvalue()


def replaced(name, old, new):
    return rezipped(firm(), lambda parts: {name: parts[name].replace(old, new)})


@pytest.fixture(scope="module")
def filed(tmp_path_factory):
    analysis, path = analyze(EXAMPLES / "ridge_station.toml", include="study"), tmp_path_factory.mktemp("w") / "x.docx"

    def written(template):
        write_report(analysis, path, template=template)
        word_rules.check(path.read_bytes())
        return docx.Document(path)

    return written


def entries(document):
    return ["".join(link.xpath(".//w:t/text()")) for link in document.element.xpath(".//w:hyperlink")]


def test_it_takes_the_styles_page_header_and_footer_and_none_of_the_text(filed):
    document = filed(firm())
    [page] = document.sections
    assert (round(page.page_width.mm), round(page.left_margin.mm)) == (210, 40)
    assert (page.header.paragraphs[0].text, page.footer.paragraphs[0].text) == ("Example Engineering", "Privileged")
    assert (document.styles["Normal"].font.name, document.styles["Heading 1"].font.size) == ("Garamond", Pt(21))
    assert document.styles["Table Text"].font.name is None  # and so the firm's
    blobs = [part.blob for part in document.part.package.iter_parts()]
    assert picture("red").getvalue() in blobs
    assert not any(b"OLD CLIENT" in blob or blob == picture("blue").getvalue() for blob in blobs)
    widths = [sum(column.width for column in table.columns) for table in document.tables]
    assert max(widths) == pytest.approx(Mm(135), rel=0.002)
    assert [shape.width for shape in document.inline_shapes] == pytest.approx([Mm(135)] * 2, rel=0.002)


def test_the_firms_own_numbering_is_used_once_and_the_contents_follow_it(filed):
    def number(document):
        lists = document.part.numbering_part.element
        lists.insert(0, parse_xml(ROMAN))
        assert lists.add_num(50).numId == 10
        for level in (0, 1):
            place = document.styles[f"Heading {level + 1}"].element.get_or_add_pPr().get_or_add_numPr()
            place.get_or_add_ilvl().val, place.get_or_add_numId().val = level, 10

    document = filed(firm(number))
    assert document.styles["Heading 1"].element.pPr.numPr.numId.val == 10
    assert next(each.text for each in document.paragraphs if each.style.name == "Heading 1") == "Summary"
    assert {"I. Summary", "IV(b) Unit 2", "Appendix A. The study"} <= set(entries(document))


def test_a_dotx_and_a_style_id_of_another_language(filed):
    filed(replaced("[Content_Types].xml", b"document.main", b"template.main"))
    document = filed(replaced("word/styles.xml", b'"Heading1"', b'"berschrift1"'))
    assert {each.style.style_id for each in document.paragraphs if each.style.name == "Heading 1"} == {"berschrift1"}


def test_a_template_with_nothing_in_it_gains_every_style(filed):
    def bare(parts):
        links = re.sub(rb"<Relationship [^>]*>", b"", parts["word/_rels/document.xml.rels"])
        body = f"<w:document {nsdecls('w')}><w:body><w:p/></w:body></w:document>"
        return {"word/_rels/document.xml.rels": links, "word/document.xml": body}

    document = filed(rezipped(firm(), bare))
    assert entries(document)[0] == "1. Summary"
    assert document.sections[0].page_width == Inches(8.5)


def cramped(document):
    document.sections[-1].left_margin = Inches(5)


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: b"", "is damaged"),
        (lambda: firm()[:9000], "is damaged"),
        (lambda: replaced("word/header1.xml", b"</w:hdr>", b""), "is damaged"),
        (lambda: replaced("word/styles.xml", b"<w:styles ", b"<!DOCTYPE x><w:styles "), "is damaged"),
        (lambda: replaced("[Content_Types].xml", b"wordprocessingml.document", b"spreadsheetml.sheet"), "not a Word"),
        (lambda: replaced("[Content_Types].xml", b"document.main", b"document.macroEnabled.main"), "has macros"),
        (lambda: rezipped(firm(), lambda _: {"word/vbaProject.bin": b"x"}), "has macros"),
        (lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "old .doc"),
        (lambda: rezipped(firm(), lambda _: {"word/big.xml": bytes(30_000_000)}), "too large"),
        (lambda: firm(cramped), "under 3 inches"),
    ],
)
def test_an_unusable_one_is_refused_and_the_old_report_is_spared(make, said, tmp_path):
    template, report = tmp_path / "firm.docx", tmp_path / "report.docx"
    template.write_bytes(make())
    report.write_bytes(b"old")
    done = cli("list", "--template", template, "-o", report)
    assert (done.exit_code, report.read_bytes(), len(list(tmp_path.iterdir()))) == (2, b"old", 2)
    assert said in done.stderr
    assert str(template) in done.stderr


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("list --template firm.docx", "Write docx with -o"),
        ("list --template firm.docx -o x.html", "Write docx with -o"),
        ("init --template firm.docx -o x.toml", "Write docx with -o"),
        ("fleet none.csv --template firm.docx -o x.parquet", "Write docx with -o"),
        ("list --template firm.docx -o ./firm.docx", "an input of this command"),
        ("list --template absent.docx -o x.docx", "absent.docx cannot be read"),
    ],
)
def test_misuse_is_refused(arguments, said, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "firm.docx").write_bytes(content := firm())
    done = cli(*arguments.split())
    assert (done.exit_code, [each.read_bytes() for each in tmp_path.iterdir()]) == (2, [content])
    assert said in done.stderr


def test_write_report_refuses_the_same(subjects, tmp_path):
    (template := tmp_path / "firm.docx").write_bytes(content := firm())
    for path, given, said in [
        (template, template, "that is the template"),
        (tmp_path / "x.html", content, "for a Word report"),
        (tmp_path / "x.docx", 3, "not int"),
    ]:
        with pytest.raises(noxcost.InputError, match=said):
            write_report(subjects["diff"], path, template=given)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [content]


@pytest.mark.parametrize(
    "arguments",
    [
        ["analyze", EXAMPLES / "mill.toml"],
        ["run", EXAMPLES / "vendor_price.toml", "-m", "factored"],
        ["diff", COAL, "ccm_sncr", "ipm_sncr_2017"],
        ["reconcile", EXAMPLES / "application.toml", EXAMPLES / "review.toml", "-m", "ccm_scr"],
        ["review", EXAMPLES / "submitted_table.csv", EXAMPLES / "review.toml", "-m", "ccm_scr"],
        ["sensitivity", COAL, "-m", "ccm_sncr"],
        ["fleet", EXAMPLES / "fleet.csv"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_each_command_takes_it_and_speaks_to_the_agency(arguments, tmp_path):
    (tmp_path / "firm.docx").write_bytes(firm())
    done = cli(*arguments, "--template", tmp_path / "firm.docx", "-o", tmp_path / "x.docx")
    assert done.exit_code == 0, done.stderr
    word_rules.check((tmp_path / "x.docx").read_bytes())
    document = docx.Document(tmp_path / "x.docx")
    assert document.sections[0].footer.paragraphs[0].text == "Privileged"
    body = ""
    for paragraph in document.element.xpath(".//w:p"):
        if paragraph.xpath("w:pPr/w:numPr and w:pPr/w:pStyle/@w:val='Heading1'"):  # the first appendix
            break
        body += paragraph.text + "\n"
    if arguments[0] != "fleet":  # which is for the preparer
        assert (
            re.findall(r".*(?:[a-z]_[a-z]| --[a-z]|`|\b(?:Give|Check|Set|Add|Try|Use) |worth checking).*", body) == []
        )
    if arguments[0] == "run":
        assert "Capital, line by line" in body
        assert "Purchased equipment cost" in body


@pytest.mark.filterwarnings("error")
def test_a_third_partys_command_gets_it_unless_it_has_its_own(tmp_path):
    (plugin := tmp_path / "theirs.py").write_text(OWN_OPTION, encoding="utf-8")
    (tmp_path / "firm.docx").write_bytes(firm())
    for command in ("above", "below"):
        assert "Given mine" in cli("--plugin", plugin, command, "--template", "mine").stdout
        assert cli("--plugin", plugin, command, "--help").stdout.count("--template") == 1
    cli("--plugin", plugin, "plain", "--template", tmp_path / "firm.docx", "-o", tmp_path / "x.docx")
    assert docx.Document(tmp_path / "x.docx").sections[0].footer.paragraphs[0].text == "Privileged"
