"""The typeset mathematics, read back as a person would read it, must give the result's values."""

import math
import re
from xml.etree import ElementTree

import pytest

import noxcost
from noxcost_tools._formats.report.equations import Writer
from noxcost_tools._formats.report.word.maths import lines
from noxcost_tools._formats.report.word.ooxml import elements
from support import COAL, GAS, INDUSTRIAL

SPELLINGS = {"\u2212": "-", "\xd7": "*", "\xf7": "/", "=": "==", "\u2260": "!=", "\u2264": "<=", "\u2265": ">="}
SPELLINGS |= {"is one of": "in", "^": "**"}
FUNCTIONS = {"ln": math.log, "exp": math.exp, "sqrt": math.sqrt, "abs": abs, "min": min, "max": max}
FUNCTIONS |= {"round": lambda step: lambda x: noxcost.round_to(step, x), "yes": True, "no": False}
FUNCTIONS |= {"roundup": lambda step: lambda x: noxcost.round_up_to(step, x)}


def python(element):
    """A row groups nothing, since it cannot be seen: only brackets, bars and raised text do."""
    if element.tag == "mtable":
        [taken] = element.findall("mtr[@class='taken']")
        case = python(taken)
        value, condition = (
            (case.removesuffix("otherwise"), "True") if case.endswith("otherwise") else case.rsplit(" if ", 1)
        )
        return f"(({value}) if ({condition}) else None)"
    parts = [python(child) for child in element]
    match element.tag:
        case "mn":
            return element.text.replace(",", "")
        case "mi":
            return f"read({element.text!r})" if element.text else ""
        case "mo" | "mtext":
            return "" if element.get("class") == "mark" else SPELLINGS.get(element.text, element.text)
        case "mfrac":
            return f"(({parts[0]}) / ({parts[1]}))"
        case "msqrt":
            return f"read('sqrt')({parts[0]})"
        case "msup":
            return f"{parts[0]} ** ({parts[1]})"
        case "msub":
            return parts[0] if parts[1].endswith("$") else f"{parts[0]}({parts[1]})"
    return " ".join(filter(None, parts))


def right_side(markup, result, names):
    source = python(ElementTree.fromstring(markup)).partition("== ")[2]
    source = re.sub(r"read(\('\w+'\)) is given", r"given\1", source)
    return eval(source, {"read": lambda name: names.get(name, name), "given": result.given.__contains__})


def in_word(markup, width_chars=60):
    """The element of each line of Word's equation."""
    return [elements(line.markup)[0] for line in lines(markup, width_chars)]


def as_word_sets_it(markup, result):
    """The same from Word's equation, its lines read one after another."""

    def source(text):
        text = re.sub(r"(\w+) is given", lambda key: "yes" if key[1] in result.given else "no", text)
        for sign, meant in SPELLINGS.items():
            text = text.replace(sign, meant)
        text = re.sub(r"(?<=\d),(?=\d{3})", "", text.replace("\u221a", "sqrt"))
        return re.sub(r"\b(?!(?:and|or|not|in)\b)[A-Za-z]\w*", lambda name: f"read({name[0]!r})", text)

    def read(element):
        parts = [read(child) for child in element]
        match element.tag.rpartition("}")[2]:
            case "t":
                return source(element.text)
            case "f":
                return "(({}) / ({}))".format(*parts)
            case "rad":
                return f"read('sqrt')({parts[-1]})"
            case "sSup":
                return "{} ** ({})".format(*parts)
            case "sSub":
                return parts[0] if parts[1].endswith("$") else "{}({})".format(*parts)
        return "".join(parts)

    return eval(
        "".join(map(read, in_word(markup))).removeprefix(" == "), {"read": lambda name: FUNCTIONS.get(name, name)}
    )


def check(result):
    figures = {**result.inputs, **result.values}
    names = {key: value.value for name, value in figures.items() for key in (name, value.symbol)} | FUNCTIONS
    writer, checked = Writer(result, use_symbols=True), 0
    for name, value in figures.items():
        equation = writer.equation(name)
        if value.origin == "given" or equation.remark:
            continue
        is_number = not isinstance(value.value, str | bool)
        expected = pytest.approx(value.value, rel=1e-9) if is_number else value.value
        assert right_side(equation.formula, result, names) == expected, name
        if equation.with_numbers:  # shown to seven digits
            expected = pytest.approx(value.value, rel=1e-5) if is_number else value.value
            assert right_side(equation.with_numbers, result, FUNCTIONS) == expected, name
            assert as_word_sets_it(equation.with_numbers, result) == expected, name
        checked += 1
    return checked


@pytest.mark.parametrize("path", [COAL, GAS, INDUSTRIAL], ids=lambda path: path.stem)
def test_every_equation_of_the_built_in_methods(path):
    case = noxcost.load_case(path)
    for result in noxcost.compare(case.unit, case.scenario, as_published=True).results:
        assert check(result) >= len(result.values)


def test_signs_powers_logic_and_a_branch_that_would_fail(subjects):
    assert {"brackets", "logic", "guarded"} <= subjects["awkward"].values.keys()
    assert check(subjects["awkward"]) >= len(subjects["awkward"].values) - 2


def test_a_number_of_another_year_says_so(subjects):
    equation = Writer(subjects["compare"].results[1], use_symbols=True).equation("total_equipment_usd")
    assert "<mn>3,289,000</mn></mrow><mtext>2009\xa0$</mtext>" in equation.with_numbers


def test_a_long_table_shows_the_entry_that_applies(subjects):
    formula = Writer(subjects["compare"].results[0], use_symbols=True).equation("cost_index_value").formula
    assert "<mn>607.5</mn>" in formula
    assert "<mn>603.1</mn>" not in formula


def test_word_sets_each_case_on_a_line_and_ticks_the_one_that_applies(subjects):
    formula = Writer(subjects["compare"].results[0], use_symbols=False).equation("stored_concentration_pct").formula
    shown = [" ".join("".join(line.itertext()).split()) for line in in_word(formula, 80)]
    cases = ["50 if reagent = urea \u2713", "ammonia_concentration_pct if reagent = ammonia"]
    assert shown == ["stored_concentration_pct =", *cases]
