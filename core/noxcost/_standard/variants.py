"""How the site figures reach the equations of a methodology that was written without them.

Each function adds variants: while a key is given, an equation reads one quantity in place of another.
"""

import functools
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any

import attrs

from noxcost import finance
from noxcost._engine.declarations import Equation, Rule, RuleKind, Severity, Variant
from noxcost._engine.helpers import not_, where
from noxcost._engine.methodology import Declared
from noxcost._engine.model import closure
from noxcost._standard.defaults import OURS, needs_linked_index
from noxcost._standard.totals import SUMMARY, sum_of

BEFORE_ADDITIONS = "capital_before_additions_usd"
# The names that each part makes here, beside those that it declares.
MADE_HERE = {
    "quote": ("document_capital_usd", "method_capital_factor"),
    "added_capital": (BEFORE_ADDITIONS, "added_capital"),
    "added_annual": ("total_added_annual_usd_per_yr", "added_annual"),
    "taxes": ("total_taxes_insurance_usd_per_yr", "taxes_insurance"),
}


def quote(declared: Declared) -> None:
    """The quote scales all that follows `capital_factor`, except the price of catalyst."""
    when, equations = "quoted_capital_usd_given", declared.equations
    label = "The method's capital, in the document's dollars"
    equations["document_capital_usd"] = sum_of("document_capital_usd", label, "$", (capital_lines(declared), ()))
    declared.dollar_years["document_capital_usd"] = max(declared.dollar_years.values(), default=0)
    _copy(declared, "capital_factor", "method_capital_factor", "without the quote")
    catalyst = [name for name, line in equations.items() if line.category == "catalyst"]
    _redirect(declared, catalyst, when, "capital_factor", "method_capital_factor", "without the quote")
    _vary(declared, "capital_factor", when, _to_quote)
    _vary(declared, "cost_index", when, _for_quote_year_too)


def _to_quote(_: Equation) -> Equation:
    def capital_factor(escalated_quote_usd: float, document_capital_usd: float) -> float:
        return where(escalated_quote_usd == 0, 0, escalated_quote_usd / document_capital_usd)

    return _equation(capital_factor, source=f"{OURS}: the quote takes the place of the method's capital")


def _for_quote_year_too(default: Equation) -> Equation | None:
    def cost_index(quote_year_given: bool, quote_year: int, **values: Any) -> Any:
        return where(quote_year_given & needs_linked_index(quote_year), "cepci_linked", default.function(**values))

    if default.document:  # a plugin's own choice of index stands
        return None
    return attrs.evolve(default, function=cost_index, arguments=("quote_year_given", "quote_year", *default.arguments))


def added_capital(declared: Declared) -> None:
    """It is in the total, and so is recovered; but the annual lines read the capital without it."""
    when, recovery = "added_capital_usd_given", "capital_recovery_usd_per_yr"
    _copy(declared, "capital_usd", BEFORE_ADDITIONS, "before additions")
    annual = [name for name, line in declared.equations.items() if line.category and line.unit != "$"]
    _redirect(declared, annual, when, "capital_usd", BEFORE_ADDITIONS, "before additions")
    total = sum_of("capital_usd", "Total capital", "$", ((BEFORE_ADDITIONS, "total_added_capital_usd"), ()))
    _vary(declared, "capital_usd", when, lambda _: total)
    if "capital_usd" not in upstream(declared, [recovery]):  # it recovers its own lines, so scale that up
        _vary(declared, recovery, when, lambda own: _times(own, "capital_usd", BEFORE_ADDITIONS))
    _note_overlap(
        declared, "added_capital_usd", "indirect", "Added capital comes on top of the method's own indirect costs"
    )


def taxes(declared: Declared) -> None:
    text = "Taxes and insurance come on top of the method's own overheads"
    _note_overlap(declared, "taxes_insurance_pct", "administration", text)


def retirement(declared: Declared) -> None:
    """Whatever reads the equipment's life reads the shorter one. If recovery does not, the date is an error."""
    conversions = [each for pair in declared.alternatives.values() for each in (pair.forward, pair.back) if each]
    readers = {each.name for each in (*declared.equations.values(), *conversions) if "life_years" in each.arguments}
    for name in readers - {"remaining_life_years"}:
        _vary(declared, name, "retirement_year_given", _reading(life_years="remaining_life_years"))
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

    fix = "Leave it out." if ignores_rate else "Give interest_rate_pct in place of capital_recovery_pct."
    message = f"retirement_year would do nothing, since capital is recovered at a flat rate, whatever the life. {fix}"
    return Rule("retirement_at_flat_rate", "error", "input", message, _equation(retirement_at_flat_rate))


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
            _vary(declared, name, "escalate_prices", _escalated_price)


def _escalated_price(default: Equation) -> Equation | None:
    deflator = finance.GDP_DEFLATOR.values.get(default.price_year or 0)
    if not default.is_default or deflator is None:
        return None
    source = f"{default.source}, brought from {default.price_year} by the GDP deflator"
    return attrs.evolve(_times(default, "default_prices_deflator", deflator), source=source, dollar_year=None)


BY_PART = {each.__name__: each for each in (prices, quote, added_capital, taxes, retirement)}


def upstream(declared: Declared, names: Iterable[str], stop_at: Collection[str] = ()) -> set[str]:
    """The names, and all that their equations read."""

    def reads(name: str) -> tuple[str, ...]:
        equation = declared.equations.get(name)
        return (*equation.when, *equation.arguments) if equation and name not in stop_at else ()

    return closure(names, reads)


def capital_lines(declared: Declared) -> tuple[str, ...]:
    return tuple(name for name, line in declared.equations.items() if line.category and line.unit == "$")


def while_given(key: str, code: str, severity: Severity, kind: RuleKind, message: str) -> Rule:
    """A rule that holds whenever the key is given."""
    flag = f"{key}_given"
    condition = Equation(name=code, function=lambda **values: values[flag], arguments=(flag,), source=OURS)
    return Rule(code, severity, kind, message.replace("{", "{{").replace("}", "}}"), condition)


def _vary(declared: Declared, name: str, when: str, change: Callable[[Equation], Equation | None]) -> None:
    declared.variants.setdefault(name, []).append(Variant(when, change))


def _redirect(declared: Declared, lines: Collection[str], when: str, old: str, new: str, how: str) -> None:
    """Have some lines follow `new` and not `old`. Others may share what lies between, so these get copies of it."""
    renames, visited = {old: new}, {old}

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
            _vary(declared, name, when, _reading(**own))
        else:
            renames[name] = f"{name}_{how.replace(' ', '_')}"
            _copy(declared, name, renames[name], how, own)

    for line in lines:
        visit(line)


def _copy(declared: Declared, name: str, new: str, how: str, renames: Mapping[str, str] | None = None) -> None:
    equation = declared.equations[name]
    equation = equation.reading(renames or {}) or equation
    label = f"{equation.label or name}, {how}"
    declared.equations[new] = attrs.evolve(equation, name=new, label=label, symbol="", category=None)


@functools.cache  # one function for each renaming, so that models can share what is linked with it
def _reading(**renames: str) -> Callable[[Equation], Equation | None]:
    return lambda equation: equation.reading(renames)


def _times(equation: Equation, numerator: str, denominator: str | float) -> Equation:
    """The equation times a ratio, of two quantities or of one and a number."""

    @functools.wraps(equation.function)
    def scaled(**values: Any) -> Any:
        own = equation.function(**{name: values[name] for name in equation.arguments})
        return own * (values[numerator] / (values[denominator] if isinstance(denominator, str) else denominator))

    more = [each for each in (numerator, denominator) if isinstance(each, str)]
    return attrs.evolve(equation, function=scaled, arguments=(*equation.arguments, *more))


def _equation(function: Callable[..., Any], source: str = OURS) -> Equation:
    arguments = function.__code__.co_varnames[: function.__code__.co_argcount]
    return Equation(name=function.__name__, function=function, arguments=arguments, source=source, basis="assumed")


def _note_overlap(declared: Declared, key: str, category: str, text: str) -> None:
    if labels := [line.label or name for name, line in declared.equations.items() if line.category == category]:
        message = f"{text} ({'; '.join(labels)}). No cost may be counted in both."
        declared.rules[f"{key}_overlap"] = while_given(key, f"{key}_overlap", "note", "range", message)
