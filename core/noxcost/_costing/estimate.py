"""One unit through one methodology."""

from collections.abc import Iterator
from typing import Any

from noxcost._costing.added_lines import ITEMS, totals_unlike_lines
from noxcost._costing.caveats import idle_under_quote
from noxcost._costing.fuels import other_fuels_not_covered, with_stand_ins
from noxcost._costing.layers import Table, replaced_in_scopes, resolve, table_of
from noxcost._costing.records import AnyScenario, AnyUnit
from noxcost._costing.refusals import kind_not_covered, needs_input, raise_for_errors
from noxcost._costing.result import ResultRecord
from noxcost._costing.tables import Tables, read_tables
from noxcost._engine.declarations import Rule
from noxcost._engine.errors import EquationError, InputError, NotApplicableError, Problem, RefusedValueError
from noxcost._engine.message import joined, marked, named
from noxcost._engine.model import Model, closure, memo
from noxcost._engine.names import labeled
from noxcost._engine.scalar import Evaluation, MissingInputError
from noxcost._engine.usage import unconfirmed_message
from noxcost._plugins.registry import AnyMethodology, Registry, select
from noxcost._standard.keys import COMMON_BASIS_KEY, OTHER_RATES, SHARED_INPUTS
from noxcost._standard.totals import SUMMARY
from noxcost.protocols import Finding

NOT_FOR_EQUATIONS = ("name", "other_fuels", ITEMS, COMMON_BASIS_KEY)
# These only say whether a figure or a default exists, so a result does not show them.
GATES = frozenset(("has_cost_per_ton", "fuel_has_defaults", "heat_rate_has_default", "has_customary_o2"))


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
    tables = _in_keys_of(model, tables)
    evaluation = Evaluation(model, given_to(model, tables.unit, tables.scenario))
    rules = model.rules_in_order(allow_out_of_range)
    try:
        raise_for_errors(evaluation, rules, tables.scenario)
    except NotApplicableError as error:
        is_fuel_alone = len(error.problems) == 1
        problems = (with_stand_ins(p, evaluation, allow_out_of_range) if is_fuel_alone else p for p in error.problems)
        raise NotApplicableError(*problems) from None
    try:
        summary: dict[str, Any] = {name: _summary_figure(evaluation, name) for name in SUMMARY}
    except MissingInputError as missing:
        raise NotApplicableError(needs_input(model, missing.args[0])) from None
    except EquationError:
        raise
    except ValueError as error:
        raise EquationError(f"A summary figure of {model.id} is text, not a number: {error}") from None
    findings = [_finding(evaluation, rule) for rule in rules if rule.severity != "error" and evaluation.holds(rule)]
    other_fuels = [fuel for fuel in tables.unit.get("other_fuels", ()) if fuel != tables.unit.get("fuel")]
    if warning := other_fuels_not_covered(model, other_fuels):
        findings.append(Finding("warning", "other_fuel_not_covered", warning))
    findings += totals_unlike_lines(resolve(model, tables.scenario), evaluation)
    findings += tables.findings
    findings += _design_values(evaluation)

    shown = closure(
        [name for name in (*SUMMARY, *model.roots) if name in evaluation.reads],
        lambda name: [each for each in evaluation.reads[name] if each not in GATES],
    )
    # An input that only one of the document's own rules reads is still used.
    limits = [name for rule, names in evaluation.rule_reads.items() if rule.document for name in names]
    limits += [name for name in ("source_type", "fuel") if name in evaluation.given and name in evaluation.ways]
    used = shown | {name for name in limits if name in model.inputs}
    findings += _unconfirmed(evaluation, used)
    if ignored := [
        name for name in evaluation.given if name not in used and name not in ("escalate_prices", "source_type", "fuel")
    ]:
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


def _summary_figure(evaluation: Evaluation, name: str) -> float | None:
    """None for dollars a kilowatt without a size, and for dollars a ton without tons."""
    try:
        value = float(evaluation[name])
    except MissingInputError:
        if name != "capital_usd_per_kw":
            raise
        return None
    return value if name in evaluation.ways or name != "cost_usd_per_ton" else None


def _in_keys_of(model: Model, tables: Tables) -> Tables:
    """A released plugin may have its own use for the name of a newer key. It gets such a rate in lb/MMBtu."""

    def is_hidden(name: str) -> bool:
        return name in tables.unit and not (name in model.inputs and model.inputs[name].table == "unit")

    if is_hidden("source_type") and tables.unit["source_type"] not in model.source_types:
        raise NotApplicableError(kind_not_covered(tables.unit["source_type"]))
    if not any(map(is_hidden, OTHER_RATES)):
        return tables
    try:
        rate = Evaluation(memo(model)["registry"].basis_model(""), tables.unit)["nox_lb_per_mmbtu"]
    except (MissingInputError, EquationError):
        return tables
    unit = {key: value for key, value in tables.unit.items() if key not in OTHER_RATES}
    return tables._replace(unit=unit | {"nox_lb_per_mmbtu": rate})


def given_to(model: Model, unit: Table, scenario: Table) -> Table:
    """What reaches a model, checked against its own ranges."""

    def in_place(values: Table, table: str) -> Table:  # a plugin's scenario key may have the name of a unit's key
        return {
            key: value
            for key, value in values.items()
            if (model.inputs[key].table == table if key in model.inputs else key not in NOT_FOR_EQUATIONS)
            and not isinstance(value, list)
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
