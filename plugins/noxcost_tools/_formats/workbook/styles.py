"""Fonts, colours and number formats."""

from typing import Any

from noxcost_tools._formats.workbook.checks import ERROR, RANK_AGAIN, REFUSED, WARNING
from noxcost_tools._formats.workbook.lines import NOT_USED

NAVY, BLUE, GREY, RULE = "#1F3864", "#0072B2", "#595959", "#D9D9D9"
# A font that belongs to a scheme is shown by Office in the theme's typeface, whatever its name.
FONT: dict[str, Any] = {"font_name": "Arial", "font_size": 10, "font_scheme": "none"}
BASE = FONT | {"valign": "top", "text_wrap": True}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"font_size": 15, "bold": True, "font_color": NAVY, "valign": "vcenter"},
    "heading": {"bold": True, "font_color": NAVY, "bottom": 1, "bottom_color": NAVY},
    "header": {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY},
    "banner": {"bold": True, "font_color": NAVY, "bg_color": "#E8EEF7", "valign": "vcenter", "indent": 1},
    "line": {"bottom": 1, "bottom_color": RULE},
    "shaded": {"bg_color": "#F2F2F2"},
    "entry": {"font_color": "#0000FF", "bg_color": "#FFF9DB", "border": 1, "border_color": "#BFBFBF"},
    "kept": {"font_color": GREY, "border": 1, "border_color": "#BFBFBF"},
    "untraced": {"bold": True, "font_color": "#7F3F00", "bg_color": "#FFD9A8"},
    "small": {"font_size": 9},
    "muted": {"font_color": GREY},
    "bold": {"bold": True},
    "right": {"align": "right"},
    "left": {"align": "left"},
    "inset": {"align": "left", "indent": 1},
    "unwrapped": {"text_wrap": False},
    "varying": {},  # leave room for the longest text that the formula can give
}

_ALARM = {"font_color": "#FFFFFF", "bg_color": "#C00000", "bold": True}
_IDLE = {"font_color": "#8C8C8C", "italic": True}
# By a word of a cell's style: conditions and their looks. {cell} is the cell, {use} its row's cell under Use.
CONDITIONAL: dict[str, list[tuple[str, dict[str, Any]]]] = {
    "alarm": [(f'ISNUMBER(FIND("{words}",{{cell}}))', _ALARM) for words in (REFUSED, RANK_AGAIN)],
    "problem": [('{cell}<>"-"', {"font_color": "#C00000", "bold": True})],
    "verdict": [(f'{{cell}}="{ERROR}"', _ALARM), (f'{{cell}}="{WARNING}"', {"bg_color": "#FFE699", "bold": True})],
    "fades": [(f'{{use}}="{NOT_USED}"', _IDLE)],
    "hides": [(f'{{use}}="{NOT_USED}"', _IDLE | {"num_format": '"-";"-";"-";"-"'})],
}

WHOLE = "#,##0"
# No format has a condition of its own, such as [>=10000]: those can drop a minus sign. A cell whose digits depend on
# its size gets conditional formats instead. An entry cell stays General, so that typing 2.5% visibly changes it.
AS_TYPED, FITTED, DOLLAR_ENTRY = "as typed", "fitted", "dollar entry"
_BY_SIZE = {
    DOLLAR_ENTRY: ((10_000, WHOLE),),
    AS_TYPED: ((10_000, WHOLE), (0, "General")),
    FITTED: ((10_000, WHOLE), (10, "#,##0.00"), (0, "0.0000")),
}


def format_code(number_format: str, value: Any) -> str:
    """The format of the cell itself, for the value that it is written with."""
    if number_format in ("", DOLLAR_ENTRY):
        return "General"
    if number_format not in _BY_SIZE:
        return number_format
    size = abs(value) if isinstance(value, int | float) else 0
    for least, code in _BY_SIZE[number_format]:
        if size >= least:
            return code
    return "General"


def conditions(style: str, number_format: str) -> list[tuple[str, dict[str, Any]]]:
    """A cell's conditional formats. LibreOffice applies only the first that holds."""
    by_word = [each for word in style.split() for each in CONDITIONAL.get(word, ())]
    by_size = [(f"ABS({{cell}})>={least}", {"num_format": code}) for least, code in _BY_SIZE.get(number_format, ())]
    return by_word + by_size


def entry_format(unit: str) -> str:
    return DOLLAR_ENTRY if unit in ("$", "$/yr") else ""


def number_format(unit: str, value: Any, is_input: bool = False) -> str:
    """As many digits as the unit deserves, whatever size the value comes to have."""
    unit = unit.partition(" (")[0]
    if isinstance(value, bool):
        return '"TRUE";"TRUE";"FALSE"'  # LibreOffice would show 1 and 0
    if unit == "year":
        return "General"
    if unit in ("$", "$/yr") or (unit == "$/ton" and not is_input):
        return WHOLE
    if unit == "ppm" and not is_input:
        return "#,##0.0"
    if unit in ("$/kW", "ton/yr"):
        return "#,##0.00" if unit == "$/kW" else "#,##0.0"
    if isinstance(value, int | float) and is_input and round(value, 6) == value:
        return AS_TYPED
    if isinstance(value, float) and 0 < abs(value) < 0.001:
        return "0.000E+00"
    return FITTED
