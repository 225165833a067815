"""What is installed, and all about one methodology."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from noxcost._engine.formula import formula
from noxcost._engine.model import Model, Quantity, dated
from noxcost._loading import Plugin
from noxcost._output.output import Output
from noxcost._output.page import Block, Heading, Items, Lines, Page, Paragraph, Table, section
from noxcost._version import FORMAT
from noxcost._views.common import plain_unit

Record = dict[str, Any]


def _about(model: Model) -> Record:
    return {
        "id": model.id,
        "technology": model.technology,
        "dollar_year": model.dollar_year,
        "title": model.title,
        "document": model.document.citation,
        "scope": model.scope,
        "plugin": model.plugin,
    }


def listing(models: Iterable[Model], reasons: Mapping[str, str] | None) -> Output:
    """With `reasons` (why each methodology that does not apply does not), the list for one unit."""
    records = [_about(model) for model in models]
    if reasons is None:
        cells = [[r["id"], r["technology"].upper(), str(r["dollar_year"]), r["title"]] for r in records]
        table = Table(("Id", "For", "Dollars", "Method"), cells, "llll")
    else:
        records = [r | {"applies": r["id"] not in reasons, "reason": reasons.get(r["id"], "")} for r in records]
        cells = [[r["id"], r["technology"].upper(), "yes" if r["applies"] else "no", r["reason"]] for r in records]
        table = Table(("Id", "For", "Applies", "Why not"), cells, "llll")
    page = Page("Methodologies", [table])
    return Output(lambda: page, lambda: {"format": FORMAT, "methodologies": records}, lambda: records)


def plugins(loaded: Sequence[Plugin]) -> Output:
    records: list[Record] = [
        {
            "name": plugin.name,
            "origin": plugin.origin,
            "status": "disabled" if plugin.disabled else "failed" if plugin.problems else "ok",
            "provides": ", ".join(plugin.provides),
            "problems": "\n".join([*plugin.problems, plugin.details]).strip(),
        }
        for plugin in loaded
    ]
    cells = [[r["name"], r["status"], r["origin"], r["provides"]] for r in records]
    blocks: list[Block] = [Table(("Plugin", "Status", "From", "Provides"), cells, "llll")]
    for record in records:
        blocks += section(f"What is wrong with {record['name']}", Lines(record["problems"].splitlines()))
    page = Page("Plugins", blocks)
    return Output(lambda: page, lambda: {"format": FORMAT, "plugins": records}, lambda: records)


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
    return Output(
        page=lambda: _page(model, parts),
        data=lambda: {"format": FORMAT, **_about(model), "accuracy_pct": model.accuracy_pct, **parts},
        rows=lambda: [{"section": part, **record} for part, records in parts.items() for record in records],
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
            if way.origin == "derived":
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
                    "shared": quantity.shared,
                }


def _page(model: Model, parts: Mapping[str, list[Record]]) -> Page:
    accuracy = f"+/- {model.accuracy_pct:g} %" if model.accuracy_pct else "none"
    about = [
        f"Document: {model.document.citation}.",
        f"Technology: {model.technology.upper()}. Dollar-year: {model.dollar_year}. Stated accuracy: {accuracy}.",
        *([f"Scope: {model.scope}"] if model.scope else []),
        *([f"Derived from {', '.join(model.bases)}."] if model.bases else []),
    ]
    blocks: list[Block] = [Items(about)]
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
            Heading("Published examples"),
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
    yield from [f"    when {record['when']}"] if record["when"] else []
    yield f"    [{record['basis']}: {record['source']}]"
