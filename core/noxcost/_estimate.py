"""Units through one methodology."""

from collections.abc import Iterator, Sequence
from typing import Any

from noxcost._cases.layers import resolve
from noxcost._cases.records import AnyScenario, AnyUnit
from noxcost._cases.tables import Table, TableReader, read_tables
from noxcost._engine.declarations import Rule
from noxcost._engine.model import SUMMARY, Model, closure
from noxcost._engine.reach import unconfirmed_message
from noxcost._engine.scalar import Evaluation, MissingInputError, needs_input
from noxcost._errors import EquationError, InputError, NotApplicableError, RefusedValueError, require
from noxcost._registry import AnyMethodology, Registry, select
from noxcost._result import Finding, ResultRecord
from noxcost._standard.keys import SHARED_INPUTS

OVERRULE = "(--allow-out-of-range costs it anyway.)"


def estimate(
    methodology_id: AnyMethodology,
    unit: AnyUnit,
    scenario: AnyScenario = None,
    *,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> ResultRecord:
    """Cost one unit by one methodology, with that methodology's own defaults.

    Raises InputError for bad input, and its subclass NotApplicableError outside the document's scope.
    """
    registry, [model] = select([methodology_id], registry)
    tables = read_tables(unit, scenario, registry)
    try:
        return evaluate(model, *tables, allow_out_of_range)
    except NotApplicableError as error:
        raise NotApplicableError(*(f"{model.id} does not apply: {each}" for each in error.problems)) from None


def estimate_many(
    methodology_id: AnyMethodology,
    columns: Any,
    scenario: AnyScenario = None,
    *,
    outputs: Sequence[str] = (),
    reasons: bool = False,
    allow_out_of_range: bool = False,
    registry: Registry | None = None,
) -> dict[str, Any]:
    """Cost many units at once. `columns` maps keys to arrays or scalars, or is a pandas or polars frame.

    A blank (None or NaN) means not given; a scenario key as a column overrides the scenario for its row.
    Returns NumPy arrays: the summary figures, `dollar_year`, any further `outputs`, and `status` (ok,
    warning, skipped or error; the last two have NaN for figures). `reasons` adds a `reason` for each row.
    """
    require("numpy", extra="arrays")
    from noxcost._cases.columns import Columns
    from noxcost._many import evaluate_columns

    registry, [model] = select([methodology_id], registry)
    reader = TableReader(registry)
    table = reader.scenario(scenario)
    reader.finish()
    layered = Columns(model, columns, given_to(model, {}, table), registry)
    return evaluate_columns(
        model, layered, [outputs] if isinstance(outputs, str) else outputs, reasons, allow_out_of_range
    )


def evaluate(model: Model, unit: Table, scenario: Table, allow_out_of_range: bool) -> ResultRecord:
    """`estimate`, for tables that are already checked."""
    evaluation = Evaluation(model, given_to(model, unit, scenario))
    findings = _errors(evaluation, allow_out_of_range)
    try:
        summary = {name: float(evaluation[name]) for name in SUMMARY}
    except MissingInputError as missing:
        raise NotApplicableError(needs_input(model, missing.args[0])) from None
    except EquationError:
        raise
    except ValueError as error:
        raise EquationError(f"A summary figure of {model.id} is text, not a number: {error}") from None
    findings += [
        _finding(evaluation, rule) for rule in model.rules if rule.severity != "error" and evaluation.holds(rule)
    ]
    findings += _design_values(evaluation)

    shown = closure(
        [name for name in (*SUMMARY, *model.roots) if name in evaluation.reads], evaluation.reads.__getitem__
    )
    # An input that only one of the document's own rules reads is still used.
    limits = [name for rule, names in evaluation.rule_reads.items() if rule.document for name in names]
    used = shown | {name for name in limits if name in model.inputs}
    findings += _unconfirmed(evaluation, used)
    if ignored := [name for name in evaluation.given if name not in used]:
        findings.append(Finding("note", "ignored_input", f"Given, but ignored by this method: {', '.join(ignored)}."))
    return ResultRecord(
        methodology=model.id,
        dollar_year=int(evaluation["dollar_year"]),
        **summary,
        findings=tuple(sorted(findings, key=lambda finding: finding.severity != "warning")),
        unit=unit,
        scenario=scenario,
        allow_out_of_range=allow_out_of_range,
        evaluation=evaluation,
        shown=used & evaluation.ways.keys(),
    )


def given_to(model: Model, unit: Table, scenario: Table) -> Table:
    given = {key: value for key, value in unit.items() if key != "name"} | resolve(model, scenario)
    problems = []
    for name, key in ((name, model.inputs.get(name)) for name in given):
        if key and key is not SHARED_INPUTS.get(name):
            try:
                given[name] = key.parse(given[name])
            except InputError as error:
                problems.append(f"For {model.id}, {error}")
    if problems:
        raise RefusedValueError(*problems)
    return given


def _errors(evaluation: Evaluation, allow_out_of_range: bool) -> list[Finding]:
    """Raise for the first kind of error that holds. Range errors that are allowed come back as warnings."""
    failure = None
    for kind in ("scope", "input", "range"):
        fired = []
        for rule in evaluation.model.rules:
            try:
                if rule.kind == kind and rule.severity == "error" and evaluation.holds(rule):
                    fired.append(_finding(evaluation, rule))
            except EquationError as error:  # most likely for a reason that another rule gives
                failure = error
        messages = [finding.message for finding in fired]
        if fired and kind != "range":
            raise (NotApplicableError if kind == "scope" else InputError)(*messages)
        if fired and not allow_out_of_range:
            raise NotApplicableError(*messages[:-1], f"{messages[-1]} {OVERRULE}")
    if failure:
        raise failure
    return [finding._replace(severity="warning") for finding in fired]


def _finding(evaluation: Evaluation, rule: Rule) -> Finding:
    return Finding(rule.severity, rule.code, evaluation.message(rule), rule.equation.citation)


def _design_values(evaluation: Evaluation) -> Iterator[Finding]:
    """Work out the figures that no cost depends on. One that fails does not cost the estimate."""
    for name in evaluation.model.roots:
        try:
            evaluation[name]
        except MissingInputError as missing:
            if not evaluation.model.quantities[name].shared:
                yield Finding("note", "not_computed", f"{name} is left out: it needs {missing.args[0]}.")
        except EquationError as error:
            yield Finding("note", "not_computed", f"{name} is left out: {error}")


def _unconfirmed(evaluation: Evaluation, shown: set[str]) -> Iterator[Finding]:
    doubtful = {
        n: way.equation for n, way in evaluation.ways.items() if way.equation.basis == "unconfirmed" and n in shown
    }
    material = closure(SUMMARY, evaluation.reads.__getitem__) if doubtful else set()
    for name, equation in doubtful.items():
        severity = "warning" if name in material and not equation.immaterial else "note"
        message = unconfirmed_message(evaluation.model.quantities[name].label, equation)
        yield Finding(severity, "unconfirmed", message, equation.citation)
