"""What a saved entry cell means."""

from typing import Any

from noxcost_tools._formats.workbook.grid import Row, SavedCell

_UNREADABLE = {
    "error": "shows the error {}. Mend its formula, or type a value.",
    "date": "holds a date. Set its format to General, and type the value again.",
    "uncalculated": "holds a formula that was never calculated. Open and save it in a spreadsheet program.",
}


def unreadable(cell: SavedCell) -> str:
    """Why the cell cannot be read, or nothing."""
    return _UNREADABLE.get(cell.kind, "").format(cell.value)


def meant(cell: SavedCell, table: str, key: str, row: Row) -> Any:
    value = cell.value
    is_parameter = table.rstrip('"').endswith("_pct") and key != "geometric_sd"  # of a percentage's distribution
    is_in_percent = key.endswith("_pct") or is_parameter or any(each.value == "%" for each in row.values())
    if cell.kind == "percent" and is_in_percent:
        value = float(f"{value * 100:.15g}")  # the cell shows 7%, and holds 0.07
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value
