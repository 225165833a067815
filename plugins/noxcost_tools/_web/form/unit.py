"""The unit whose tab is open. It is offered the keys that some method for its kind of unit reads."""

from collections.abc import Iterable, Iterator

from noxcost.document import with_unit
from noxcost.summaries import in_sentence
from noxcost.toolkit import REQUIRED_KEYS, UNIT_KEYS, current_registry
from noxcost_tools._library.names import value_in_words
from noxcost_tools._library.study.reading import NEW, OWN_UNIT_KEYS
from noxcost_tools._web.draft import ANALYSIS, Draft, Table
from noxcost_tools._web.following import COALS, SHARES
from noxcost_tools._web.form import kept, sources
from noxcost_tools._web.form.fields import (
    Field,
    Group,
    declared,
    flag_tick,
    input_field,
    list_group,
    notes_field,
    rounded,
    text_field,
)
from noxcost_tools._web.study import BOILER, kind_of

_RATE, _USE, _TONS = "nox_lb_per_mmbtu", "capacity_factor_pct", "baseline_tons_per_yr"
_FIRST = (*(keys[0] for keys in REQUIRED_KEYS), _USE)
_FOR_PPM = ("reference_o2_pct", "dry_f_factor")
_SHAPING = ("source_type", "fuel", "service")


def unit_groups(draft: Draft) -> list[Group]:
    registry, unit, path = current_registry(), draft.unit, ("units", draft.tab)
    shared, offered = registry.basis_model(""), _offered(unit)
    lists = [key for key in offered if registry.unit_keys[key][0].kind == "list"]

    def fields(keys: Iterable[str]) -> list[Field]:
        made = [input_field(registry.unit_keys[key][0], shared, unit, path) for key in keys]
        made = [each._replace(reshapes=each.name in _SHAPING) for each in made]
        return [rounded(each, unit.get(each.name)) for each in made] if "read_from" in unit else made

    alternatives = [key for first in _FIRST for key in dict.fromkeys((first, *shared.group(first)))]
    first = ["source_type", *(key for key in alternatives if key in _in_view(unit) or key in unit)]
    if kind_of(unit) != BOILER:
        first += [key for key in offered if key not in (*UNIT_KEYS, *lists)]  # what a plugin asks of such a unit
    rates = [key for key in (*shared.group(_RATE), *_FOR_PPM) if key not in first]
    note = "Filling in one of these clears the entry that it replaces."
    rest = Group(
        "boiler",
        "Boiler, fuel and site" if kind_of(unit) == BOILER else "Fuel and site",
        fields(key for key in offered if key not in (*first, *alternatives, *rates, *lists)),
        groups=[list_group(registry.unit_keys[key][0], unit, path) for key in lists],
    )
    in_view = [text_field("name", "Name", unit, path), *fields(first)]
    for_filing = []
    if draft.mode == ANALYSIS:
        in_view.append(text_field("existing_controls", "Existing controls", unit, path, rows=1))
        notes, new = notes_field(unit, path), flag_tick(NEW, unit, path)
        for_filing = [Group("unit-notes", "Notes and sources", [notes], [new], [sources.of_unit(draft)])]
    return [
        Group("unit", "The unit", in_view),
        Group(
            "alternatives",
            "Size and use, in other terms",
            fields(key for key in alternatives if key not in (*first, *rates)),
            note=note,
        ),
        Group("rates", "NOx rate in ppm, lb/hr or lb/MWh", fields(rates), note="A rate here clears the other."),
        rest,
        *for_filing,
        *_as_read(unit),
        *kept.group("unit", unit, ("name", *offered, *OWN_UNIT_KEYS)),
    ]


def _in_view(unit: Table) -> tuple[str, ...]:
    if kind_of(unit) == BOILER:
        return _FIRST
    shared = current_registry().basis_model("")
    if _TONS in unit and unit.keys().isdisjoint((*shared.group("capacity_mw"), *shared.group(_RATE))):
        return ("fuel",)  # it is known by its tons alone
    return (*_FIRST, _TONS)


def _offered(unit: Table) -> list[str]:
    registry = current_registry()
    models = registry.models.values()
    read = {key for model in models if kind_of(unit) in model.source_types for key in model.inputs}
    if unit.get("fuel", "coal") not in COALS:
        read -= set(SHARES)
    return [key for key, (each, *_) in registry.unit_keys.items() if key in read or key in unit or each.kind == "list"]


def _as_read(unit: Table) -> list[Group]:
    lines = [*_readings(unit), *_doubts(unit)]
    note = "The filing credits a figure to its file for as long as you leave it as it was read."
    return [Group("doubts", "As read from EPA's files", note=note, kept=lines)] if lines else []


def _readings(unit: Table) -> Iterator[str]:
    for reading in unit.get("read_from", ()):
        figures = [f"{_label(key)}, {_figure(key, value)}" for key, value in reading.get("values", {}).items()]
        yield f"From {reading.get('source')}: {'; '.join(figures)}."


def _doubts(unit: Table) -> Iterator[str]:
    for doubt in unit.get("doubts", ()):
        labels = [_label(str(key)) for key in (*doubt.get("keys", ()), *doubt.get("values", ()))]
        settled = f" Your own {' and '.join(dict.fromkeys(labels))} would settle it." if labels else ""
        yield f"Doubt: {doubt.get('text')}{settled}"


def _label(key: str) -> str:
    return in_sentence(declared(key).label)


def _figure(key: str, value: object) -> str:
    if isinstance(value, float | int):
        return with_unit(value, declared(key).unit, 4)
    return value_in_words(str(value))
