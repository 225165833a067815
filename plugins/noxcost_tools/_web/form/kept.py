"""What a file gave that has no control. It is kept whole, and shown as it was given."""

from collections.abc import Collection, Mapping
from typing import Any

from noxcost.document import with_unit
from noxcost_tools._library.names import installed_models, key_label, value_in_words
from noxcost_tools._web.form.fields import Group


def group(name: str, table: Mapping[str, Any], shown: Collection[str] = ()) -> list[Group]:
    """A fold for the table's entries other than those `shown` elsewhere, or none if there are none."""
    listed = lines({key: value for key, value in table.items() if key not in shown})
    note = "These cannot be changed here. They count as they stand, and are in what you download."
    return [Group(f"kept-{name}", "Kept from the file", note=note, kept=listed)] if listed else []


def lines(table: Mapping[str, Any]) -> list[str]:
    """One for each entry, and for each table in a list."""
    listed = []
    for key, value in table.items():
        is_tables = isinstance(value, list) and all(isinstance(each, Mapping) for each in value)
        listed += [_entry(key, each) for each in (value if is_tables else [value]) if each != {}]
    return listed


def added_line(line: Mapping[str, Any]) -> str:
    """Such as "New fan, $3,000,000". An amount may be as it was typed."""
    amounts = [
        (line[key], unit) for key, unit in (("capital_usd", "$"), ("annual_usd_per_yr", "$/yr")) if line.get(key)
    ]
    said = (with_unit(usd, unit) if isinstance(usd, int | float) else f"{usd} {unit}" for usd, unit in amounts)
    return f"{line.get('label', 'a line with no label')}, {' and '.join(said) or '$0'}"


def _entry(key: str, value: Any, is_inner: bool = False) -> str:
    models = installed_models()
    label = next((m.technology_label for m in models if key == m.technology), None)
    label = label or key_label(key, models)
    if isinstance(value, Mapping | list):
        return f"{label} ({_text(value)})" if is_inner else f"{label}: {_text(value)}"
    unit = next((model.inputs[key].unit for model in models if key in model.inputs), "")
    return f"{label}, {value_in_words(value, unit) if unit else _text(value)}"


def _text(value: Any) -> str:
    if isinstance(value, Mapping):
        return "; ".join(_entry(key, each, is_inner=True) for key, each in value.items())
    if isinstance(value, list):
        return "; ".join(map(_text, value))
    return value_in_words(value, "") if isinstance(value, bool) else str(value)
