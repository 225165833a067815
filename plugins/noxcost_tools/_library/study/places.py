"""Saying briefly for which units, options and steps something holds."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from noxcost import ResultRecord
from noxcost.summaries import method_names
from noxcost_tools._library.study import wording
from noxcost_tools._library.study.results import CostedStudy, OptionResult, UnitResult


class Where(NamedTuple):
    """A step, by the reader's names for its unit, its option, itself and its method."""

    unit: str
    option: str
    step: str
    method: str


class Places:
    """The steps of an analysis, each with its `Where`."""

    def __init__(self, analysis: CostedStudy) -> None:
        methods = method_names(step.model for _, _, step in analysis.steps())
        self.steps: dict[Where, tuple[UnitResult, OptionResult, ResultRecord]] = {
            Where(unit.title, option.name, wording.step_name(option, step), methods[step.methodology]): (
                unit,
                option,
                step,
            )
            for unit, option, step in analysis.steps()
        }

    def whose(self, some: Iterable[Where], *, by_option: bool = False) -> str:
        """The shortest true description of some steps. Empty if they are all. `by_option` always names the options."""
        chosen, everywhere = set(some), list(self.steps)
        places = [each for each in everywhere if each in chosen]
        units = list(dict.fromkeys(each.unit for each in places))
        if places == everywhere:
            return ""
        if not by_option and places == [each for each in everywhere if each.unit in units]:
            return ", ".join(units)
        in_part = {(each.unit, each.option) for each in set(everywhere) - chosen}

        def names(among: Iterable[Where]) -> str:
            listed = (each.step if (each.unit, each.option) in in_part else each.option for each in among)
            return wording.listing(list(dict.fromkeys(listed)))

        steps = {each.step for each in places}
        if (
            not by_option
            and len(steps) > 1
            and places == [each for each in everywhere if each.method == places[0].method]
        ):
            return places[0].method
        if places == [each for each in everywhere if each.step in steps]:
            return names(places)
        alike = defaultdict(list)
        for unit in units:
            alike[names(each for each in places if each.unit == unit)].append(unit)
        return "; ".join(f"{', '.join(titles)} ({listed})" for listed, titles in alike.items())
