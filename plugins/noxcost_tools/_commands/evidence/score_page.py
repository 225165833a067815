"""The scores for reading, for programs and for spreadsheets."""

from typing import Any

from noxcost import __version__
from noxcost.summaries import method_names
from noxcost.toolkit import Block, Heading, Items, Output, Page, Paragraph, Table
from noxcost_tools._commands.evidence.score import ALL_COAL, OIL_AND_GAS, RECENT_COAL, Score, Scores
from noxcost_tools._library.evidence import tables
from noxcost_tools._library.evidence.page import cost_limits
from noxcost_tools._library.evidence.ratios import FEWEST_PLANTS, RECENT_YEAR, Backtest
from noxcost_tools._library.evidence.wording import percent

KEY = (
    "Each figure is reported capital over the method's estimate, so under 1 the method was high. Spread is the 90th "
    "percentile over the 10th. Typical miss is the factor by which the median plant differs from its estimate, either "
    "way; 1 is exact. Compare methods of one technology, on the same number of plants."
)


def output_of(scores: Scores) -> Output:
    return Output(lambda: _page(scores), lambda: _data(scores), lambda: [*_scored(scores), *_unscored(scores)])


def _page(scores: Scores) -> Page:
    names = method_names(each.model for each in scores.scores)
    blocks: list[Block] = [Paragraph(KEY)]
    for sample in (RECENT_COAL, ALL_COAL, OIL_AND_GAS):
        if rows := [[names[each.model.id], *_figures(each)] for each in scores.scores if each.sample == sample]:
            headers = ("Method", "Plants", "10th", "Median", "90th", "Spread", "Typical miss")
            blocks += [Heading(sample.capitalize()), Table(headers, rows, "lrrrrrr")]
    if any(each.band.plants < FEWEST_PLANTS for each in scores.scores):
        blocks.append(Paragraph(f"On fewer than {FEWEST_PLANTS} plants, the percentiles are only anecdotes."))
    if tests := [[names[each.model.id], *_backtest_figures(each.backtest)] for each in scores.scores if each.backtest]:
        blocks += [
            Heading(f"A range fitted on coal plants before {RECENT_YEAR}, tried on later ones"),
            Paragraph("A range that could be trusted as a probability would hold 80 %, with 10 % on each side."),
            Table(("Method", "Plants", "Range", "Held", "Below", "Above"), tests, "lrrrrr"),
        ]
    if scores.unscored:
        reasons = [f"{model.title}: " + why for model, why in scores.unscored]
        blocks += [Heading("Not scored"), Items(reasons)]
    blocks += [Heading("Limits and sources of the record"), Items(cost_limits())]
    return Page("Each method against what was built", blocks)


def _figures(score: Score) -> list[str]:
    band = score.band
    percentiles = [f"{each:.2f}" for each in (band.p10, band.p50, band.p90)]
    return [str(band.plants), *percentiles, f"{score.spread:.1f}", f"{score.typical_miss:.2f}"]


def _backtest_figures(test: Backtest) -> list[str]:
    band, shares = test.earlier, map(percent, (test.held, test.below, test.above))
    return [str(band.plants), f"{band.p10:.2f} to {band.p90:.2f}", *shares]


def _data(scores: Scores) -> dict[str, Any]:
    return {
        "format": 1,
        "scores": _scored(scores),
        "not_scored": _unscored(scores),
        "sources": [tables.retrofits().credit],
        "versions": {"noxcost": __version__},
    }


def _scored(scores: Scores) -> list[dict[str, Any]]:
    return [
        {
            "methodology": each.model.id,
            "technology": each.model.technology,
            "sample": each.sample,
            **each.band._asdict(),
            "spread": each.spread,
            "typical_miss": each.typical_miss,
            "later_held": each.backtest.held if each.backtest else None,
            "later_below": each.backtest.below if each.backtest else None,
            "later_above": each.backtest.above if each.backtest else None,
        }
        for each in scores.scores
    ]


def _unscored(scores: Scores) -> list[dict[str, Any]]:
    return [{"methodology": model.id, "technology": model.technology, "reason": why} for model, why in scores.unscored]
