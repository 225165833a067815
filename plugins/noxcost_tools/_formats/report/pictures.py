"""Any chart as SVG or PNG: the same bytes each time, and its text as typed."""

import contextlib
import io
import re
import textwrap
import warnings
from collections.abc import Iterator
from typing import Any

import matplotlib
from matplotlib import font_manager, ticker
from matplotlib.figure import Figure
from matplotlib.text import Text

from noxcost.document import Chart
from noxcost.toolkit import printable

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,
    "svg.fonttype": "none",  # the viewer sets the text, in any script, and it can be searched
    "svg.hashsalt": "noxcost",  # or ids are random
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "hatch.linewidth": 0.6,
}
_NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))
_PNG_DPI = 200


@contextlib.contextmanager
def drawing() -> Iterator[None]:
    """Make and save figures in this block. The user's settings do not reach it, and are back after it."""
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        warnings.filterwarnings("ignore", "Glyph .* missing from|Matplotlib currently does not support")
        yield


def inline_svg(figure: Figure, id_prefix: str) -> str:
    """An `<svg>` element for a page. The prefix keeps its ids apart from those of other charts."""

    def rewritten(tag: re.Match[str]) -> str:
        text = re.sub(r' xmlns(:xlink)?="[^"]*"', "", tag[0]).replace("xlink:href", "href")
        return re.sub(r'( id="|href="#|url\(#)', rf"\1{id_prefix}-", text)

    _keep_text_plain(figure)
    svg = _saved(figure, "svg").decode("utf-8")
    return re.sub("<[^>]*>", rewritten, svg[svg.index("<svg") :])  # tags only: a label may look like an id


def png(figure: Figure) -> bytes:
    """A picture for a page, at the figure's own size."""
    _keep_text_plain(figure)
    _find_fonts(figure)
    return _saved(figure, "png", dpi=_PNG_DPI)


def stand_alone(chart: Chart, heading: str, kind: str) -> bytes:
    """A chart with the titles and the caption that a page would give it."""
    title, description, figure = chart
    _keep_text_plain(figure)
    _add_margin_text(figure, heading, title, description)
    if kind == "png":
        _find_fonts(figure)
    _fix_layout(figure)
    return _saved(figure, kind, bbox_inches="tight", pad_inches=0.2, dpi=_PNG_DPI)


def _saved(figure: Figure, kind: str, **options: Any) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=kind, metadata=_NO_METADATA if kind == "svg" else None, **options)
    return buffer.getvalue()


def _add_margin_text(figure: Figure, heading: str, title: str, caption: str) -> None:
    """Outside the figure's frame, so as to suit any layout."""
    width_pt, height_pt = figure.get_size_inches() * 72

    def put(text: str, offset_pt: float, size_pt: float, **style: Any) -> float:
        lines = textwrap.wrap(printable(text), int(width_pt / (0.6 * size_pt)))
        y, side = (1 + offset_pt / height_pt, "bottom") if offset_pt > 0 else (offset_pt / height_pt, "top")
        figure.text(0.01, y, "\n".join(lines), va=side, size=size_pt, **style)
        return offset_pt + 1.25 * size_pt * len(lines)

    top_pt = put(title, 6, 12, weight="bold")
    if heading != title:
        put(heading, top_pt + 4, 10)
    put(caption, -8, 8.5, color="#444444")


def _fix_layout(figure: Figure) -> None:
    """Or a legend at the figure's edge would move out with it, into the titles."""
    figure.draw_without_rendering()
    figure.set_layout_engine("none")
    for legend in figure.legends:
        frame = legend.get_bbox_to_anchor().transformed(figure.transFigure.inverted())
        legend.set_bbox_to_anchor(frame.bounds, figure.transFigure)


def _keep_text_plain(figure: Figure) -> None:
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        # A logarithmic axis writes its own labels as mathtext.
        if isinstance(axis.get_major_formatter(), ticker.LogFormatterMathtext):
            axis.set_major_formatter(ticker.StrMethodFormatter("{x:,.12g}"))
        if isinstance(axis.get_minor_formatter(), ticker.LogFormatterMathtext):
            axis.set_minor_formatter(ticker.LogFormatter())
        # Tick labels are set afresh at each drawing, so these must be mended at their source.
        places = list(axis.get_majorticklocs())
        labels = axis.get_major_formatter().format_ticks(places)
        if labels != (mended := [_printable_lines(label) for label in labels]):
            axis.set_ticks(places, mended)
    # Ticks made later, while drawing, take the same from `drawing`.
    for text in figure.findobj(Text):
        text.set(parse_math=False, usetex=False)
        if text.get_wrap() and "$" in text.get_text():
            text.set_wrap(False)  # wrapping measures mathtext regardless
        text.set_text(_printable_lines(text.get_text()))


def _printable_lines(text: str) -> str:
    return "\n".join(map(printable, text.split("\n")))


def _find_fonts(figure: Figure) -> None:
    """A PNG has no viewer to lend it glyphs: fall back on installed fonts for those that ours lacks."""
    texts = figure.findobj(Text)
    missing = {ord(character) for text in texts for character in text.get_text() if not character.isascii()}
    families = ["DejaVu Sans"]
    for font in sorted(font_manager.fontManager.ttflist, key=lambda font: (font.name not in families, font.name)):
        if missing and not font.name.startswith("Last Resort"):
            with contextlib.suppress(OSError, RuntimeError):
                if found := missing & font_manager.get_font(font.fname).get_charmap().keys():
                    missing -= found
                    families.append(font.name)
    for text in texts:
        text.set_fontfamily(list(dict.fromkeys(families)))
