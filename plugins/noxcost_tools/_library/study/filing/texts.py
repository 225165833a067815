"""The titles and phrases that several sections of a filing share."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

from noxcost.document import Paragraph, Part
from noxcost_tools._library.study import prose
from noxcost_tools._library.study.results import CostedStudy, OptionResult, UnitResult
from noxcost_tools._library.study.study import Option

T = TypeVar("T")
TITLES = {
    "cost": "NOx control cost analysis",
    "four_factor": "Four-factor analysis of NOx controls",
    "bact": "BACT analysis for NOx",
    "ract": "RACT analysis for NOx",
}
LIMITS = "Limits of the estimates"


def paragraphs(text: str) -> list[Part]:
    return [Paragraph(each) for each in text.split("\n\n") if each]


def on_units(analysis: CostedStudy, name: str, titles: Iterable[str]) -> str:
    """An option's name, with its units if the study has several."""
    return f"{name} on {prose.units(titles)}" if len(analysis.units) > 1 else name


def alike(analysis: CostedStudy, of: Callable[[Option, OptionResult], T]) -> dict[tuple[str, T], list[UnitResult]]:
    """By an option's name and something about it, the units for which that holds. What is empty is left out."""
    found: dict[tuple[str, T], list[UnitResult]] = defaultdict(list)
    for name in dict.fromkeys(option.name for option in analysis.study.options):
        for unit, option in analysis.options():
            if option.name == name and (value := of(analysis.planned(unit, option), option)):
                found[name, value].append(unit)
    return found


def labeled(analysis: CostedStudy, of: Callable[[Option, OptionResult], T]) -> list[tuple[str, T]]:
    """The same, each after the option's name, and its units unless it holds for all that have the option."""
    said = []
    for (name, value), units in alike(analysis, of).items():
        is_for_all = len(units) == sum(option.name == name for _, option in analysis.options()) == len(analysis.units)
        said.append((name if is_for_all else on_units(analysis, name, (unit.title for unit in units)), value))
    return said
