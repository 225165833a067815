"""Every input of some results, with its origin. What the results of one method share is said once."""

from collections.abc import Mapping, Sequence

from noxcost import ResultRecord
from noxcost.document import ABSENT, Captioned, Paragraph, Part, Section, Table
from noxcost.summaries import cell, cost_table, in_parts, method_names, mixes_years
from noxcost.toolkit import dated, plain_unit
from noxcost_tools._library.names import has_quote, value_in_words

ByMethod = Mapping[str, Mapping[str, ResultRecord]]  # by the method's id, then by the name of the result

_ORIGINS = {"given": "Inputs given", "default": "Defaults used", "derived": "Inputs derived from others"}
_VARIES = "varies"
_NOT_GIVEN = "\N{DAGGER}"


def by_method(results: Mapping[str, ResultRecord]) -> ByMethod:
    grouped: dict[str, dict[str, ResultRecord]] = {}
    for name, result in results.items():
        grouped.setdefault(result.methodology, {})[name] = result
    return grouped


def with_origins(results: Mapping[str, ResultRecord]) -> list[Part]:
    names = method_names(result.model for result in results.values())
    name_year = mixes_years(list(results.values()))
    # By origin, then by (label, key, value), then by source: the methods that take the value from it.
    found: dict[str, dict[tuple[str, str, str], dict[str, dict[str, None]]]] = {origin: {} for origin in _ORIGINS}
    for method, peers in by_method(results).items():
        varying = _varying(list(peers.values()), name_year)
        for result in peers.values():
            for key, used in result.inputs.items():
                value = _VARIES if key in varying else _value(result, key, name_year)
                source = "The case" if used.origin == "given" else f"{used.source} ({used.basis})"
                sources = found[used.origin].setdefault((used.label, key, value), {})
                sources.setdefault(source, {})[method] = None
    order = list(dict.fromkeys(key for result in results.values() for key in result.inputs))
    parts: list[Part] = []
    if len(names) > 1:
        ids = "; ".join(f"{method} is {name}" for method, name in names.items())
        parts.append(Paragraph(f"Where only some methods use a value, their ids follow in square brackets: {ids}."))
    for origin, entries in found.items():
        rows = []
        for (label, key, value), sources in sorted(entries.items(), key=lambda entry: order.index(entry[0][1])):
            cited = [text if len(by) == len(names) else f"{text} [{', '.join(by)}]" for text, by in sources.items()]
            rows.append([f"{label} ({key})", value, "; ".join(cited)])
        if rows:
            note = f'Where a value "{_VARIES}", the next appendix gives it for each estimate.'
            table = Table(("Input (key)", "Value", "Origin"), rows, "lrl")
            parts.append(Captioned(_ORIGINS[origin], table, note if any(row[1] == _VARIES for row in rows) else ""))
    return parts


def of_each(results: Mapping[str, ResultRecord]) -> list[Part]:
    """A column for each result: the inputs in which it differs from others of its method, and its costs."""
    names = method_names(result.model for result in results.values())
    name_year = mixes_years(list(results.values()))
    parts: list[Part] = [
        Paragraph(
            "Each estimate's own inputs and costs. Inputs that all the estimates of a method share are in the appendix "
            f"before. {_NOT_GIVEN} marks a default or a derived value; a dash, what an estimate does not use."
        )
    ]
    for method, named in by_method(results).items():
        peers = list(named.values())
        rows = [
            [label, *(_cell(result, key, name_year) for result in peers)]
            for key, label in _varying(peers, name_year).items()
        ]
        totals = []
        for unit, capital in (("$", True), ("$/yr", False)):
            rows += [
                [f"{label}, {unit}", *cells] for label, *cells in cost_table(peers, list(named), capital=capital).rows
            ]
            totals.append(len(rows) - 1)
        rows.append(["NOx removed, ton/yr", *(cell(each, "nox_removed_tons_per_yr") for each in peers)])
        rows.append(["Cost, $/ton", *(cell(each, "cost_usd_per_ton") for each in peers)])
        headers = [f"{name} ({result.dollar_year} $)" if name_year else name for name, result in named.items()]
        table = Table(["Quantity", *headers], rows, "l" + "r" * len(peers), [*totals, len(rows) - 1])
        note = "A quote is spread over the categories in the method's own proportions." * any(map(has_quote, peers))
        parts.append(Section(names[method], in_parts(f"Estimates by {names[method]}", table, note)))
    return parts


def _varying(peers: Sequence[ResultRecord], name_year: bool) -> dict[str, str]:
    """The label and unit, by key, of each input whose value or origin is not the same in all the results."""
    declared = {key: result.model.inputs[key] for result in peers for key in result.inputs}
    return {
        key: ", ".join(filter(None, (each.label, plain_unit(each.unit))))
        for key, each in declared.items()
        if len({_cell(result, key, name_year) for result in peers}) > 1
    }


def _value(result: ResultRecord, key: str, name_year: bool) -> str:
    used = result.inputs[key]
    unit = dated(used.unit, result.dollar_year if name_year else None)
    return value_in_words(used.value, unit, 10 if used.origin == "given" else 6, [result.model])


def _cell(result: ResultRecord, key: str, name_year: bool) -> str:
    """The row's label has the unit. A price keeps its own, since that may name a year."""
    if key not in result.inputs:
        return ABSENT
    used, text = result.inputs[key], _value(result, key, name_year)
    return text.removesuffix(f" {used.unit}") + ("" if used.origin == "given" else _NOT_GIVEN)
