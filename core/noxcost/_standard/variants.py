"""How the site figures reach the equations of a methodology that was written without them.

Each function adds variants: while a key is given, an equation reads one quantity in place of another.
"""

import functools
from collections.abc import Callable, Iterable
from typing import Any

import attrs

from noxcost import finance
from noxcost._engine.declarations import Equation, Rule, Variant
from noxcost._engine.helpers import not_, where
from noxcost._engine.methodology import Declared
from noxcost._engine.model import closure
from noxcost._standard.defaults import OURS, needs_linked_index
from noxcost._standard.keys import SHARED_INPUTS
from noxcost._standard.totals import SUMMARY, sum_of


def upstream(declared: Declared, names: Iterable[str], stop_at: Iterable[str] = ()) -> set[str]:
    """The names, and all that their equations read."""
    stops = set(stop_at)

    def reads(name: str) -> tuple[str, ...]:
        equation = declared.equations.get(name)
        return (*equation.when, *equation.arguments) if equation and name not in stops else ()

    return closure(names, reads)


def capital_lines(declared: Declared) -> list[str]:
    return [name for name, line in declared.equations.items() if line.category and line.unit == "$"]


def _vary(declared: Declared, name: str, when: str, change: Callable[[Equation], Equation | None]) -> None:
    declared.variants.setdefault(name, []).append(Variant(when, change))


def _redirect(declared: Declared, names: Iterable[str], when: str, old: str, new: str) -> None:
    for name in names:
        if name in declared.equations and old in declared.equations[name].arguments:
            _vary(declared, name, when, lambda equation: equation.reading(new, instead_of=old))


def _note(declared: Declared, key: str, category: str, message: str) -> None:
    """While the key is given, name the method's own lines that may cover the same."""
    if labels := [line.label or name for name, line in declared.equations.items() if line.category == category]:
        text = f"{message}: {'; '.join(labels)}. Add nothing that is among these.".replace("{", "{{").replace("}", "}}")
        given = Equation(
            name=f"{key}_overlap",
            function=lambda **flag: flag[f"{key}_given"],
            arguments=(f"{key}_given",),
            source=OURS,
        )
        declared.rules[given.name] = Rule(given.name, "note", "range", text, given)


def quote(declared: Declared) -> None:
    """The quote scales all that follows `capital_factor`, except the price of catalyst."""
    when, equations = "quoted_capital_usd_given", declared.equations
    label = "The method's capital, in the document's dollars"
    equations["document_capital_usd"] = sum_of("document_capital_usd", label, "$", [(capital_lines(declared), ())])
    by_quote = attrs.evolve(equations.pop("quote_capital_factor"), name="capital_factor")
    _vary(declared, "capital_factor", when, lambda _: by_quote)
    catalyst = upstream(declared, [name for name, e in equations.items() if e.category == "catalyst"], SUMMARY)
    _redirect(declared, catalyst - set(SUMMARY), when, "capital_factor", "method_capital_factor")
    _redirect(declared, catalyst - set(SUMMARY), when, "capital_usd", "method_capital_usd")

    def for_quote_year_too(default: Equation) -> Equation:
        def cost_index(quote_year: int, **values: Any) -> Any:
            return where(needs_linked_index(quote_year), "cepci_linked", default.function(**values))

        return attrs.evolve(default, function=cost_index, arguments=("quote_year", *default.arguments))

    _vary(declared, "cost_index", "quote_year_given", lambda e: None if e.document else for_quote_year_too(e))


def added_capital(declared: Declared) -> None:
    """It is in the total, and so is recovered; but the annual lines read the capital without it."""
    when, equations, before = "added_capital_usd_given", declared.equations, "capital_before_additions_usd"
    equations[before] = attrs.evolve(equations["capital_usd"], name=before, label="Capital before additions", symbol="")
    total = sum_of("capital_usd", "Total capital", "$", [([before, "total_added_capital_usd"], ())])
    _vary(declared, "capital_usd", when, lambda _: total)
    lines = [name for name, line in equations.items() if line.category and line.unit != "$"]
    annual = upstream(declared, lines, SUMMARY) - set(SUMMARY)
    _redirect(declared, annual, when, "capital_usd", before)
    _redirect(declared, annual, when, "capital_usd_per_kw", f"{before}_per_kw")
    _note(declared, "added_capital_usd", "indirect", "Beside the added capital, the method has its own lines for")


def taxes(declared: Declared) -> None:
    _note(
        declared, "taxes_insurance_pct", "administration", "Beside taxes and insurance, the method has its own line for"
    )


def retirement(declared: Declared) -> None:
    """Whatever reads the equipment's life reads the shorter one. If nothing does, the date is an error."""
    readers = {name for name, equation in declared.equations.items() if "life_years" in equation.arguments}
    for each in declared.alternatives.values():
        readers |= {e.name for e in (each.forward, each.back) if e and "life_years" in e.arguments}
    for name in readers - {"remaining_life_years"}:
        _vary(declared, name, "retirement_year_given", lambda e: e.reading("remaining_life_years", "life_years"))
    used = upstream(declared, ["capital_recovery_usd_per_yr"])
    follows_life = not used.isdisjoint(("life_years", "capital_recovery_pct"))
    is_flat_by_default = "capital_recovery_pct" in declared.equations

    def is_flat(retirement_year_given: bool, capital_recovery_pct_given: bool, interest_rate_pct_given: bool) -> bool:
        by_default = not_(interest_rate_pct_given) & is_flat_by_default
        return retirement_year_given & (capital_recovery_pct_given | by_default | (not follows_life))

    arguments = ("retirement_year_given", "capital_recovery_pct_given", "interest_rate_pct_given")
    equation = Equation(name="retirement_at_flat_rate", function=is_flat, arguments=arguments, source=OURS)
    message = (
        "retirement_year would do nothing, since capital is recovered at a flat rate, whatever the life. "
        "Give interest_rate_pct in place of capital_recovery_pct."
    )
    declared.rules[equation.name] = Rule(equation.name, "error", "input", message, equation)


def prices(declared: Declared) -> None:
    """Default prices are escalated, but not those that the cost index reaches, nor those made from other prices."""
    indexed = [n for n, e in declared.equations.items() if {"escalation_factor", "capital_factor"} & set(e.arguments)]
    in_capital = upstream(declared, capital_lines(declared))
    escalated_already = in_capital | upstream(declared, [n for n in indexed if n not in SUMMARY], SUMMARY)
    dollars = {name for name, key in declared.inputs.items() if key.unit.startswith("$") and "(" not in key.unit}
    for name in dollars:
        is_shared = declared.inputs[name] is SHARED_INPUTS.get(name) and name != "catalyst_usd_per_ft3"
        if (is_shared or name not in escalated_already) and upstream(declared, [name]) & dollars == {name}:
            _vary(declared, name, "escalate_prices", _escalated_price)


@functools.lru_cache(maxsize=256)  # the shared defaults are the same in every model
def _escalated_price(default: Equation) -> Equation | None:
    deflator = finance.GDP_DEFLATOR.values.get(default.price_year or 0)
    if not default.is_default or deflator is None:
        return None

    @functools.wraps(default.function)
    def price(default_prices_deflator: float, **values: Any) -> Any:
        return default.function(**values) * (default_prices_deflator / deflator)

    source = f"{default.source}, brought from {default.price_year} by the GDP deflator"
    arguments = (*default.arguments, "default_prices_deflator")
    return attrs.evolve(default, function=price, arguments=arguments, source=source, dollar_year=None)


BY_PART = {each.__name__: each for each in (prices, quote, added_capital, taxes, retirement)}  # by the id of the part
