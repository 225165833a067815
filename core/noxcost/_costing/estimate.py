"""One unit through one methodology."""

from collections.abc import Iterator

from noxcost._costing.caveats import idle_under_quote
from noxcost._costing.layers import Table, replaced_in_scopes, resolve, table_of
from noxcost._costing.records import AnyScenario, AnyUnit
from noxcost._costing.refusals import needs_input, raise_for_errors
from noxcost._costing.result import ResultRecord
from noxcost._costing.tables import Tables, read_tables
from noxcost._engine.declarations import Rule
from noxcost._engine.errors import EquationError, InputError, NotApplicableError, Problem, RefusedValueError
from noxcost._engine.message import joined, marked, named
from noxcost._engine.model import Model, closure
from noxcost._engine.names import labeled
from noxcost._engine.scalar import Evaluation, MissingInputError
from noxcost._engine.usage import unconfirmed_message
from noxcost._plugins.registry import AnyMethodology, Registry, select
from noxcost._standard.keys import COMMON_BASIS_KEY, SHARED_INPUTS
from noxcost._standard.totals import SUMMARY
from noxcost.protocols import Finding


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
        return evaluate(on_chosen_basis(model, tables.scenario, registry), tables, allow_out_of_range)
    except NotApplicableError as error:
        raise NotApplicableError(
            *(p.changed(where=named(model.id, model.title) + " does not apply:") for p in error.problems)
        ) from None


def on_chosen_basis(model: Model, scenario: Table, registry: Registry) -> Model:
    """The model with the common basis's defaults, if the scenario asks for those."""
    is_asked_for = resolve(model, scenario).get(COMMON_BASIS_KEY) is True and COMMON_BASIS_KEY not in model.inputs
    return registry.model(model.id, common_basis=True) if is_asked_for and not model.common_basis else model


def evaluate(model: Model, tables: Tables, allow_out_of_range: bool) -> ResultRecord:
    """`estimate`, for tables that are already checked."""
    evaluation = Evaluation(model, given_to(model, tables.unit, tables.scenario))
    rules = model.rules_in_order(allow_out_of_range)
    raise_for_errors(evaluation, rules, tables.scenario)
    try:
        summary = {name: float(evaluation[name]) for name in SUMMARY}
    except MissingInputError as missing:
        raise NotApplicableError(needs_input(model, missing.args[0])) from None
    except EquationError:
        raise
    except ValueError as error:
        raise EquationError(f"A summary figure of {model.id} is text, not a number: {error}") from None
    findings = [_finding(evaluation, rule) for rule in rules if rule.severity != "error" and evaluation.holds(rule)]
    findings += tables.findings
    findings += _design_values(evaluation)

    shown = closure(
        [name for name in (*SUMMARY, *model.roots) if name in evaluation.reads], evaluation.reads.__getitem__
    )
    # An input that only one of the document's own rules reads is still used.
    limits = [name for rule, names in evaluation.rule_reads.items() if rule.document for name in names]
    used = shown | {name for name in limits if name in model.inputs}
    findings += _unconfirmed(evaluation, used)
    if ignored := [name for name in evaluation.given if name not in used and name != "escalate_prices"]:
        findings.append(
            Finding(
                "note", "ignored_input", "Given, but ignored by this method: " + joined(", ", map(named, ignored)) + "."
            )
        )
    findings += idle_under_quote(evaluation)
    findings += [Finding("warning", "added_cost_replaced", each) for each in replaced_in_scopes(model, tables.scenario)]
    findings = [each._replace(message=labeled(each.message, [model])) for each in findings]
    return ResultRecord(
        methodology=model.id,
        dollar_year=int(evaluation["dollar_year"]),
        **summary,
        findings=tuple(sorted(findings, key=lambda finding: finding.severity != "warning")),
        unit=tables.unit,
        scenario=tables.scenario,
        allow_out_of_range=allow_out_of_range,
        evaluation=evaluation,
        shown=used & evaluation.ways.keys(),
    )


def given_to(model: Model, unit: Table, scenario: Table) -> Table:
    """What reaches a model, checked against its own ranges."""

    def in_place(values: Table, table: str) -> Table:  # a plugin's scenario key may have the name of a unit's key
        return {
            key: value
            for key, value in values.items()
            if (model.inputs[key].table == table if key in model.inputs else key not in ("name", COMMON_BASIS_KEY))
        }

    given = in_place(unit, "unit") | in_place(resolve(model, scenario), "scenario")
    problems = []
    for name, key in ((name, model.inputs.get(name)) for name in given):
        if key and key is not SHARED_INPUTS.get(name):
            try:
                given[name] = key.parse(given[name])
            except InputError as error:
                where = "For " + named(model.id, model.title) + ","
                problems.append(Problem(error.problems[0].cause, table_of(model, scenario, name), name, where=where))
    if problems:
        raise RefusedValueError(*problems)
    return given


def _finding(evaluation: Evaluation, rule: Rule) -> Finding:
    return Finding(rule.severity, rule.code, evaluation.message(rule), rule.equation.citation)


def _design_values(evaluation: Evaluation) -> Iterator[Finding]:
    """Work out the figures that no cost depends on. One that fails is left out, with a note."""
    for name in evaluation.model.roots:
        try:
            evaluation[name]
        except MissingInputError as missing:
            if not evaluation.model.quantities[name].shared:
                yield Finding(
                    "note", "not_computed", marked(f"[[{name}]] is left out: it needs [[{missing.args[0]}]].")
                )
        except EquationError as error:
            yield Finding("note", "not_computed", named(name) + f" is left out: {error}")


def _unconfirmed(evaluation: Evaluation, shown: set[str]) -> Iterator[Finding]:
    doubtful = {
        n: way.equation for n, way in evaluation.ways.items() if way.equation.basis == "unconfirmed" and n in shown
    }
    material = closure(SUMMARY, evaluation.reads.__getitem__) if doubtful else set()
    for name, equation in doubtful.items():
        severity = "warning" if name in material and not equation.immaterial else "note"
        message = unconfirmed_message(evaluation.model, evaluation.model.quantities[name], equation)
        yield Finding(severity, "unconfirmed", message, equation.citation)
