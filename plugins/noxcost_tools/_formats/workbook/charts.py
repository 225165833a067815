"""Native charts, which follow their cells."""

from collections.abc import Callable
from typing import Any

from noxcost_tools._formats.workbook import styles
from noxcost_tools._formats.workbook.cells import Cell
from noxcost_tools._formats.workbook.sheets import Bars, Scatter, Sheet

_FONT = {"name": "Arial", "size": 9}
_PIXELS_PER_CHARACTER = 7
_MOST_NAMES = 6  # more would run into each other

Range = Callable[[Cell, Cell], list[Any]]  # from its first and last cell


def add_chart(book: Any, page: Any, sheet: Sheet, wanted: Bars | Scatter, cells: Range) -> None:
    if isinstance(wanted, Bars):
        chart, kind, through = _bars(book, wanted, cells), "Bar", sheet.last
    else:
        chart, kind, through = _scatter(book, wanted, cells), "Scatter", wanted.through
    chart.set_title({"name": wanted.title, "name_font": _FONT | {"size": 10, "bold": True, "color": styles.NAVY}})
    chart.set_legend({"none": True})
    chart.set_chartarea({"border": {"none": True}})
    height_pt = sum(map(sheet.height_pt, sheet.rows[wanted.row : wanted.row + wanted.rows]))
    width = sum(list(sheet.columns.values())[: list(sheet.columns).index(through) + 1])
    chart.set_size({"width": _PIXELS_PER_CHARACTER * width, "height": height_pt * 4 / 3 - 4})
    page.insert_chart(wanted.row, 0, chart, {"description": f"{kind} chart: {wanted.title}", "y_offset": 2})


def _bars(book: Any, bars: Bars, cells: Range) -> Any:
    chart = book.add_chart({"type": "bar" if bars.is_horizontal else "column"})
    chart.add_series(
        {
            "name": bars.title,
            "categories": cells(*bars.labels),
            "values": cells(*bars.values),
            "fill": {"color": styles.BLUE},
            "gap": 70,
            # A method without a result has text in place of its figure, which is drawn as zero.
            "data_labels": {"value": True, "num_format": '#,##0;-#,##0;""', "font": _FONT},
        }
    )
    names = {"num_font": _FONT, "line": {"color": styles.GREY}, "reverse": bars.is_horizontal, "label_position": "low"}
    amounts: dict[str, Any] = {"visible": False, "major_gridlines": {"visible": False}}
    # Else the axis of bars of like height may not start at zero. A part of the annual cost may become a credit.
    if not bars.is_horizontal and all(isinstance(cell.value, str) or cell.value >= 0 for cell in bars.values):
        amounts["min"] = 0
    chart.set_x_axis(amounts if bars.is_horizontal else names)
    chart.set_y_axis(names if bars.is_horizontal else amounts)
    return chart


def _scatter(book: Any, scatter: Scatter, cells: Range) -> Any:
    chart = book.add_chart({"type": "scatter", "subtype": "straight_with_markers"})
    (first_x, first_y), (last_x, last_y) = scatter.line
    line = {"line": {"color": styles.GREY, "width": 1.25}, "marker": {"type": "none"}}
    chart.add_series({"name": "Line", "categories": cells(first_x, last_x), "values": cells(first_y, last_y), **line})
    for name, x, y, is_on_line in scatter.points:
        # The line curves upwards, and the other points lie above it.
        label = {"series_name": True, "position": "right" if is_on_line else "left", "font": _FONT}
        is_named = is_on_line or len(scatter.points) <= _MOST_NAMES
        chart.add_series(
            {
                "name": cells(name, name),
                "categories": cells(x, x),
                "values": cells(y, y),
                "line": {"color": styles.BLUE},  # LibreOffice colours the marker by it
                "marker": {"type": "circle", "size": 7, "fill": {"color": styles.BLUE}, "border": {"none": True}},
                "data_labels": label if is_named else None,
            }
        )
    axis = {
        "num_font": _FONT,
        "name_font": _FONT | {"bold": False},
        "num_format": styles.WHOLE,
        "label_position": "low",
    }
    chart.set_x_axis(axis | {"name": scatter.x_title, "min": 0})
    chart.set_y_axis(
        axis | {"name": scatter.y_title, "major_gridlines": {"visible": True, "line": {"color": styles.RULE}}}
    )
    return chart
