"""The user's own table: a row per unit, and the case file's keys as columns."""

from collections.abc import Iterator, Mapping

import polars as pl

from noxcost import InputError, Registry
from noxcost.toolkit import REQUIRED_KEYS, Problem, split_key
from noxcost_tools._library import controls
from noxcost_tools._library.units.files.headers import LABELS, Recogniser
from noxcost_tools._library.units.files.numbers import Measure, joined, read_numbers
from noxcost_tools._library.units.files.sheet import Sheet
from noxcost_tools._library.units.layouts import words
from noxcost_tools._library.units.layouts.common import REMARKS, Units, non_unit_kinds, with_text


def read(sheet: Sheet, registry: Registry, recogniser: Recogniser, given: Mapping[str, object]) -> Units:
    if {"methodology", "status", "cost_usd_per_ton"} <= set(sheet.header.titles):
        raise InputError(f"{sheet.label}: it holds noxcost's results, not units. Give the file that they came from.")
    cautions = list(_unused_columns(sheet, recogniser))
    present = {*sheet.header.places, *given}
    if missing := [" or ".join(group) for group in REQUIRED_KEYS if present.isdisjoint(group)]:
        advice = "Add it, or give one value for all with --set."
        raise InputError(
            *(
                Problem(f"{sheet.label}: it has no column {each}.", advice=advice, code="missing_column")
                for each in missing
            ),
            *cautions,
        )
    frame = keyed(sheet, registry, {}, trusted=False).with_columns(_kind=non_unit_kinds(sheet, "fuel"))
    unclear = words.translated(frame["existing_control"], _control_fault)
    frame = frame.with_columns(
        _unreadable=joined(pl.col("_unreadable"), pl.lit(unclear)),
        _control=pl.when(pl.lit(unclear).is_null()).then("_control"),
        _combustion_controls=words.translated(frame["existing_control"], controls.combustion),
        _warning=joined(pl.col("_warning"), pl.lit(words.translated(frame["existing_control"], controls.doubt))),
    )
    return Units(frame.drop("existing_control"), cautions=cautions)


def keyed(sheet: Sheet, registry: Registry, other_numbers: Mapping[str, Measure], *, trusted: bool) -> pl.DataFrame:
    """The cells, with numbers, fuels and existing controls read."""
    inputs = {name: [key] for name, key in registry.basis_model("").inputs.items()} | dict(registry.scenario_keys())
    declared = {field: inputs.get(split_key(field)[1]) for field in sheet.header.places}
    measures = {
        f: Measure(keys[0].unit, min(k.low for k in keys), max(k.high for k in keys))
        for f, keys in declared.items()
        if keys and all(k.kind in ("number", "integer") for k in keys)
    }
    frame = with_text(read_numbers(sheet, measures | dict(other_numbers)), (*LABELS, "fuel", *REMARKS))
    fuel, typed = words.fuel_reader(registry, trusted=trusted), frame["fuel"]
    if "boiler_type" in frame.columns:
        frame = frame.with_columns(
            boiler_type=words.translated(frame["boiler_type"], words.speller(registry, "boiler_type"))
        )
    return frame.drop("_first").with_columns(
        fuel=words.translated(typed, lambda text: fuel(text).name),
        _note=words.translated(typed, lambda text: fuel(text).note),
        _warning=words.translated(typed, lambda text: fuel(text).warning),
        _unknown_fuel=words.translated(typed, lambda text: fuel(text).unknown),
        _skip=words.translated(typed, lambda text: fuel(text).skip),
        _unreadable=joined(pl.col("_unreadable"), pl.lit(words.translated(typed, lambda text: fuel(text).error))),
        _control=words.translated(frame["existing_control"], controls.post_combustion),
        _source=pl.lit(sheet.label),
    )


def _control_fault(text: str) -> str | None:
    listed = controls.read(text)
    if not listed.unknown or (listed.post_combustion and not controls.is_hedged(text)):
        return None
    return f'existing_control = "{text[:60]}" is not one of scr, sncr, combustion, none.'


def _unused_columns(sheet: Sheet, recogniser: Recogniser) -> Iterator[str]:
    used = {place for places in sheet.header.places.values() for place in places}
    unused = [title for place, title in enumerate(sheet.header.titles) if title and place not in used]
    for title in unused[:30]:
        scope, key = split_key(title[:80])
        hint = f" {scope} is no installed technology or methodology." if scope and key in recogniser.keys else ""
        if not hint and 0 < len(similar := recogniser.similar_keys(title)) <= 3:
            hint = f" Did you mean {' or '.join(similar)}?"
        yield f'{sheet.label}: the column "{title[:80]}" is not used.{hint}'
    if unused[30:]:
        yield f"{sheet.label}: nor are these columns: {', '.join(unused[30:])}."
