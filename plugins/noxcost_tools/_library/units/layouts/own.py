"""The user's own table: a row per unit, and the case file's keys as columns."""

from collections.abc import Iterator, Mapping

import polars as pl

from noxcost import InputError, Registry
from noxcost.toolkit import WAYS_TO_GIVE, Problem, split_key
from noxcost_tools._library import controls
from noxcost_tools._library.units.files.headers import LABELS, Recogniser
from noxcost_tools._library.units.files.numbers import Measure, joined, read_numbers
from noxcost_tools._library.units.files.sheet import Sheet
from noxcost_tools._library.units.layouts import fuels, newer_columns, words
from noxcost_tools._library.units.layouts.common import REMARKS, Units, non_unit_kinds, with_text
from noxcost_tools._library.units.layouts.kinds import BOILER, Kinds


def read(sheet: Sheet, registry: Registry, recogniser: Recogniser, given: Mapping[str, object], kinds: Kinds) -> Units:
    if {"methodology", "status", "cost_usd_per_ton"} <= set(sheet.header.titles):
        raise InputError(f"{sheet.label}: it holds noxcost's results, not units. Give the file that they came from.")
    cautions = list(_unused_columns(sheet, recogniser))
    present = {*sheet.header.places, *given}
    if missing := [" or ".join(group) for group, ways in WAYS_TO_GIVE.items() if present.isdisjoint(ways)]:
        advice = "Add it, or give one value for all with --set."
        raise InputError(
            *(
                Problem(f"{sheet.label}: it has no column {each}.", advice=advice, code="missing_column")
                for each in missing
            ),
            *cautions,
        )
    not_units = non_unit_kinds(sheet, "fuel")
    sheet, ignored = newer_columns.sifted(sheet, registry, kinds)
    frame = keyed(sheet, registry, {}, trusted=False).with_columns(_kind=not_units)
    source_type = pl.col("source_type").fill_null(str(given.get("source_type", BOILER)))
    if kinds.asked:
        frame = frame.with_columns(
            _kind=pl.coalesce("_kind", pl.when(~source_type.is_in(kinds.asked)).then(source_type))
        )
    is_boiler = frame.select(source_type == BOILER).to_series()
    listed, ammonia = controls_of(frame["existing_control"], is_boiler)
    # Other kinds of unit have controls that we have no names for, so there an unknown one only warns.
    unclear = pl.when(is_boiler).then(words.translated(listed, _control_fault))
    frame = frame.with_columns(
        _unreadable=joined(pl.col("_unreadable"), unclear),
        _control=pl.when(unclear.is_null()).then(words.translated(listed, controls.post_combustion)),
        _combustion_controls=words.translated(listed, controls.combustion),
        _warning=joined(pl.col("_warning"), pl.lit(words.translated(listed, controls.doubt)), pl.lit(ammonia)),
    )
    return Units(frame.drop("existing_control"), cautions=[*cautions, *ignored])


def controls_of(listed: pl.Series, is_boiler: pl.Series) -> tuple[pl.Series, pl.Series]:
    """Each unit's list of controls as it is to be read for its kind, and any doubt that this leaves."""
    others = pl.select(pl.when(~is_boiler).then(listed)).to_series()
    read = pl.select(pl.coalesce(words.translated(others, controls.outside_a_boiler), listed)).to_series()
    return read, words.translated(others, controls.ammonia_doubt)


def keyed(sheet: Sheet, registry: Registry, other_numbers: Mapping[str, Measure], *, trusted: bool) -> pl.DataFrame:
    """The cells, with numbers and fuels read."""
    inputs = {name: [key] for name, key in registry.basis_model("").inputs.items()}
    inputs |= {**registry.unit_keys, **registry.scenario_keys()}
    declared = {field: inputs.get(split_key(field)[1]) for field in sheet.header.places}
    measures = {
        f: Measure(keys[0].unit, min(k.low for k in keys), max(k.high for k in keys))
        for f, keys in declared.items()
        if keys and all(k.kind in ("number", "integer") for k in keys)
    }
    frame = read_numbers(sheet, measures | dict(other_numbers))
    frame = with_text(frame, (*LABELS, "source_type", "fuel", "other_fuels", *REMARKS))
    fuel, typed = fuels.reader(registry, trusted=trusted), frame["fuel"]
    if "boiler_type" in frame.columns:
        frame = frame.with_columns(
            boiler_type=words.translated(frame["boiler_type"], words.speller(registry, "boiler_type"))
        )
    main = words.translated(typed, lambda text: fuel(text).name)
    others = words.translated(typed, lambda text: fuels.beside(fuel(text).name, fuel(text).listed))
    if frame["other_fuels"].count():
        every = pl.concat_str(main.fill_null(""), others, frame["other_fuels"], separator=", ", ignore_nulls=True)
        others = words.translated(pl.select(every).to_series(), _beside_the_first)
    return frame.drop("_first").with_columns(
        fuel=main,
        other_fuels=others,
        _note=words.translated(typed, lambda text: fuel(text).note),
        _warning=words.translated(typed, lambda text: fuel(text).warning),
        _unknown_fuel=words.translated(typed, lambda text: ", ".join(fuel(text).unknown)[:100] or None),
        _skip=words.translated(typed, lambda text: fuel(text).skip),
        _unreadable=joined(pl.col("_unreadable"), pl.lit(words.translated(typed, lambda text: fuel(text).error))),
        _source=pl.lit(sheet.label),
    )


def _beside_the_first(names: str) -> str | None:
    main, *others = names.split(", ")
    return fuels.beside(main, others)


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
