"""The report of a command that has no `filing`: its page, with its charts after the opening blocks."""

import itertools
import textwrap
from collections.abc import Callable
from typing import Any

from matplotlib.legend import Legend
from matplotlib.text import Text

from noxcost.toolkit import Block, Heading, Items, Output, Paragraph, Table
from noxcost_tools._library.charts import Chart
from noxcost_tools._library.filing import Part, Section, in_words, installed_models

_MOST_ROWS_BEFORE_CHARTS = 15
_LEGEND_CHARS = 22


def title_and_sections(output: Output) -> tuple[str, list[Section]]:
    title, blocks = output.page()
    charts = charts_of(output.subject)
    # A page with charts is an answer, and speaks in names. One without, such as `show`, is about the keys themselves.
    if hasattr(output.subject, "charts"):
        models = installed_models()
        for model in models:  # names have commas of their own
            title = title.replace(f"{model.id}, ", f"{model.id}; ")

        def spoken(text: str) -> str:
            return in_words(text, models) if "_" in text else text

        title, blocks = spoken(title), [_reworded(block, spoken) for block in blocks]
        charts = [_relabelled(chart, spoken) for chart in charts]
    opening = list(itertools.takewhile(_goes_before_charts, blocks))
    titled: list[tuple[str, list[Part]]] = [("", [*opening, *charts])]
    for block in blocks[len(opening) :]:
        if isinstance(block, Heading):
            titled.append((block.text, []))
        else:
            titled[-1][1].append(block)
    return title, [Section(*each) for each in titled]


def charts_of(subject: Any) -> list[Chart]:
    return [Chart(*chart) for chart in subject.charts()] if hasattr(subject, "charts") else []


def _goes_before_charts(block: Block) -> bool:
    if isinstance(block, Table):
        return len(block.rows) <= _MOST_ROWS_BEFORE_CHARTS
    return isinstance(block, Paragraph | Items)


def _reworded(block: Block, spoken: Callable[[str], str]) -> Block:
    match block:
        case Heading(text) | Paragraph(text):
            return block._replace(text=spoken(text))
        case Items(items):
            return Items([spoken(item) for item in items])
        case Table(headers, rows):
            headers, *rows = ([spoken(cell) for cell in row] for row in (headers, *rows))
            return block._replace(headers=headers, rows=rows)
    return block


def _relabelled(chart: Chart, spoken: Callable[[str], str]) -> Chart:
    entries = {text for legend in chart.figure.findobj(Legend) for text in legend.get_texts()}
    for text in chart.figure.findobj(Text):
        if (words := spoken(text.get_text())) != text.get_text():
            text.set_text(textwrap.fill(words, _LEGEND_CHARS) if text in entries else words)
    return Chart(spoken(chart.title), spoken(chart.description), chart.figure)
