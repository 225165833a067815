"""From declarations to a model: resolve every name, or say what is wrong."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from noxcost._engine import alternatives
from noxcost._engine.declarations import Citation, CostIndex, Document, Equation, Rule
from noxcost._engine.dollars import cautions, mark_document_dollars
from noxcost._engine.merge import inherit, merge
from noxcost._engine.methodology import Declared, Methodology
from noxcost._engine.mistakes import cost_line_mistakes, is_name, name_mistakes, quoted_names
from noxcost._engine.model import SUMMARY, Model, Quantity, Way, closure
from noxcost._engine.tree import GIVEN_SUFFIX, Node, any_of
from noxcost._errors import PluginError
from noxcost._standard.defaults import COMMON_DOLLAR_YEAR, TECHNOLOGY_DEFAULTS, common_defaults
from noxcost._standard.escalation import escalation
from noxcost._standard.keys import SHARED_INPUTS, STANDARD
from noxcost._standard.rules import ON_RESULTS
from noxcost._standard.totals import CATEGORIES, totals

NOT_CITED = Citation()
ALWAYS_SHOWN = ("dollar_year", "heat_input_mmbtu_per_hr", "nox_out_lb_per_mmbtu")


def link(lineage: Sequence[Methodology], indexes: Mapping[str, CostIndex], plugin: str) -> Model:
    """Build the model of the last methodology in `lineage`; those before it are its bases."""
    own = lineage[-1]
    location = own._declared.location
    header = _header(lineage)
    faults: list[str] = []
    declared = merge(
        [*_core_layers(header["technology"], header["dollar_year"], indexes), ON_RESULTS, *lineage], faults
    )
    categories = {category.name: category for category in CATEGORIES} | declared.categories
    faults += cost_line_mistakes(declared, categories, location)
    _raise_any(faults)

    lines = [equation for equation in declared.equations.values() if equation.category]
    used = [category for category in categories.values() if any(e.category == category.name for e in lines)]
    for total in totals(used, lines):
        own_total = declared.equations.get(total.name)
        declared.equations[total.name] = inherit(total, own_total) if own_total else total
    _raise_any(list(name_mistakes(declared, location)))
    added = {name for layer in lineage for name in (*layer._declared.inputs, *layer._declared.equations)}
    added = {name for name in added - SHARED_INPUTS.keys() if name in declared.inputs or name in declared.equations}
    model = Model(
        **_assemble(declared, [*SUMMARY, *ALWAYS_SHOWN, *added, *(c.total for c in used)], added, {}),
        **header,
        id=own.id,
        bases=tuple(base.id for base in lineage[:-1]),
        plugin=plugin,
        categories=tuple(used),
    )
    _raise_any(list(mark_document_dollars(model, location)))
    for rule in cautions(model):
        declared.rules[rule.code] = rule
        model.rules += (rule,)
    return model


def on_common_basis(model: Model) -> Model:
    """The model with the core's defaults in place of its own, for the keys of the common basis."""
    equations, kept = dict(model._declared.equations), dict(model.quantities)
    for key, default in common_defaults(model.technology).items():
        for name in model.group(key):
            equations.pop(name, None)
            kept.pop(name, None)
        equations[key] = default
    added = {name for name, quantity in model.quantities.items() if not quantity.shared}
    parts = _assemble(attrs.evolve(model._declared, equations=equations), list(model.quantities), added, kept)
    return attrs.evolve(model, **parts, common_basis=True)


def basis_model(technology: str, indexes: Mapping[str, CostIndex]) -> Model:
    """The shared keys alone, with the defaults of the common basis."""
    declared = merge(_core_layers(technology, COMMON_DOLLAR_YEAR, indexes), [])
    return Model(
        **_assemble(declared, list(declared.inputs), set(), {}),
        id="common basis",
        technology=technology,
        dollar_year=COMMON_DOLLAR_YEAR,
        document=Document(title="noxcost"),
        common_basis=True,
    )


def _raise_any(faults: list[str]) -> None:
    if faults:
        raise PluginError(*faults)


def _core_layers(technology: str, dollar_year: int, indexes: Mapping[str, CostIndex]) -> list[Methodology]:
    layers = [STANDARD, escalation(dollar_year, indexes), TECHNOLOGY_DEFAULTS.get(technology)]
    return [layer for layer in layers if layer]


def _header(lineage: Sequence[Methodology]) -> dict[str, Any]:
    own = lineage[-1]
    header: dict[str, Any] = {
        field: next((getattr(m, field) for m in reversed(lineage) if getattr(m, field)), None)
        for field in ("technology", "dollar_year", "document", "scope")
    }
    where = own._declared.location
    if not (is_name(own.id) and is_name(header["technology"])) or own.id == header["technology"]:
        raise PluginError(f"{where}: id and technology must be two different lower-case names, such as acme_sncr.")
    if not isinstance(header["dollar_year"], int) or own.document is None:
        raise PluginError(f"{where}: {own.id} needs a dollar_year, such as 2016, and a document of its own to cite.")
    # A base's stated accuracy does not vouch for changed equations.
    return header | {
        "scope": header["scope"] or "",
        "title": own.title or own.document.short or own.document.title,
        "accuracy_pct": own.accuracy_pct,
        "on_request": own.on_request,
    }


def _assemble(declared: Declared, wanted: list[str], added: set[str], built: dict[str, Quantity]) -> dict[str, Any]:
    """The fields of a model with the wanted quantities, its rules, and all that they need.

    `added` names what the plugin brought; `built` holds any quantities that are ready made.
    """
    groups = alternatives.groups(declared)
    ready = set(built)

    def needs(name: str) -> Sequence[str]:
        if name in ready:
            return ()
        built[name] = _quantity(name, declared, groups.get(name, (name,)), name not in added)
        flags = [_input_name(a) for way in built[name].ways for a in way.equation.arguments]
        return (*built[name].needs, *flags, *groups.get(name, ()))

    rules = list(declared.rules.values())
    reached = closure([*wanted, *(name for rule in rules for name in _rule_needs(rule))], needs)
    for group in dict.fromkeys(groups[name] for name in groups if name in reached):
        rules += alternatives.agreement_rules(group, declared)
    # An input that an equation works out belongs where the equation stands in the document.
    computed = {name: None for name, equation in declared.equations.items() if not equation.is_default}
    names = [*(name for name in declared.inputs if name not in computed), *computed, *declared.removed]
    quantities = {name: built[name] for name in names if name in reached}
    needed = {name for quantity in quantities.values() for name in quantity.needs}
    return {
        "quantities": quantities,
        "roots": (*ALWAYS_SHOWN, *(name for name in computed if name in added and name not in needed)),
        "groups": {name: group for name, group in groups.items() if name in reached},
        "rules": tuple(rules),
        "errata": tuple(declared.errata.values()),
        "examples": tuple(declared.examples.values()),
        "declared": declared,
    }


def _input_name(argument: str) -> str:
    return argument.removesuffix(GIVEN_SUFFIX)


def _rule_needs(rule: Rule) -> list[str]:
    return [*map(_input_name, rule.equation.arguments), *quoted_names(rule)]


def _quantity(name: str, declared: Declared, group: tuple[str, ...], shared: bool) -> Quantity:
    key, equation = declared.inputs.get(name), declared.equations.get(name)
    if key:
        ways = list(alternatives.input_ways(name, group, declared))
    elif equation:
        when = any_of(Node("name", (), each) for each in equation.when) if equation.when else None
        ways = [Way(when, "derived", equation)]
    else:
        ways = []  # a cost line that a derived methodology removed
    symbol, source, basis, document = declared.citations.get(name, NOT_CITED)
    if source and ways and ways[-1].origin == "derived" and not ways[-1].alias:
        cited = attrs.evolve(ways[-1].equation, source=source, document=document, basis=basis)
        ways[-1] = attrs.evolve(ways[-1], equation=cited)
    described: Equation | None = equation if equation and not equation.is_default else None
    return Quantity(
        name=name,
        label=key.label if key else (described and described.label) or name.replace("_", " ").capitalize(),
        unit=key.unit if key else described.unit if described else "",
        symbol=symbol or (described.symbol if described else ""),
        ways=tuple(ways),
        input=key,
        category=described.category if described else None,
        needs=tuple(dict.fromkeys(argument for way in ways for argument in _way_needs(way))),
        shared=shared,
    )


def _way_needs(way: Way) -> list[str]:
    arguments = [*way.equation.when, *way.equation.arguments]
    if way.alias:
        name, default = way.alias
        arguments = [each for each in arguments if each != name] + list(default.arguments if default else ())
    return [each for each in arguments if not each.endswith(GIVEN_SUFFIX)]
