"""A review, and what it finds, in sentences that say what differs and not who is right."""

from collections.abc import Iterator, Sequence

import attrs

from noxcost import ResultRecord
from noxcost.summaries import assumption_line, in_sentence
from noxcost_tools._commands.review import arithmetic, labels, wording
from noxcost_tools._commands.review.placing import Row
from noxcost_tools._commands.review.steps import Step, without_counterpart
from noxcost_tools._commands.review.subtotals import Slip
from noxcost_tools._commands.review.theirs import Theirs, terms_of
from noxcost_tools._commands.review.wording import listed, usd

MOST_NAMED_LINES = 8
SCALES = {1e3: "thousands", 1e6: "millions"}


@attrs.frozen(kw_only=True)
class Findings:
    table: Theirs = attrs.field(repr=False)
    result: ResultRecord = attrs.field(repr=False)  # our estimate
    slips: Sequence[Slip] = attrs.field(repr=False)
    steps: Sequence[Step]
    file_notes: Sequence[str] = attrs.field(repr=False)  # for whoever runs the review, not for its reader

    @property
    def cost_usd_per_ton(self) -> float:
        """Theirs, from their lines."""
        return self.table.summary(self.result)["cost_usd_per_ton"] or 0.0


def verdict(found: Findings) -> str:
    theirs, ours, claimed = found.cost_usd_per_ton, found.result.cost_usd_per_ton, found.table.terms.get(labels.PER_TON)
    text = f"The submitted table states {usd(claimed.amount.value)} a ton. " if claimed else ""
    on = "with the reviewer's figures where it gives none" if found.table.borrowed else "on its stated terms"
    text += f"{'Its lines' if claimed else 'The lines of the submitted table'}, {on}, come to {usd(theirs)} a ton. "
    gap = round(theirs) - round(ours)
    against = f"{usd(ours)} a ton, which is {usd(abs(gap))} {'less' if gap > 0 else 'more'}" if gap else "the same"
    return text + f"The reviewer's estimate is {against}."


def largest_steps(found: Findings) -> str:
    first, second, *_ = sorted(found.steps, key=lambda step: -abs(step.delta))
    if not round(first.delta):
        return "No step between the two estimates is as much as a dollar a ton."

    def effect(step: Step) -> str:
        return f"{in_sentence(step.label)}, which {'adds' if step.delta > 0 else 'takes off'} {usd(abs(step.delta))}"

    text = f"From the reviewer's estimate to the submitted one, the largest step is {effect(first)} a ton."
    if round(second.delta):
        text += f" The next is {effect(second)}."
    if any(step.category in labels.LUMPED for step in found.steps):
        text += " Some O&M is a lump sum, so the steps for annual costs offset one another and mean little apart."
    return text


def slip_sentences(found: Findings) -> list[str]:
    def figure(value: float, unit: str) -> str:
        return usd(value) if unit.startswith("$") else wording.number(value, unit) + " tons" * (unit == "ton/yr")

    return [
        f'"{slip.row.item}" is stated as {figure(stated_value(found, slip), slip.unit)}, but {slip.how} '
        f"{figure(slip.computed, slip.unit)}. {slip.remark}".rstrip()
        for slip in found.slips
    ]


def stated_value(found: Findings, slip: Slip) -> float:
    """A factor may have been printed as a percentage."""
    return found.table.terms[labels.FACTOR].amount.value if slip.unit == "-" else slip.row.value


def no_slips(found: Findings) -> str:
    theirs = found.table
    has_terms, has_tons = arithmetic.states_its_terms(theirs), labels.TONS not in theirs.borrowed
    has_recovery, has_capital = bool(arithmetic.recovery_rows(theirs)), bool(theirs.total("capital"))
    checked = {
        "subtotals": any(row.kind == labels.SUBTOTAL for row in theirs.rows) and (has_terms or has_recovery),
        "capital recovery": has_recovery and has_terms and has_capital,
        "cost per ton": labels.PER_TON in theirs.terms and has_tons and (has_terms or has_recovery),
    }
    if names := [name for name, is_checked in checked.items() if is_checked]:
        return f"No error beyond rounding was found in the table's {listed(names)}."
    return "The table states too little for its arithmetic to be checked in full, and no error was found."


def counterparts(found: Findings) -> str:
    def named(row: Row) -> str:
        return f'"{row.item}" ({usd(row.value)}{" a year" * (row.side == labels.ANNUAL)})'

    rows = sorted(without_counterpart(found.table, found.result), key=lambda row: -abs(row.value))
    names = [named(row) for row in rows[:MOST_NAMED_LINES]]
    if rest := rows[MOST_NAMED_LINES:]:
        names.append(f"{len(rest)} smaller line{'s' * (len(rest) > 1)}")
    return f"The reviewer's estimate has no line that corresponds to {listed(names, 'or')}." if rows else ""


def warnings(found: Findings) -> list[str]:
    """What the table leaves open, and what was taken for it."""
    return list(_gaps(found.table, found.result))


def _gaps(theirs: Theirs, ours: ResultRecord) -> Iterator[str]:
    used = {
        labels.RATE: ("interest rate", f"{theirs.interest_rate_pct or 0:g} %"),
        labels.LIFE: ("life", f"{theirs.life_years or 0:g} years"),
        labels.TONS: ("tons removed", f"{wording.tons(theirs.tons_per_yr)} tons a year"),
    }
    if theirs.borrowed:
        values = [used[kind][1] for kind in theirs.borrowed if kind == labels.TONS or theirs.life_years]
        if not theirs.life_years and labels.RATE in theirs.borrowed:
            values.insert(0, wording.terms(None, None, theirs.recovery_factor))
        names = listed([used[kind][0] for kind in theirs.borrowed], "or")
        yield f"The table gives no {names}, so the reviewer's case is used: {listed(values)}."
    stated, capital_usd = arithmetic.recovery_rows(theirs), theirs.total("capital")
    if (
        stated
        and not arithmetic.states_its_terms(theirs)
        and not arithmetic.gives_recovery(theirs, theirs.recovery_factor)
    ):
        fit = arithmetic.terms_of_recovery(theirs)
        yield (
            f"The table's capital recovery is {usd(sum(row.value for row in stated))} a year; on the terms used here "
            f"it is {usd(theirs.recovery_factor * capital_usd)}."
            + f" The stated figure would be right {fit}."
            * bool(fit)
        )
    for side, name in ((labels.CAPITAL, "capital"), (labels.ANNUAL, "operating or maintenance")):
        if not any(row.side == side for row in theirs.lines):
            yield f"No {name} cost was found in the table, so none is counted."
    if theirs.bare_totals:
        names = listed([f'"{row.item}"' for row in theirs.bare_totals])
        yield f"No lines are given for {names}, so {'each' if theirs.bare_totals[1:] else 'it'} is counted as one line."
    among_costs = [row for row in theirs.rows if row.heading in (labels.CAPITAL, labels.ANNUAL) and row.value]
    if passed := [f'"{row.item}"' for row in among_costs if row.kind == labels.IGNORE and row.guessed]:
        names = listed([*passed[:MOST_NAMED_LINES], *["others"] * (len(passed) > MOST_NAMED_LINES)])
        yield f"These stand among the costs, but are read as data and are not counted: {names}."
    if not theirs.names_its_dollars:
        yield f"The table names no dollar-year. It is taken to be in {ours.dollar_year} dollars."


def notes(found: Findings) -> list[str]:
    """How the table was read, and what else a reader of the steps should know."""
    theirs, (our_rate_pct, our_life_years, our_factor) = found.table, terms_of(found.result)
    said = []
    for scale, word in SCALES.items():
        if scaled := [row.entry.row for row in theirs.rows if row.side and row.scale == scale]:
            said.append(
                f"Costs in rows {scaled[0]} to {scaled[-1]} are read in {word} of dollars, and shown in dollars."
            )
    if not {labels.TONS} & {*theirs.terms, *theirs.borrowed}:
        said.append("The table states no tons removed. They are worked out from its baseline.")
    is_same = theirs.life_years and (theirs.interest_rate_pct, theirs.life_years) == (our_rate_pct, our_life_years)
    if is_same and 1e-9 < abs(our_factor - theirs.recovery_factor) <= 5e-5:
        said.append("Both estimates use the same rate and life, but the reviewer's rounds the recovery factor.")
    return said


def our_caveats(ours: ResultRecord) -> list[str]:
    raised = [each.message for each in ours.findings if each.severity == "warning"]
    return [*ours.remarks, *raised, *(assumption_line(ours, each) for each in ours.assumptions)]
