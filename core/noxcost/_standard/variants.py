"""How the site figures reach the equations of a methodology that was written without them.

Each function adds variants: while a key is given, an equation reads one quantity in place of another.
"""

import functools
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

import attrs

from noxcost import finance
from noxcost._engine.declarations import Declared, Equation, Rule, RuleKind, Severity, Variant
from noxcost._engine.message import AGENCY, Message, as_template, marked, up_to
from noxcost._engine.model import closure
from noxcost._engine.tree import GIVEN_SUFFIX, Node, all_of, any_of, reference
from noxcost._standard.defaults import LAST_CEPCI_YEAR, OURS, needs_linked_index
from noxcost._standard.totals import SUMMARY, sum_of
from noxcost.methodology import not_, where

QUOTED = "quoted_capital_usd_given"
BEFORE_ADDITIONS = "capital_before_additions_usd"
# The names that each part makes here, beside those that it declares.
MADE_HERE = {
    "quote": ("document_capital_usd", "method_capital_factor"),
    "added_capital": (BEFORE_ADDITIONS, "added_capital"),
    "added_annual": ("total_added_annual_usd_per_yr", "added_annual"),
    "change": ("nox_removed_by_control_tons_per_yr",),
    "taxes": ("total_taxes_insurance_usd_per_yr", "taxes_insurance"),
}


def linked_index(declared: Declared) -> None:
    """The default index, CEPCI, gives way to our splice where the result or a quote is of a later year."""
    vary(
        declared,
        "cost_index",
        _is_late("quote_year" in declared.inputs and "quote_index_value" in declared.equations),
        _to_linked_index,
    )


@functools.cache
def _is_late(has_quote_year: bool) -> Node:
    def of_result(dollar_year: int, cost_index_value_given: bool) -> bool:
        return needs_linked_index(dollar_year) & not_(cost_index_value_given)

    def of_quote(quoted_capital_usd_given: bool, quote_year_given: bool, quote_year: int) -> bool:
        return quoted_capital_usd_given & quote_year_given & needs_linked_index(quote_year)

    return any_of(equation_of(each).tree for each in (of_result, of_quote)[: 1 + has_quote_year])


def _to_linked_index(default: Equation) -> Equation | None:
    if default.document:  # a plugin's own choice of index stands
        return None
    source = f"{OURS}: CEPCI is on record only to {LAST_CEPCI_YEAR}"
    return attrs.evolve(default, function=lambda: "cepci_linked", source=source, basis="assumed")


def quote(declared: Declared) -> None:
    """The quote scales all that follows `capital_factor`, except the price of catalyst."""
    equations = declared.equations
    label = "The method's capital, in the document's dollars"
    equations["document_capital_usd"] = sum_of("document_capital_usd", label, "$", (capital_lines(declared), ()))
    declared.dollar_years["document_capital_usd"] = max(declared.dollar_years.values(), default=0)
    copy(declared, "capital_factor", "method_capital_factor", "without the quote")
    catalyst = [name for name, line in equations.items() if line.category == "catalyst"]
    redirect(declared, catalyst, QUOTED, {"capital_factor": _catalyst_factor(declared)}, "without the quote", ())
    vary(declared, "capital_factor", QUOTED, _to_quote)
    vary(declared, "capital_usd", QUOTED, _cited_to_quote)
    _disregard_what_the_quote_covers(declared)
    for code, rule in list(declared.rules.items()):
        if rule.severity == "error" and rule.kind == "range":
            declared.rules[code], declared.rules[f"{code}_beside_quote"] = _relaxed_beside_quote(rule)


def _catalyst_factor(declared: Declared) -> str:
    """The name of the method's own capital factor without `capital_multiplier`, which a quote replaces."""
    own, key = declared.equations["capital_factor"], "capital_multiplier"
    if own.source == OURS:
        return "escalation_factor"
    if key not in own.arguments:
        return "method_capital_factor"
    default = f"{key}_as_by_default"
    about: dict[str, Any] = {"label": f"{declared.inputs[key].label}, as by default", "unit": "-"}
    declared.equations[default] = attrs.evolve(declared.equations[key], name=default, is_default=False, **about)
    copy(declared, "capital_factor", "catalyst_capital_factor", "for catalyst", {key: default})
    return "catalyst_capital_factor"


def _to_quote(_: Equation) -> Equation:
    return _QUOTE_FACTOR


def _cited_to_quote(total: Equation) -> Equation:
    return attrs.evolve(total, source="the case: its quote", document=None, basis="assumed")


def _disregard_what_the_quote_covers(declared: Declared) -> None:
    """A running cost may be a share of some part of the quote. A harder site must not change that part."""
    annual = annual_lines(declared)
    shares = [name for name in annual if declared.equations[name].category != "catalyst"]
    read = upstream(declared, shares, stop_at=SUMMARY)
    if "capital_factor" in read:
        read |= upstream(declared, capital_lines(declared))
    keys = [key for key, each in declared.inputs.items() if each.replaced_by_quote and key in read]
    if not (keys := [key for key in keys if key in declared.equations]):
        return
    how, when = "as by default", all_of([reference(QUOTED), any_of(reference(key + GIVEN_SUFFIX) for key in keys)])
    renames = {key: f"{key}_as_by_default" for key in keys}
    for key, new in renames.items():
        about: dict[str, Any] = {"label": f"{declared.inputs[key].label}, {how}", "unit": declared.inputs[key].unit}
        declared.equations[new] = attrs.evolve(declared.equations[key], name=new, symbol="", is_default=False, **about)
    own_factor, declared.equations["capital_factor"] = declared.equations["capital_factor"], _QUOTE_FACTOR
    redirect(declared, [*shares, *renames.values()], when, renames, how)  # a default may read another such key
    declared.equations["capital_factor"] = own_factor


@functools.lru_cache(maxsize=256)
def _relaxed_beside_quote(rule: Rule) -> tuple[Rule, Rule]:
    """A limit of the document as an error without a quote, and as a warning with one, which replaces its capital."""
    own = rule.equation

    def only(with_quote: bool) -> Equation:
        @functools.wraps(own.function)
        def holds(**values: Any) -> Any:
            outcome = own.function(**{name: values[name] for name in own.arguments})
            return where(values[QUOTED], *((outcome, False) if with_quote else (False, outcome)))

        return attrs.evolve(own, function=holds, arguments=tuple(dict.fromkeys((*own.arguments, QUOTED))))

    message = (
        up_to(AGENCY, rule.message) + " The quote replaces the capital, but O&M rests on equations outside their range."
    )
    warning = attrs.evolve(only(True), document=None, source=own.citation)
    return rule._replace(equation=only(False)), Rule(rule.code, "warning", "range", message, warning)


def added_capital(declared: Declared) -> None:
    """It is in the total, and so is recovered; but the annual lines read the capital without it."""
    when, recovery = "added_capital_usd_given", "capital_recovery_usd_per_yr"
    copy(declared, "capital_usd", BEFORE_ADDITIONS, "before additions")
    redirect(declared, annual_lines(declared), when, {"capital_usd": BEFORE_ADDITIONS}, "before additions", ())
    vary(declared, "capital_usd", when, _with_additions)
    if "capital_usd" not in upstream(declared, [recovery]):  # it recovers its own lines, so scale that up
        vary(declared, recovery, when, lambda own: _times(own, "capital_usd", BEFORE_ADDITIONS))
    _note_overlap(
        declared, "added_capital_usd", "indirect", "Added capital comes on top of the method's own indirect costs"
    )


def _with_additions(_: Equation) -> Equation:
    return sum_of("capital_usd", "Total capital", "$", ((BEFORE_ADDITIONS, "total_added_capital_usd"), ()))


def taxes(declared: Declared) -> None:
    text = "Taxes and insurance come on top of the method's own overheads"
    _note_overlap(declared, "taxes_insurance_pct", "administration", text)


def retirement(declared: Declared) -> None:
    """Whatever reads the equipment's life reads the shorter one. If recovery does not, the date is an error."""
    conversions = [each for pair in declared.alternatives.values() for each in (pair.forward, pair.back) if each]
    readers = {each.name for each in (*declared.equations.values(), *conversions) if "life_years" in each.arguments}
    for name in readers - {"remaining_life_years"}:
        vary(declared, name, "retirement_year_given", reading(life_years="remaining_life_years"))
    used = upstream(declared, ["capital_recovery_usd_per_yr"])
    if "life_years" not in used:
        rate = "capital_recovery_pct"
        declared.rules["retirement_at_flat_rate"] = _flat_rate_rule(rate not in used, rate in declared.equations)


@functools.cache
def _flat_rate_rule(ignores_rate: bool, is_flat_by_default: bool) -> Rule:
    # The rate comes first, since the fault is reported at the first of these keys that was given.
    def retirement_at_flat_rate(
        capital_recovery_pct_given: bool, retirement_year_given: bool, interest_rate_pct_given: bool
    ) -> bool:
        is_flat = capital_recovery_pct_given | (not_(interest_rate_pct_given) & is_flat_by_default)
        return retirement_year_given & (is_flat | ignores_rate)

    fix = "Leave it out." if ignores_rate else "Give [[interest_rate_pct]] in place of [[capital_recovery_pct]]."
    fact = "[[retirement_year]] would do nothing, since capital is recovered at a flat rate, whatever the life."
    message = marked(fact, fix)
    return Rule("retirement_at_flat_rate", "error", "input", message, equation_of(retirement_at_flat_rate))


def prices(declared: Declared) -> None:
    """Default prices are escalated, but not one that the cost index reaches, nor one made from other prices."""
    factors = {"escalation_factor", "capital_factor"}
    indexed = [name for name, equation in declared.equations.items() if not factors.isdisjoint(equation.arguments)]
    reached_by_index = upstream(declared, [*capital_lines(declared), *indexed], stop_at=SUMMARY)
    in_dollars = {name for name, key in declared.inputs.items() if key.unit.startswith("$") and "(" not in key.unit}
    for each in declared.alternatives.values():  # one price in two units
        if not reached_by_index.isdisjoint((each.name, each.instead_of)):
            reached_by_index |= {each.name, each.instead_of}
    for name in in_dollars - reached_by_index:
        if upstream(declared, [name]) & in_dollars == {name}:
            vary(declared, name, "escalate_prices", _escalated_price)


def _escalated_price(default: Equation) -> Equation | None:
    deflator = finance.GDP_DEFLATOR.values.get(default.price_year or 0)
    if not default.is_default or deflator is None:
        return None
    source = f"{default.source}, brought from {default.price_year} by the GDP deflator"
    basis = "assumed" if default.basis == "printed" else default.basis  # the escalated price stands in no document
    escalated = _times(default, "default_prices_deflator", deflator)
    return attrs.evolve(escalated, source=source, basis=basis, dollar_year=None)


def upstream(declared: Declared, names: Iterable[str], stop_at: Collection[str] = ()) -> set[str]:
    """The names, and all that their equations read."""

    def reads(name: str) -> tuple[str, ...]:
        equation = declared.equations.get(name)
        return (*equation.when, *equation.arguments) if equation and name not in stop_at else ()

    return closure(names, reads)


def capital_lines(declared: Declared) -> tuple[str, ...]:
    return tuple(name for name, line in declared.equations.items() if line.category and line.unit == "$")


def annual_lines(declared: Declared) -> list[str]:
    return [name for name, line in declared.equations.items() if line.category and line.unit != "$"]


def while_given(key: str, code: str, severity: Severity, kind: RuleKind, message: str) -> Rule:
    """A rule that holds whenever the key is given."""
    flag = f"{key}_given"
    condition = Equation(name=code, function=lambda **values: values[flag], arguments=(flag,), source=OURS)
    return Rule(code, severity, kind, as_template(message), condition)


def vary(
    declared: Declared,
    name: str,
    when: str | Node,
    change: Callable[[Equation], Equation | None],
    overrides: bool = False,
) -> None:
    condition = reference(when) if isinstance(when, str) else when
    declared.variants.setdefault(name, []).append(Variant(condition, change, overrides))


def redirect(
    declared: Declared,
    lines: Collection[str],
    when: str | Node,
    changes: Mapping[str, str],
    how: str,
    stop_at: Collection[str] = SUMMARY,
) -> None:
    """Have some lines read new names for old. Others may share what lies between, so these get copies of it."""
    renames, visited = dict(changes), {*changes, *stop_at}

    def visit(name: str) -> None:
        if name in visited or name not in declared.equations:
            return
        visited.add(name)
        arguments = declared.equations[name].arguments
        for argument in arguments:
            visit(argument)
        if not (own := {each: renames[each] for each in arguments if each in renames}):
            return
        if name in lines or name in declared.inputs:
            vary(declared, name, when, reading(**own))
        else:
            renames[name] = f"{name}_{how.replace(' ', '_')}"
            copy(declared, name, renames[name], how, own)

    for line in lines:
        visit(line)


def copy(declared: Declared, name: str, new: str, how: str, renames: Mapping[str, str] | None = None) -> None:
    declared.equations[new] = _copied(declared.equations[name], new, how, *(renames or {}).items())
    if name in declared.dollar_years:
        declared.dollar_years[new] = declared.dollar_years[name]


@functools.lru_cache(maxsize=256)  # so that models share the copy of a shared equation
def _copied(own: Equation, new: str, how: str, *renames: tuple[str, str]) -> Equation:
    label = f"{own.label or own.name}, {how}"
    return attrs.evolve(own.reading(dict(renames)) or own, name=new, label=label, symbol="", category=None)


@functools.cache  # one function for each renaming, so that models can share what is linked with it
def reading(**renames: str) -> Callable[[Equation], Equation | None]:
    return lambda equation: equation.reading(renames)


def _times(equation: Equation, numerator: str, denominator: str | float) -> Equation:
    """The equation times a ratio, of two quantities or of one and a number."""

    @functools.wraps(equation.function)
    def scaled(**values: Any) -> Any:
        own = equation.function(**{name: values[name] for name in equation.arguments})
        return own * (values[numerator] / (values[denominator] if isinstance(denominator, str) else denominator))

    more = [each for each in (numerator, denominator) if isinstance(each, str)]
    return attrs.evolve(equation, function=scaled, arguments=(*equation.arguments, *more))


def equation_of(function: Callable[..., Any], source: str = OURS) -> Equation:
    arguments = function.__code__.co_varnames[: function.__code__.co_argcount]
    return Equation(name=function.__name__, function=function, arguments=arguments, source=source, basis="assumed")


def _quote_factor(escalated_quote_usd: float, document_capital_usd: float) -> float:
    return where(escalated_quote_usd == 0, 0, escalated_quote_usd / document_capital_usd)


_QUOTE_FACTOR = attrs.evolve(
    equation_of(_quote_factor, f"{OURS}: the quote takes the place of the method's capital"),
    name="capital_factor",
    label="From the document's capital to the quote",
    unit="-",
)


def _note_overlap(declared: Declared, key: str, category: str, text: str) -> None:
    if labels := [line.label or name for name, line in declared.equations.items() if line.category == category]:
        message = marked(Message(f"{text} ({'; '.join(labels)})."), "No cost may be counted in both.")
        declared.rules[f"{key}_overlap"] = while_given(key, f"{key}_overlap", "note", "range", message)
