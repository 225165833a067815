"""All about one methodology: its keys, equations, rules and errata."""

from collections.abc import Iterator, Mapping
from typing import Any

from noxcost._engine.formula import formula
from noxcost._engine.model import Model, Quantity, dated
from noxcost._engine.numbers import plain_unit
from noxcost._standard.keys import QUOTED_LINES
from noxcost._version import FORMAT
from noxcost.document import Heading, Items, Lines, Output, Page, Paragraph, Part, Table, section
from noxcost.summaries import has_cost_data

Record = dict[str, Any]
# Forms of an equation that only read another fuel, or a quote for its line. Listing them would bury the rest.
SELF_EVIDENT = tuple(f"{key}_given" for key in ("cost_as_fuel", *QUOTED_LINES.values()))


def about_model(model: Model) -> Record:
    return {
        "id": model.id,
        "technology": model.technology,
        "dollar_year": model.dollar_year,
        "title": model.title,
        "document": model.document.citation,
        "scope": model.scope,
        "plugin": model.plugin,
        "on_request": model.on_request,
    }


def description(model: Model) -> Output:
    parts: dict[str, list[Record]] = {
        "inputs": [_input(model, quantity) for quantity in model.quantities.values() if quantity.input],
        "equations": list(_equations(model)),
        "rules": [
            {
                "name": rule.code,
                "severity": rule.severity,
                "formula": formula(rule.equation.tree),
                "message": rule.message,
                "source": rule.equation.citation,
                "shared": rule.equation.document is None,
            }
            for rule in model.rules
        ],
        "errata": [erratum._asdict() | {"affects": ", ".join(erratum.affects)} for erratum in model.errata],
        "examples": [{"name": example.name, "source": example.source} for example in model.examples],
    }
    covered = {"source_types": list(model.source_types), "fuels": list(model.fuels)}
    return Output.of(
        lambda: _page(model, parts),
        lambda: {"format": FORMAT, **about_model(model), "accuracy_pct": model.accuracy_pct, **covered, **parts},
        lambda: [{"section": part, **record} for part, records in parts.items() for record in records],
    )


def _input(model: Model, quantity: Quantity) -> Record:
    default, key = quantity.default, model.inputs[quantity.name]
    return {
        "name": key.name,
        "label": key.label,
        "table": key.table,
        "unit": key.unit,
        "allowed": key.allowed,
        "alternatives": ", ".join(name for name in model.group(key.name) if name != key.name),
        "computed": any(way.origin == "derived" for way in quantity.ways),
        "default": default and formula(default.tree),
        "price_year": default.price_year if default and dated(key.unit, default.price_year) != key.unit else None,
        "source": default and default.citation,
        "basis": default and default.basis,
    }


def _equations(model: Model) -> Iterator[Record]:
    for quantity in model.quantities.values():
        for way in quantity.ways:
            if way.origin == "derived" and way.variant_of not in SELF_EVIDENT:
                yield {
                    "name": quantity.name,
                    "label": quantity.label,
                    "symbol": quantity.symbol,
                    "unit": dated(quantity.unit, quantity.dollar_year),
                    "category": quantity.category,
                    "formula": formula(way.tree),
                    "when": way.when and formula(way.when),
                    "source": way.equation.citation,
                    "basis": way.equation.basis,
                    "shared": quantity.shared or bool(way.variant_of),
                }


def _page(model: Model, parts: Mapping[str, list[Record]]) -> Page:
    accuracy = f"+/- {model.accuracy_pct:g} %" if model.accuracy_pct else "none"
    year = model.dollar_year if has_cost_data(model) else "that of the figures given"
    about = [
        f"Document: {model.document.citation}.",
        f"Technology: {model.technology_label}. Dollar-year: {year}. Stated accuracy: {accuracy}.",
    ]
    if model.scope:
        about.append(f"Scope: {model.scope}")
    about.append(f"Declared kinds of unit: {', '.join(model.source_types)}. Declared fuels: {', '.join(model.fuels)}.")
    if model.bases:
        about.append(f"Derived from {', '.join(model.bases)}.")
    if model.on_request:
        about.append("On request: it runs when named with -m, or with --all.")
    blocks: list[Part] = [Items(about)]
    for table in ("unit", "scenario"):
        keys = [record for record in parts["inputs"] if record["table"] == table]
        blocks += section(f"Keys under [{table}]", Table(("Key", "Meaning", "Default"), [*map(_key_row, keys)], "lll"))
    for shared, heading in ((False, "Equations"), (True, "Equations from the core")):
        lines = [line for r in parts["equations"] if r["shared"] == shared for line in _equation_lines(r)]
        blocks += section(heading, Lines(lines))
    own_rules = [record for record in parts["rules"] if not record["shared"]]
    rules = [f"{r['name']} ({r['severity']}), when {r['formula']}: {r['message']} [{r['source']}]" for r in own_rules]
    blocks += [
        Heading("Rules"),
        Items([*rules, "The core's rules on contradictory or missing input apply too."]),
    ]
    errata = [f"{e.code}. Printed: {e.printed} Computed: {e.computed} Evidence: {e.evidence}" for e in model.errata]
    blocks += section("Errata", Items(errata))
    if model.examples:
        names = "; ".join(f"{example.name} ({example.source})" for example in model.examples)
        blocks += [
            Heading("Examples"),
            Paragraph(f"{names}. To rerun them: noxcost verify {model.id}"),
        ]
    return Page(f"{model.id}: {model.title}", blocks)


def _key_row(record: Record) -> list[str]:
    meaning = f"{record['label']}: {record['allowed']} {plain_unit(record['unit'])}".rstrip()
    meaning += f". Or give {record['alternatives']}" if record["alternatives"] else ""
    if record["default"] is None:
        return [record["name"], meaning, "computed" if record["computed"] else "none"]
    year = f", in {record['price_year']} dollars" if record["price_year"] else ""
    return [record["name"], meaning, f"{record['default']}{year} [{record['basis']}: {record['source']}]"]


def _equation_lines(record: Record) -> Iterator[str]:
    details = [
        record["symbol"],
        plain_unit(record["unit"]),
        record["category"] and f"cost: {record['category']}",
    ]
    listed = ", ".join(filter(None, details))
    yield f"{record['name']}: {record['label']}" + (f" ({listed})" if listed else "")
    yield f"    = {record['formula']}"
    if record["when"]:
        yield f"    when {record['when']}"
    yield f"    [{record['basis']}: {record['source']}]"
