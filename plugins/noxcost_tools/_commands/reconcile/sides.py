"""The two sides, A and B: each is read, given its methodology, and costed as `run` would."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from noxcost import Case, InputError, Registry, ResultRecord, compare, estimate, load_case
from noxcost.toolkit import AnyMethodology, Model, naming, override, resolve

Source = Case | ResultRecord | str | os.PathLike[str]
LETTERS = "AB"
T = TypeVar("T")


class Side(NamedTuple):
    letter: str
    file_name: str  # empty if it came from no file
    result: ResultRecord
    saved: Mapping[str, Any]  # the methodology and summary that a saved result records
    file_warnings: Sequence[str] = ()  # the faults of tables that only other commands read

    def given_to(self, model: Model) -> dict[str, Any]:
        """What the case gives to a methodology, which may be the other side's."""
        if model is self.result.model:
            return dict(self.result.given)
        return {**self.result.unit, **resolve(model, self.result.scenario)}


def read_sides(
    sources: Sequence[Source],
    methodologies: Sequence[AnyMethodology],
    overrides: Mapping[str, Any],
    allow_out_of_range: bool,
    registry: Registry | None,
) -> list[Side]:
    """Without `methodologies`, each side keeps its own; a plain case takes the other side's."""
    if len(methodologies) > 2:
        raise InputError("Name one methodology with -m, or two: first A's, then B's.")
    cases = _for_both(lambda index: _read(sources[index], overrides, registry))
    own = [
        source.model if isinstance(source, ResultRecord) else case.saved.methodology
        for source, case in zip(sources, cases, strict=True)
    ]
    chosen = methodologies or [each for each in own if isinstance(each, str | Model)]
    if not chosen:
        raise InputError("Name a methodology with -m, since neither side names its own. `noxcost list` shows them.")

    def costed(index: int) -> Side:
        case, methodology = cases[index], chosen[-1] if index else chosen[0]
        allowed = allow_out_of_range or case.saved.allow_out_of_range
        with naming(case.path or Path(LETTERS[index])):
            result = estimate(methodology, case.unit, case.scenario, allow_out_of_range=allowed, registry=registry)
        return Side(LETTERS[index], case.path.name if case.path else "", result, _recorded(case), case.warnings)

    sides = _for_both(costed)
    if sides[0].result.model.common_basis != sides[1].result.model.common_basis:
        return [_with_basis_written_in(side, registry) for side in sides]
    return sides


def _with_basis_written_in(side: Side, registry: Registry | None) -> Side:
    """So that each default of the common basis that differs from the other side's gets a step of its own."""
    result = side.result
    if "use_common_basis" not in result.scenario:
        return side
    options: dict[str, Any] = {"allow_out_of_range": result.allow_out_of_range, "registry": registry}
    basis = compare(result.unit, result.scenario, methodologies=[result.methodology], **options).basis
    return side._replace(result=estimate(result.methodology, result.unit, basis, **options))


def _recorded(case: Case) -> dict[str, Any]:
    return {"methodology": case.saved.methodology, "summary": case.saved.summary}


def _for_both(work: Callable[[int], T]) -> list[T]:
    """Do the work for A (0) and B (1), and raise one InputError with the faults of both."""
    done: list[T] = []
    problems: list[str] = []
    for index in (0, 1):
        try:
            done.append(work(index))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return done


def _read(source: Source, overrides: Mapping[str, Any], registry: Registry | None) -> Case:
    if isinstance(source, str | os.PathLike):
        return load_case(source, overrides, registry=registry)
    if isinstance(source, ResultRecord):
        source = Case(unit=source.unit, scenario=source.scenario, saved=source.to_dict())  # type: ignore[arg-type]
    if not isinstance(source, Case):
        raise InputError(f"Give a file's path, a case, or what `estimate` returns; not a {type(source).__name__}.")
    return override(source, overrides, registry=registry) if overrides else source
