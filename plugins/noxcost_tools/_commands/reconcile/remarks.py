"""What a reader of a bridge must be told: its warnings and notes."""

import math
from collections.abc import Iterator

from noxcost.document import marked, named
from noxcost.summaries import said_once
from noxcost_tools._commands.reconcile import wording
from noxcost_tools._commands.reconcile.reconcile import MOST_EXACT, Bridge
from noxcost_tools._commands.reconcile.sides import LETTERS, Side

OWN_FIGURES = "own_figures"


def warnings(bridge: Bridge) -> list[str]:
    found = [warning for side in bridge.sides for warning in _unlike_saved(bridge, side)]
    if bridge.steps and abs(bridge.steps[0].delta) > max(abs(bridge.start), abs(bridge.end)):
        found.append(
            "The largest step is larger than either result, because some mixes of A and B lie far from both. "
            "Steps that offset each other should be read together."
        )
    raised = {
        side.letter: [finding.message for finding in side.result.findings if finding.severity == "warning"]
        for side in bridge.sides
    }
    return found + said_once(raised)


def _unlike_saved(bridge: Bridge, side: Side) -> Iterator[str]:
    """A saved result is costed again from its inputs, which may not give what the file says."""
    saved, method = side.saved.get("summary", {}).get(bridge.metric), side.saved.get("methodology")
    now = side.result.summary[bridge.metric]
    if method and method != side.result.methodology:
        yield f"{side.letter} was saved by another method (" + named(method) + ") than the one that costs it here."
    elif isinstance(saved, int | float) and not math.isclose(saved, now, rel_tol=1e-9):
        yield (
            f"{side.letter} was saved with a result of {wording.amount(bridge, saved)}, but gives "
            f"{wording.amount(bridge, now)} here. Its inputs or its method have changed since."
        )


def notes(bridge: Bridge) -> list[str]:
    found: list[str] = []
    if sum(side.result.methodology == OWN_FIGURES for side in bridge.sides) == 1:
        advice = "To compare a cost table line by line, use `noxcost review`."
        found.append(marked("One side is given as sums, so its lines are not compared one by one.", advice))
    year_a, year_b = (side.result.dollar_year for side in bridge.sides)
    if year_a != year_b and wording.is_money(bridge):
        is_given = any("dollar_year" in side.result.given for side in bridge.sides)
        found.append(
            f"A is in {year_a} dollars and B in {year_b} dollars, so part of the gap is inflation. The step for the "
            f"{'dollar-year' if is_given else 'method'} holds the escalation. A price or other sum that a case gives "
            "is taken as it stands, so its own step holds any inflation in it."
        )
    found += [
        f"B's {wording.listed(clash.of_b)} cannot always be costed with A's {wording.listed(clash.of_a)}, "
        "so they move as one."
        for clash in bridge.clashes
    ]
    for letter in LETTERS:
        if idle := [wording.listed(step.changes[:1]) for step in bridge.steps if letter in step.idle_in]:
            found.append(
                f"Changed alone, these would not move {letter}'s result, and have a step only because they count in "
                f"other mixes of A and B: {'; '.join(idle)}."
            )
    if bridge.sampled_orders:
        error = wording.amount(bridge, max((step.standard_error for step in bridge.steps), default=0))
        found.append(
            f"More than {MOST_EXACT} inputs differ, so the steps are sampled, from {bridge.sampled_orders:,} random "
            f"orders. They still add up exactly. The largest standard error of a step is {error}."
        )
    return found
