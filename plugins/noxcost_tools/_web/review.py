"""A draft as the review of another party's cost table. Polars loads only when this is asked for."""

from typing import TYPE_CHECKING

from noxcost import InputError, estimate
from noxcost.toolkit import Problem, current_registry, require
from noxcost_tools._web import case
from noxcost_tools._web.draft import Draft

if TYPE_CHECKING:
    from noxcost_tools._commands.review.api import Review


def method_of(draft: Draft) -> str:
    models = current_registry().models
    return str(draft.review.get("methodology") or ("ccm_scr" if "ccm_scr" in models else next(iter(models))))


def review_of(draft: Draft) -> "Review":
    require("numpy", "polars", extra="web")
    from noxcost_tools._commands.review.api import review

    checked, registry = case.checked(draft), current_registry()
    ours = estimate(
        method_of(draft), checked.unit, checked.scenario, allow_out_of_range=draft.allow_out_of_range, registry=registry
    )
    text = str(draft.review.get("table", ""))
    if not text.strip():
        raise InputError(Problem("Paste the table to review: a label and an amount in each row.", "review", "table"))
    try:
        # Without a line break, the text would be taken for a path.
        return review(f"{text}\n", ours, column=str(draft.review.get("column", "")).strip(), registry=registry)
    except InputError as error:
        raise InputError(*(each.changed(table="review", key="table") for each in error.problems)) from None
