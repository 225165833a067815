"""Rerun a published example, and set each printed figure beside the computed one."""

from collections.abc import Iterator
from decimal import Decimal, InvalidOperation
from typing import NamedTuple

from noxcost._costing.estimate import estimate
from noxcost._costing.result import ResultRecord
from noxcost._engine.declarations import Example, Printed
from noxcost._engine.errors import InputError, did_you_mean
from noxcost._engine.model import Model
from noxcost._engine.scalar import Evaluation, MissingInputError
from noxcost._plugins.registry import Registry


class Line(NamedTuple):
    """`status` is match, within (the stated accuracy), differs (for a known reason) or mismatch."""

    name: str
    printed: Printed
    computed: float
    status: str


class Rerun(NamedTuple):
    example: Example
    inherited: bool
    result: ResultRecord | None
    lines: tuple[Line, ...]
    problems: tuple[str, ...]

    @property
    def status(self) -> str:
        if self.problems:
            return "invalidated" if self.inherited else "failed"
        statuses = {line.status for line in self.lines}
        return next((each for each in ("within", "differs") if each in statuses), "match")


def rerun(model: Model, example: Example, registry: Registry) -> Rerun:
    inherited = example.owner != model.id
    of_unit = {"name", *registry.unit_keys} - {name for name, key in model.inputs.items() if key.table != "unit"}
    unit = {**example.unit, **{key: value for key, value in example.fitted.items() if key in of_unit}}
    scenario = {
        **example.scenario,
        **{key: value for key, value in example.fitted.items() if key not in of_unit},
    }
    try:
        result = estimate(model, unit, scenario, registry=registry)
        lines = tuple(_lines(result, example))
    except InputError as error:
        return Rerun(example, inherited, None, (), error.problems)
    problems = [
        f"{line.name} is {line.computed:,.10g}, not {line.printed.corrected or line.printed.text}"
        for line in lines
        if line.status == "mismatch"
    ]
    return Rerun(example, inherited, result, lines, tuple(problems if lines else ["it lists no printed figure"]))


def _lines(result: ResultRecord, example: Example) -> Iterator[Line]:
    model = result.model
    evaluation = Evaluation(model, result.given)  # a sheet may print a line that this unit has no use for
    for name, listed in example.printed.items():
        if name not in model.quantities:
            raise InputError(f"it prints {name}, which nothing provides.{did_you_mean(name, model.quantities)}")
        for figure in listed if isinstance(listed, list | tuple) else [listed]:
            printed = figure if isinstance(figure, Printed) else Printed(str(figure))
            if printed.erratum and printed.erratum not in (erratum.code for erratum in model.errata):
                raise InputError(f"{name} refers to the erratum {printed.erratum}, which is not declared.")
            try:
                computed = float(evaluation[name]) * printed.scale
                yield Line(name, printed, computed, _status(printed, computed))
            except MissingInputError as missing:
                raise InputError(f"{name} needs the input {missing.args[0]}.") from None
            except InvalidOperation:
                raise InputError(f'{name}: write the printed figure as a number, such as "1,234.5".') from None


def figure(text: str) -> Decimal:
    return Decimal(text.replace(",", "").strip("<$% "))


def _agrees(text: str, computed: float) -> bool:
    if text.startswith("<"):
        return computed < figure(text)
    half_of_last_digit = 0.5 * 10.0 ** int(figure(text).as_tuple().exponent)
    return abs(computed - float(figure(text))) <= half_of_last_digit * (1 + 1e-9)


def _status(printed: Printed, computed: float) -> str:
    if _agrees(printed.text, computed):
        return "match"
    if printed.within_pct is not None:
        stated = float(figure(printed.text))
        return "within" if abs(computed - stated) <= abs(stated) * printed.within_pct / 100 else "mismatch"
    if printed.erratum and (printed.corrected is None or _agrees(printed.corrected, computed)):
        return "differs"
    return "mismatch"
