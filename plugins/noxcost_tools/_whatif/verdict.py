"""A break-even in words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from noxcost_tools._whatif.wording import metric_name, typed, with_unit

if TYPE_CHECKING:
    from noxcost_tools._whatif.crossings import Crossing
    from noxcost_tools._whatif.threshold import Breakeven

MOST_LISTED = 8
MEETS = ("exact", "rounding")


def heading(answer: Breakeven) -> str:
    return "Nearest" if answer.value is None else "Break-even" if answer.kind in MEETS else "Jump"


def sentences(answer: Breakeven) -> list[str]:
    if answer.value is None:
        return remarks(answer)
    verb = "meets" if answer.kind in MEETS else "passes"
    return [f"{_what(answer)} {verb} {_goal(answer)} at {_setting(answer)}.", *remarks(answer)]


def remarks(answer: Breakeven) -> list[str]:
    if answer.value is None:
        return [_never(answer)]
    crossing = next(each for each in answer.crossings if each.value == answer.value)
    found = [] if crossing.kind == "exact" else [_step(answer, crossing)]
    if len(answer.crossings) > 1:
        places = [_place(each) for each in answer.crossings]
        places[MOST_LISTED:] = ["..."] if len(places) > MOST_LISTED else []
        which = "one nearest the case's own" if answer.case_value is not None else "first"
        found.append(f"It crosses more than once: at {', '.join(places)}. The value given is the {which}.")
    return found


def _place(crossing: Crossing) -> str:
    is_between = crossing.kind in ("whole_number", "gap")
    return " to ".join(map(typed, sorted((crossing.value, crossing.other_value)) if is_between else [crossing.value]))


def _never(answer: Breakeven) -> str:
    goal = answer.versus_result if answer.target is None else answer.target
    miss = answer.result - (goal or 0)
    low, high = map(typed, answer.searched)
    return (
        f"{_what(answer)} never reaches {_goal(answer)} for {answer.input} from {low} to {high}. The nearest that it "
        f"comes is {with_unit(answer.result, answer.metric)}, at {_setting(answer)}: "
        f"{with_unit(abs(miss), answer.metric, like=answer.result)} {'above' if miss > 0 else 'below'}."
    )


def _step(answer: Breakeven, crossing: Crossing) -> str:
    sides = sorted([(crossing.value, crossing.result), (crossing.other_value, crossing.other_result)])
    (low, before), (high, after) = ((typed(value), with_unit(result, answer.metric)) for value, result in sides)
    change = f", from {before} to {after}" if before != after and answer.versus is None else ""
    nearer = "The result given is that of the nearer side."
    if crossing.kind == "rounding":
        return f"The equations round, so the result takes a small step across it there{change}. {nearer}"
    if crossing.kind == "jump":
        who = "The result jumps over the target" if answer.versus is None else "One result jumps over the other"
        return f"{who} there{change}, so no value near it meets it exactly. {nearer}"
    why = "is a whole number" if crossing.kind == "whole_number" else "has no valid value in between"
    return f"The result jumps past it between {low} and {high}{change}: {answer.input} {why}. {nearer}"


def _what(answer: Breakeven) -> str:
    return f"The {metric_name(answer)} by {answer.methodology}"


def _goal(answer: Breakeven) -> str:
    return f"that by {answer.versus}" if answer.target is None else with_unit(answer.target, answer.metric)


def _setting(answer: Breakeven) -> str:
    return f"{answer.input} = {typed(answer.value_to_type)}"
