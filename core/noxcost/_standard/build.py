"""A plugin's methodology laid over the shared keys, equations and rules, and linked into a model."""

from collections.abc import Iterable, Sequence
from typing import Any

import attrs

from noxcost._engine.declarations import Document
from noxcost._engine.errors import PluginError
from noxcost._engine.link import link
from noxcost._engine.merge import inherit, merge
from noxcost._engine.methodology import Declared, Methodology, declarations
from noxcost._engine.mistakes import is_name, name_mistakes
from noxcost._engine.model import Model, memo
from noxcost._standard import site_figures, variants
from noxcost._standard.defaults import COMMON_DOLLAR_YEAR, TECHNOLOGY_DEFAULTS, common_defaults
from noxcost._standard.document_dollars import cautions, document_dollars, dollar_mistakes
from noxcost._standard.escalation import Indexes, escalation
from noxcost._standard.keys import STANDARD
from noxcost._standard.rules import ON_RESULTS
from noxcost._standard.totals import CATEGORIES, SUMMARY, cost_line_mistakes, totals
from noxcost._standard.variants import VARIANTS

ALWAYS_SHOWN = (
    "dollar_year",
    "heat_input_mmbtu_per_hr",
    "nox_out_lb_per_mmbtu",
    "baseline_tons_per_yr",
    "method_capital_usd",
)


def build(lineage: Sequence[Methodology], indexes: Indexes, plugin: str) -> Model:
    """The model of the last methodology in `lineage`; those before it are its bases."""
    location = declarations(lineage[-1]).location
    about = _about(lineage)
    own = {name for layer in lineage for name in _names(layer)}
    parts = [part for part in _site_parts(indexes) if own.isdisjoint(_names(part))]
    layers = [*_shared_layers(about["technology"], about["dollar_year"], indexes), *parts, ON_RESULTS, *lineage]
    faults: list[str] = []
    declared = merge(layers, faults, made_later=SUMMARY)
    categories = {category.name: category for category in CATEGORIES} | declared.categories
    _raise_any([*faults, *cost_line_mistakes(declared, categories, location)])

    lines = [equation for equation in declared.equations.values() if equation.category]
    used = tuple(category for category in categories.values() if any(e.category == category.name for e in lines))
    for total in totals(used, lines):
        own_total = declared.equations.get(total.name)
        declared.equations[total.name] = inherit(total, own_total) if own_total else total
    in_document_dollars = document_dollars(declared, own)
    for part in parts:
        if part.id in VARIANTS:
            VARIANTS[part.id](declared)
    _raise_any(
        [
            *name_mistakes(declared, location),
            *dollar_mistakes(declared, in_document_dollars, about["dollar_year"], location),
        ]
    )

    if site_figures.ADDED_CAPITAL in parts:
        used = tuple(each for each in categories.values() if each in used or each.name == "added_capital")
    own -= {name for layer in (STANDARD, *parts) for name in declarations(layer).inputs}
    own &= {*declared.inputs, *declared.equations}
    keys = [name for part in parts for name in declarations(part).inputs]
    about |= {"plugin": plugin, "categories": used}
    model = _link(declared, [*own, *keys, *(category.total for category in used)], own, about)
    for name in model.order:  # which also finds any cycle
        if name in in_document_dollars or name == "document_capital_usd":
            model.quantities[name].dollar_year = model.dollar_year
    for rule in cautions(model):
        declared.rules[rule.code] = rule
        model.rules += (rule,)
    return model


def on_common_basis(model: Model) -> Model:
    """The model with the core's defaults in place of its own, for the keys of the common basis."""
    declared, own, about = memo(model)["linked from"]
    equations, unchanged = dict(declared.equations), dict(model.quantities)
    for key, default in common_defaults(model.technology).items():
        for name in model.group(key):
            equations.pop(name, None)
            unchanged.pop(name, None)
        equations[key] = default
    declared = attrs.evolve(declared, equations=equations)
    if "retirement_at_flat_rate" in declared.rules:  # a flat rate by default is gone
        variants.refuse_flat_rate(declared)
    return _link(declared, model.quantities, own, about | {"common_basis": True, "reuse": unchanged})


def basis_model(technology: str, indexes: Indexes) -> Model:
    """The shared keys alone, with the defaults of the common basis."""
    declared = merge([*_shared_layers(technology, COMMON_DOLLAR_YEAR, indexes), *_site_parts(indexes)], [])
    variants.prices(declared)
    about: dict[str, Any] = {"id": "common basis", "technology": technology, "document": Document(title="noxcost")}
    return link(
        declared, declared.inputs, set(), dollar_year=COMMON_DOLLAR_YEAR, outputs=(), common_basis=True, **about
    )


def _link(declared: Declared, wanted: Iterable[str], own: set[str], about: dict[str, Any]) -> Model:
    known = declared.inputs.keys() | declared.equations.keys()
    shown = [name for name in ALWAYS_SHOWN if name in known and name not in own]
    model = link(declared, [*SUMMARY, *wanted], own, shown=shown, outputs=SUMMARY, **about)
    memo(model)["linked from"] = declared, own, about
    return model


def _raise_any(faults: Iterable[str]) -> None:
    if faults := list(faults):
        raise PluginError(*faults)


def _shared_layers(technology: str, dollar_year: int, indexes: Indexes) -> list[Methodology]:
    layers = [STANDARD, escalation(dollar_year, indexes), TECHNOLOGY_DEFAULTS.get(technology)]
    return [layer for layer in layers if layer]


def _site_parts(indexes: Indexes) -> list[Methodology]:
    return [*site_figures.PARTS, site_figures.quote(indexes)]


def _names(layer: Methodology) -> set[str]:
    declared = declarations(layer)
    return {*declared.inputs, *declared.equations} - declarations(STANDARD).rules.keys()


def _about(lineage: Sequence[Methodology]) -> dict[str, Any]:
    """The fields that describe a model. Four of them are inherited; a base's stated accuracy is not."""
    own, where = lineage[-1], declarations(lineage[-1]).location
    about: dict[str, Any] = {
        field: next((getattr(each, field) for each in reversed(lineage) if getattr(each, field)), "")
        for field in ("technology", "dollar_year", "document", "scope")
    }
    for field, name in (("id", own.id), ("technology", about["technology"])):
        if not is_name(name) and is_name(meant := str(name).lower().replace("-", "_").replace(" ", "_")):
            raise PluginError(f'{where}: {field} must be a lower-case name. Write {field}="{meant}", not "{name}".')
    if not (is_name(own.id) and is_name(about["technology"])) or own.id == about["technology"]:
        raise PluginError(f"{where}: id and technology must be two different lower-case names, such as acme_sncr.")
    if not isinstance(about["dollar_year"], int) or own.document is None:
        raise PluginError(f"{where}: {own.id} needs a dollar_year, such as 2016, and a document of its own to cite.")
    return about | {
        "id": own.id,
        "bases": tuple(base.id for base in lineage[:-1]),
        "title": own.title or own.document.short or own.document.title,
        "accuracy_pct": own.accuracy_pct,
        "on_request": own.on_request,
    }
