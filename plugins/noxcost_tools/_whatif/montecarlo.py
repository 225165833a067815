"""Uncertainty: the case costed at many draws of its uncertain inputs."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import attrs
import numpy as np

from noxcost import InputError, Registry, ResultRecord
from noxcost.toolkit import SUMMARY_LABELS, AnyMethodology, AnyScenario, AnyUnit, Page, require
from noxcost_tools._whatif import DEFAULT_DRAWS, DEFAULT_METRIC, DEFAULT_SEED, keys, pages
from noxcost_tools._whatif.answer import Answer, common_fields, named, new_warnings
from noxcost_tools._whatif.distributions import Distribution, reaching, read_table
from noxcost_tools._whatif.outcome import Outcome, chances_of_lowest, drivers, has_long_tail, statistics
from noxcost_tools._whatif.study import Floats, Study, listed, open_studies
from noxcost_tools._whatif.tornado import tornado_of
from noxcost_tools._whatif.wording import share, typed

if TYPE_CHECKING:
    from noxcost_tools._charts import Chart

MOST_DRAWS = 10_000_000
BLOCK_DRAWS = 100_000  # only one block's inputs are held at a time
MOST_REASONS = 3
MULTIPLIER = "capital_multiplier"


class NothingToDrawError(InputError):
    """Its last problem is a table to start from, on several lines."""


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

    def page(self) -> Page:
        return pages.uncertainty(self)

    def charts(self) -> list["Chart"]:
        require("matplotlib", extra="report")
        from noxcost_tools._whatif.charts import distribution

        return distribution.charts(self)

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
    """One methodology's draws. `drawn` and `results` are those accepted in the first block that has any."""

    def __init__(self, study: Study, distributions: Sequence[Distribution], draws: int, seed: int) -> None:
        self.study, self.distributions = study, distributions
        self.sample: Floats = np.empty(draws)
        self.drawn: dict[str, Floats] = {}
        self.results: Floats = np.empty(0)
        self.reasons: list[str] = []
        streams = [(each, each.generator(seed)) for each in distributions]
        for start in range(0, draws, BLOCK_DRAWS):
            block = self.sample[start : start + BLOCK_DRAWS]
            drawn = {each.key.name: each.draw(generator, block.size) for each, generator in streams}
            block[:] = study.many(drawn)[study.metric]
            kept = np.isfinite(block)
            if kept.any() and not self.results.size:
                self.drawn, self.results = {name: values[kept] for name, values in drawn.items()}, block[kept]
            if not kept.all() and not self.reasons:
                self.reasons = self._reasons({name: values[~kept][:500] for name, values in drawn.items()})
        if not self.results.size:
            raise InputError(*(f"{study.model.id} rejects every draw. For example: {each}" for each in self.reasons))

    def extremes(self) -> Iterator[tuple[str, ResultRecord]]:
        """The draws at which each input is least and greatest, where warnings and other branches lie."""
        for name, values in self.drawn.items():
            for at in (values.argmin(), values.argmax()):
                changes = {other: float(column[at]) for other, column in self.drawn.items()}
                yield f"In some draws, such as one with {name} = {typed(values[at], 4)}", self.study.one(changes)

    def warnings(self, rejected: int) -> Iterator[str]:
        if rejected:
            yield (
                f"{rejected:,} of {self.sample.size:,} draws ({share(rejected / self.sample.size)}) were rejected, "
                f"and the figures leave them out. For example: {' '.join(self.reasons)}"
            )
        if has_long_tail(self.results):
            yield (
                "A few draws lie very far out, so the mean and the standard deviation are unsteady: go by the "
                "percentiles. The shares of the variance are those of the results' ranks."
            )

    def _reasons(self, rejected: Mapping[str, Floats]) -> list[str]:
        """An example of each of the commonest kinds."""
        kinds: dict[str, list[str]] = {}
        for reason in self.study.many(rejected, reasons=True)["reason"]:
            kinds.setdefault(re.sub(r"-?\d[\d,.e+-]*| If that is .*", "", reason), []).append(reason)
        examples = [min(each, key=len) for each in sorted(kinds.values(), key=len, reverse=True)[:MOST_REASONS]]
        return [re.sub(r"\d+\.\d{9,}", lambda long: typed(float(long[0])), example) for example in examples]


def uncertainty(
    methodology_id: AnyMethodology | Iterable[AnyMethodology],
    unit: AnyUnit,
    scenario: AnyScenario = None,
    *,
    distributions: Mapping[str, Any] | None = None,
    draws: int = DEFAULT_DRAWS,
    seed: int = DEFAULT_SEED,
    threshold: float | None = None,
    metric: str = DEFAULT_METRIC,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> Uncertainty:
    """Monte Carlo, by one methodology or a list of them. `distributions` is a case's [uncertainty] table."""
    studies, notes = open_studies(listed(methodology_id), unit, scenario, metric, allow_out_of_range, registry)
    draws, seed, threshold = read_settings(metric, draws, seed, threshold)
    table = read_table({} if distributions is None else distributions, [study.model for study in studies], registry)
    plans = [_with_own_error(study, reaching(study.model, table), notes) for study in studies]
    _refuse_ignored(studies, table, [])
    if bare := [study for study, plan in zip(studies, plans, strict=True) if not plan]:
        raise _nothing_to_draw(bare, has_table=bool(table))
    simulations = [Simulation(study, plan, draws, seed) for study, plan in zip(studies, plans, strict=True)]
    trials = [list(simulation.extremes()) for simulation in simulations]
    _refuse_ignored(studies, table, [result for each in trials for _, result in each])

    outcomes, warnings = [], []
    lowest = chances_of_lowest([simulation.sample for simulation in simulations])
    for simulation, tried, chance in zip(simulations, trials, lowest, strict=True):
        study = simulation.study
        acting = [each for each in simulation.distributions if keys.is_used(each.key, (r for _, r in tried))]
        outcome = Outcome(
            methodology=study.model.id,
            base=study.base_result,
            probability_lowest=chance,
            drivers=drivers(acting, simulation.drawn, simulation.results),
            **statistics(simulation.sample, threshold),
        )
        outcomes.append(outcome)
        own = (*simulation.warnings(outcome.rejected), *new_warnings(study, tried))
        warnings += [named(studies, study, each) for each in own]
        if idle := [each.key.typed for each in table if each.key.in_scope(study.model) and each not in acting]:
            notes.append(f"Not used by {study.model.id}: {', '.join(idle)}.")
    multipliers = [each.key.typed for plan in plans for each in plan if each.key.name == MULTIPLIER]
    if len(set(multipliers)) < len(multipliers):
        notes.append(
            f"The methods share the draws of {MULTIPLIER}, so their errors move together, which makes the lowest look "
            "surer than it may be. For independent errors, give it for each under [uncertainty.ID]."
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
        **common_fields(studies, warnings, notes),
    )


def read_settings(metric: str, draws: Any, seed: Any, threshold: Any) -> tuple[int, int, float | None]:
    return (
        keys.whole_number("draws", draws, 1, MOST_DRAWS),
        keys.whole_number("seed", seed, 0, 10**15),
        None if threshold is None else keys.number("threshold", threshold, SUMMARY_LABELS[metric][1]),
    )


def _with_own_error(study: Study, plan: list[Distribution], notes: list[str]) -> list[Distribution]:
    """The plan, with the accuracy that the document states unless the table has its own multiplier."""
    model = study.model
    if any(each.key.name == MULTIPLIER for each in plan):
        return plan
    if not model.accuracy_pct:
        notes.append(f"The document of {model.id} states no accuracy, so its own error is left out of the spread.")
        return plan
    notes.append(
        f"The document of {model.id} states an accuracy of +/- {model.accuracy_pct:g} %, but no shape: "
        f"{MULTIPLIER} is drawn evenly over that range."
    )
    centre = float(study.base.given.get(MULTIPLIER, 1))
    low, high = (round(centre * (1 + side * model.accuracy_pct / 100), 12) for side in (-1, 1))
    return [*plan, Distribution(keys.Key("", model.inputs[MULTIPLIER]), "uniform", {"low": low, "high": high})]


def _refuse_ignored(studies: Sequence[Study], table: Sequence[Distribution], trials: Sequence[ResultRecord]) -> None:
    """Without trials, only for the keys that no methodology in scope declares."""
    problems = []
    for each in table:
        models = [study.model for study in studies if each.key.in_scope(study.model)]
        is_drawn = any(each in reaching(model, table) for model in models)
        is_unused = bool(trials) and is_drawn and not keys.is_used(each.key, trials)
        if models and (is_unused or not any(map(each.key.reaches, models))):
            fix = "Remove it, or move it under the methodology that it is for: [uncertainty.ID]."
            problems.append(f"[uncertainty] {keys.ignored(each.key, models, fix)}")
    if problems:
        raise InputError(*problems)


def _nothing_to_draw(studies: Sequence[Study], has_table: bool) -> NothingToDrawError:
    size = studies[0].model.group("capacity_mw")  # which is seldom in doubt
    bars = [bar for bar in tornado_of(studies[0].base, studies[0].metric).rows if bar.input not in size][:5]
    lines = [
        f'{bar.input} = {{ distribution = "triangular", low = {typed(bar.low, 7)}, '
        f"mode = {typed(bar.value or 0, 7)}, high = {typed(bar.high, 7)} }}"
        for bar in bars
    ]
    ids = " and ".join(study.model.id for study in studies)
    lack = f"Nothing in [uncertainty] reaches {ids}" if has_table else "The case has no [uncertainty] table"
    scope = f".{studies[0].model.id}" if has_table else ""
    return NothingToDrawError(
        f"{lack}, and the document of {ids} states no accuracy, so there is nothing to draw. Add a table like this. "
        "Its ranges are placeholders, 20 % either way: put in ones that you can defend.",
        "\n".join([f"[uncertainty{scope}]", *lines]),
    )
