"""A draft, costed: a comparison, an analysis or a review, and the estimates behind it."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from noxcost import Comparison, ResultRecord
from noxcost.summaries import method_names
from noxcost_tools._library.study.api import Analysis
from noxcost_tools._library.study.tables import figure_owner
from noxcost_tools._web import case, review, study
from noxcost_tools._web.draft import ANALYSIS, REVIEW, Draft

if TYPE_CHECKING:
    from noxcost_tools._commands.review.api import Review


class Costing(NamedTuple):
    """`estimates` are those of the unit whose tab is open, and `names` are for a reader. Both are by id."""

    subject: "Comparison | Analysis | Review"
    estimates: Mapping[str, ResultRecord]
    names: Mapping[str, str]


def cost(draft: Draft) -> Costing:
    if draft.mode == REVIEW:
        found = review.review_of(draft)
        return Costing(found, {found.result.methodology: found.result}, method_names([found.result.model]))
    if draft.mode != ANALYSIS:
        comparison = case.comparison_of(draft)
        return Costing(
            comparison,
            {each.methodology: each for each in comparison.results},
            method_names(each.model for each in comparison.results),
        )
    analysis = study.analysis_of(draft)
    estimates, names = {}, {}
    for option in analysis.units[draft.tab].options:
        for number, step in enumerate(option.steps):
            estimate = figure_owner(draft.tab, option.name, number)
            estimates[estimate] = step
            names[estimate] = option.name + (f": {step.model.technology_label}" if len(option.steps) > 1 else "")
    return Costing(analysis, estimates, names)
