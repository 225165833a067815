"""Uncertainty: the case costed at many draws of its uncertain inputs."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import attrs
import numpy as np

from noxcost import InputError, Registry, ResultRecord
from noxcost.document import joined, marked, named
from noxcost.toolkit import SUMMARY_LABELS, Problem
from noxcost_tools._library.evidence.as_built import as_built_error
from noxcost_tools._library.whatif import keys
from noxcost_tools._library.whatif.answer import Answer, View, common_fields, new_warnings, said_of
from noxcost_tools._library.whatif.base_case import BaseCase, Floats
from noxcost_tools._library.whatif.distributions import Distribution, in_table, reaching, read_table
from noxcost_tools._library.whatif.sensitivity import tornado_bars
from noxcost_tools._library.whatif.statistics import Outcome, chances_of_lowest, drivers, has_long_tail, statistics
from noxcost_tools._library.whatif.wording import setting, share, typed

MOST_DRAWS = 10_000_000
BLOCK_DRAWS = 100_000  # only one block's inputs are held at a time
MOST_REASONS = 3
REASONS_SAMPLE = 200  # rejected draws that are costed one by one, to learn why
MULTIPLIER = "capital_multiplier"


class NothingToDrawError(InputError):
    """`suggested_table` is an [uncertainty] table to start from."""

    suggested_table = ""

    def __str__(self) -> str:
        return f"{super().__str__()}\n{self.suggested_table}"


@attrs.frozen(kw_only=True)
class Uncertainty(Answer):
    """`results` has each methodology's figures; those here are the first one's."""

    draws: int
    rejected: int
    seed: int
    mean: float
    percentiles: Mapping[str, float]
    threshold: float | None
    probability_below_threshold: float | None
    results: tuple[Outcome, ...] = attrs.field(repr=False)
    distributions: Sequence[Distribution] = attrs.field(repr=False)

    def _figures(self) -> dict[str, Any]:
        results = [outcome.to_dict() for outcome in self.results]
        table = {each.key.typed: {"distribution": each.shape, **each.parameters} for each in self.distributions}
        return self._settings() | results[0] | {"results": results, "uncertainty": table}

    def _records(self) -> list[dict[str, Any]]:
        nested = ("percentiles", "probability_interval", "drivers")
        return [
            self._settings() | {k: v for k, v in each.to_dict().items() if k not in nested} | dict(each.percentiles)
            for each in self.results
        ]

    def _settings(self) -> dict[str, Any]:
        return {"draws": self.draws, "seed": self.seed, "threshold": self.threshold}


class Simulation:
    """One methodology's draws, costed a block at a time. `sample` has every result, or NaN where it was rejected.

    To save memory, inputs are kept for one block only: `drawn` and `results` are its accepted draws.
    """

    def __init__(self, case: BaseCase, distributions: Sequence[Distribution], draws: int, seed: int) -> None:
        self.case, self.distributions = case, distributions
        self.sample: Floats = np.empty(draws)
        self.drawn: dict[str, Floats] = {}
        self.results: Floats = np.empty(0)
        self.reasons: list[str] = []
        streams = [(each, each.generator(seed)) for each in distributions]
        for start in range(0, draws, BLOCK_DRAWS):
            block = self.sample[start : start + BLOCK_DRAWS]
            drawn = {each.key.name: each.draw(generator, block.size) for each, generator in streams}
            block[:] = case.many(drawn)[case.metric]
            kept = np.isfinite(block)
            if kept.any() and not self.results.size:
                self.drawn, self.results = {name: values[kept] for name, values in drawn.items()}, block[kept]
            if not kept.all() and not self.reasons:
                self.reasons = self._reasons({name: values[~kept][:REASONS_SAMPLE] for name, values in drawn.items()})
        if not self.results.size:
            lead = f"{case.model.id} rejects every draw. For example:"
            raise InputError(*(Problem(f"{lead} {reason}", "uncertainty") for reason in self.reasons))

    def extremes(self) -> Iterator[tuple[str, ResultRecord]]:
        """The draws at which each input is least and greatest, where warnings and other branches lie."""
        for name, values in self.drawn.items():
            for at in (values.argmin(), values.argmax()):
                changes = {other: float(column[at]) for other, column in self.drawn.items()}
                yield "In some draws, such as one with " + setting(name, values[at], 4), self.case.one(changes)

    def warnings(self, rejected: int) -> Iterator[str]:
        if rejected:
            yield (
                f"{rejected:,} of {self.sample.size:,} draws ({share(rejected / self.sample.size)}) were rejected, "
                "and the figures leave them out. For example: " + joined(" ", self.reasons)
            )
        if has_long_tail(self.results):
            yield (
                "A few draws lie very far out, so the mean and the standard deviation are unsteady: go by the "
                "percentiles. The shares of the variance are those of the results' ranks."
            )

    def _reasons(self, rejected: Mapping[str, Floats]) -> list[str]:
        """One example of each of the commonest reasons. Problems with the same keys count as one reason."""
        kinds: dict[tuple[str, ...], list[str]] = {}
        for values in zip(*rejected.values(), strict=True):
            # In few digits, since the reason quotes them; in full if those could be costed.
            draw = dict(zip(rejected, map(float, values), strict=True))
            problems = self.case.problems({name: float(typed(value)) for name, value in draw.items()})
            problems = problems or self.case.problems(draw)
            reason = " ".join(problem.message for problem in problems)
            kinds.setdefault(tuple(problem.key for problem in problems), []).append(reason)
        return [min(each, key=len) for each in sorted(kinds.values(), key=len, reverse=True)[:MOST_REASONS]]


def simulate(
    cases: Sequence[BaseCase],
    notes: list[str],
    *,
    distributions: Mapping[str, Any] | None,
    draws: int,
    seed: int,
    threshold: float | None,
    as_built: bool,
    registry: Registry | None,
    view: View,
) -> Uncertainty:
    draws, seed, threshold = read_settings(cases[0].metric, draws, seed, threshold)
    table = read_table({} if distributions is None else distributions, [case.model for case in cases], registry)
    with_error = _with_error_as_built if as_built else _with_own_error
    plans = [with_error(case, reaching(case.model, table), notes) for case in cases]
    _refuse_ignored(cases, table, [])
    if bare := [case for case, plan in zip(cases, plans, strict=True) if not plan]:
        raise _nothing_to_draw(bare, has_table=bool(table))
    simulations = [Simulation(case, plan, draws, seed) for case, plan in zip(cases, plans, strict=True)]
    trials = [list(simulation.extremes()) for simulation in simulations]
    _refuse_ignored(cases, table, [result for each in trials for _, result in each])

    outcomes, warnings = [], []
    lowest = chances_of_lowest([simulation.sample for simulation in simulations])
    for simulation, tried, chance in zip(simulations, trials, lowest, strict=True):
        case = simulation.case
        acting = [each for each in simulation.distributions if keys.is_used(each.key, (r for _, r in tried))]
        outcome = Outcome(
            methodology=case.model.id,
            base=case.base_result,
            probability_lowest=chance,
            drivers=drivers(acting, simulation.drawn, simulation.results),
            **statistics(simulation.sample, threshold),
        )
        outcomes.append(outcome)
        own = (*simulation.warnings(outcome.rejected), *new_warnings(case, tried))
        warnings += [said_of(cases, case, each) for each in own]
        if idle := [each.key.typed for each in table if each.key.in_scope(case.model) and each not in acting]:
            notes.append(marked(f"Not used by [[{case.model.id}]]: ") + joined(", ", map(named, idle)) + ".")
    multipliers = [each.key.typed for plan in plans for each in plan if each.key.name == MULTIPLIER]
    if len(set(multipliers)) < len(multipliers) and not as_built:
        notes.append(
            marked(
                f"The methods share the draws of [[{MULTIPLIER}]], so their errors move together, which makes the "
                "lowest look surer than it may be.",
                "For independent errors, give it for each under [uncertainty.ID].",
            )
        )
    return Uncertainty(
        draws=draws,
        seed=seed,
        threshold=threshold,
        rejected=outcomes[0].rejected,
        mean=outcomes[0].mean,
        percentiles=outcomes[0].percentiles,
        probability_below_threshold=outcomes[0].probability_below_threshold,
        results=tuple(outcomes),
        distributions=table,
        view=view,
        **common_fields(cases, warnings, notes),
    )


def read_settings(metric: str, draws: Any, seed: Any, threshold: Any) -> tuple[int, int, float | None]:
    return (
        keys.whole_number("draws", draws, 1, MOST_DRAWS),
        keys.whole_number("seed", seed, 0, 10**15),
        None if threshold is None else keys.number("threshold", threshold, SUMMARY_LABELS[metric][1]),
    )


def _with_own_error(case: BaseCase, plan: list[Distribution], notes: list[str]) -> list[Distribution]:
    """Add a distribution for the accuracy that the method's document states, unless the user gave one for it."""
    model = case.model
    if any(each.key.name == MULTIPLIER for each in plan):
        return plan
    if "method_capital_usd" in case.base.values:
        notes.append(
            marked(f"A quote replaces the capital of [[{model.id}]], so its own error is left out of the spread.")
        )
        return plan
    if not model.accuracy_pct:
        notes.append(
            marked(f"The document of [[{model.id}]] states no accuracy, so its own error is left out of the spread.")
        )
        return plan
    notes.append(
        marked(
            f"The document of [[{model.id}]] states an accuracy of +/- {model.accuracy_pct:g} %, but no shape: "
            f"[[{MULTIPLIER}]] is drawn evenly over that range."
        )
    )
    centre = float(case.base.given.get(MULTIPLIER, 1))
    low, high = (round(centre * (1 + side * model.accuracy_pct / 100), 12) for side in (-1, 1))
    return [*plan, Distribution(keys.Key("", model.inputs[MULTIPLIER]), "uniform", {"low": low, "high": high})]


def _with_error_as_built(case: BaseCase, plan: list[Distribution], notes: list[str]) -> list[Distribution]:
    """Add the errors on record. Scoped to the technology, so that its methods err together."""
    error = as_built_error(case.base, drawn=[each.key.name for each in plan])
    notes.append(error.note)
    key = keys.Key(case.model.technology, case.model.inputs[MULTIPLIER])
    observed = Distribution(key, "as built", error.percentiles, (error.ratios, error.chances))
    return [*(each for each in plan if each.key.name != MULTIPLIER), observed]


def _refuse_ignored(cases: Sequence[BaseCase], table: Sequence[Distribution], trials: Sequence[ResultRecord]) -> None:
    """Raise for keys that no methodology in their scope declares or, given trials, that no cost depends on."""
    problems = []
    for each in table:
        models = [case.model for case in cases if each.key.in_scope(case.model)]
        is_drawn = any(each in reaching(model, table) for model in models)
        is_unused = bool(trials) and is_drawn and not keys.is_used(each.key, trials)
        if models and (is_unused or not any(map(each.key.reaches, models))):
            fix = "Remove it, or move it under the methodology that it is for: [uncertainty.ID]."
            problems.append(in_table(str(keys.ignored(each.key, models, fix)), each.key.typed))
    if problems:
        raise InputError(*problems)


def _nothing_to_draw(cases: Sequence[BaseCase], has_table: bool) -> NothingToDrawError:
    size = cases[0].model.group("capacity_mw")  # left out, since a unit's size is seldom in doubt
    bars = [bar for bar in tornado_bars(cases[0], {})[0] if bar.input not in size][:5]
    lines = [
        f'{bar.input} = {{ distribution = "triangular", low = {typed(bar.low, 7)}, '
        f"mode = {typed(bar.value or 0, 7)}, high = {typed(bar.high, 7)} }}"
        for bar in bars
    ]
    ids = " and ".join(case.model.id for case in cases)
    lack = f"Nothing in [uncertainty] reaches {ids}" if has_table else "The case has no [uncertainty] table"
    scope = f".{cases[0].model.id}" if has_table else ""
    message = (
        f"{lack}, and the document of {ids} states no accuracy, so there is nothing to draw. Add a table like this. "
        "Its ranges are placeholders, 20 % either way: put in ones that you can defend."
    )
    error = NothingToDrawError(Problem(message, "uncertainty"))
    error.suggested_table = "\n".join([f"[uncertainty{scope}]", *lines])
    return error
