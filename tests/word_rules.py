"""The rules of WordprocessingML (ECMA-376) that Word holds a file to, and LibreOffice does not."""

import io
import posixpath
import re
import zipfile

from lxml import etree

W = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
NAMESPACES = {
    "w": W,
    "m": "http://schemas.openxmlformats.org/officeDocument/2006/math",
    "r": "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    "wp": "http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing",
}
# Each element's children in the schema's order. A star marks one that may repeat, and a bar a choice.
ORDER = {
    "pPr": """pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers pBdr shd tabs
        suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE autoSpaceDN bidi adjustRightInd
        snapToGrid spacing ind contextualSpacing mirrorIndents suppressOverlap jc textDirection textAlignment
        textboxTightWrap outlineLvl divId cnfStyle rPr sectPr pPrChange""",
    "rPr": """rStyle rFonts b bCs i iCs caps smallCaps strike dstrike outline shadow emboss imprint noProof snapToGrid
        vanish webHidden color spacing w kern position sz szCs highlight u effect bdr shd fitText vertAlign rtl cs em
        lang eastAsianLayout specVanish oMath""",
    "tblPr": """tblStyle tblpPr tblOverlap bidiVisual tblStyleRowBandSize tblStyleColBandSize tblW jc tblCellSpacing
        tblInd tblBorders shd tblLayout tblCellMar tblLook tblCaption tblDescription""",
    "trPr": "cnfStyle divId gridBefore gridAfter wBefore wAfter cantSplit trHeight tblHeader tblCellSpacing jc hidden",
    "tcPr": "cnfStyle tcW gridSpan hMerge vMerge tcBorders shd noWrap tcMar textDirection tcFitText vAlign hideMark",
    "sectPr": """headerReference|footerReference* footnotePr endnotePr type pgSz pgMar paperSrc pgBorders lnNumType
        pgNumType cols formProt vAlign noEndnote titlePg textDirection bidi rtlGutter docGrid printerSettings""",
    "settings": """view zoom mirrorMargins proofState defaultTabStop evenAndOddHeaders characterSpacingControl
        savePreviewPicture updateFields hdrShapeDefaults footnotePr endnotePr compat docVars rsids themeFontLang
        clrSchemeMapping doNotAutoCompressPictures shapeDefaults decimalSymbol listSeparator""",
    "style": """name aliases basedOn next link autoRedefine hidden uiPriority semiHidden unhideWhenUsed qFormat locked
        rsid pPr rPr tblPr trPr tcPr tblStylePr*""",
    "styles": "docDefaults latentStyles style*",
    "numbering": "numPicBullet* abstractNum* num* numIdMacAtCleanup",
    "abstractNum": "nsid multiLevelType tmpl name styleLink numStyleLink lvl*",
    "lvl": "start numFmt lvlRestart pStyle isLgl suff lvlText lvlPicBulletId legacy lvlJc pPr rPr",
    "numPr": "ilvl numId",
    "tblBorders": "top left bottom right insideH insideV",
    "tblCellMar": "top left bottom right",
    "body": "p|tbl|sdt* sectPr",
    "tbl": "tblPr tblGrid tr*",
    "tr": "trPr tc*",
    "tc": "tcPr p*",
    "p": "pPr r|hyperlink|fldSimple|bookmarkStart|bookmarkEnd*",
    "r": "rPr t|tab|br|drawing|fldChar|instrText*",
}
MATH_CHILDREN = {"f": ["num", "den"], "sSup": ["e", "sup"], "sSub": ["e", "sub"], "rad": ["radPr", "deg", "e"]}


def name(element):
    return etree.QName(element).localname


def check(content):
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        names = package.namelist()
        # Parsing fails on any character that XML does not allow.
        parts = {each: etree.fromstring(package.read(each)) for each in names if each.endswith((".xml", ".rels"))}

    def found(path):
        return [each for root in parts.values() for each in root.xpath(path, namespaces=NAMESPACES)]

    assert len(names) == len(set(names))
    check_links(parts, names)
    for element in found("//w:*"):
        if name(element) in ORDER:
            check_order(element)
    for element in found("//m:f | //m:sSup | //m:sSub | //m:rad"):
        assert [name(child) for child in element] == MATH_CHILDREN[name(element)]
    for path in ("//w:bookmarkStart/@w:id", "//w:bookmarkStart/@w:name", "//wp:docPr/@id", "//w:style/@w:styleId"):
        assert len(found(path)) == len(set(found(path))), path
    assert found("//w:bookmarkStart/@w:id") == found("//w:bookmarkEnd/@w:id")
    assert all(re.fullmatch(r"\w{1,40}", each) for each in found("//w:bookmarkStart/@w:name"))
    assert set(found("//w:hyperlink/@w:anchor")) <= set(found("//w:bookmarkStart/@w:name"))
    assert set(found("//w:pStyle/@w:val | //w:tblStyle/@w:val | //w:basedOn/@w:val")) <= set(found("//@w:styleId"))
    assert set(found("//w:numPr/w:numId/@w:val")) <= {"0", *found("//w:num/@w:numId")}
    assert re.fullmatch("(beginseparateend)*", "".join(found("//w:fldChar/@w:fldCharType")))
    assert found("//w:body//wp:docPr[not(normalize-space(@descr))]") == []
    assert found("//w:tc[not(w:p)] | //w:tbl[not(w:tr)] | //w:tbl[following-sibling::*[1][not(self::w:p)]]") == []
    assert found("//w:tr[count(w:tc) != count(../w:tblGrid/*)] | //w:zoom[not(@w:percent)]") == []
    assert found("//w:pgMar[count(@*) != 7]") == []
    assert all(re.fullmatch(r"-?\d+", each) for each in found("//@w:w | //@w:pos | //w:sz/@w:val | //w:ind/@*"))


def check_order(element):
    slots = ORDER[name(element)].split()
    places = {each: place for place, slot in enumerate(slots) for each in slot.rstrip("*").split("|")}
    children = [name(child) for child in element.iterchildren(f"{{{W}}}*")]
    order = [places[child] for child in children]
    assert order == sorted(order), (name(element), children)
    assert all(order.count(place) == 1 for place in set(order) if "*" not in slots[place]), (name(element), children)


def check_links(parts, names):
    types = parts["[Content_Types].xml"]
    assert {each.lstrip("/") for each in types.xpath("*/@PartName")} <= set(names)
    for part, root in parts.items():
        folder, file = posixpath.split(part)
        links = parts.get(posixpath.join(folder, "_rels", f"{file}.rels"), [])
        assert set(root.xpath("//@r:*", namespaces=NAMESPACES)) <= {link.get("Id") for link in links}, part
        for link in links:
            assert link.get("TargetMode") or posixpath.normpath(posixpath.join(folder, link.get("Target"))) in names
