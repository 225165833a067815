"""Reading what a study says for its filing: `[filing]`, and the sources of its figures."""

import datetime
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import attrs

from noxcost import InputError
from noxcost.toolkit import Input, did_you_mean, split_key
from noxcost_tools._library.study.fields import FieldReader
from noxcost_tools._library.study.study import Filing, Place, plain_name

FILING = Place("filing", "[filing]")
KIND = Input(
    name="kind",
    label="Kind of filing",
    kind="choice",
    choices=("cost", "four_factor", "bact", "ract"),
    spellings={"4-factor": "four_factor", "regional haze": "four_factor", "top-down": "bact"},
    labels={"cost": "costs alone", "four_factor": "four-factor", "bact": "BACT", "ract": "RACT"},
)
APPENDICES = ("evidence", "equations", "errata", "study", "checklist")
INCLUDE = Input(name="include", label="Appendices", kind="list", choices=(*APPENDICES, "all"))
TITLE_BLOCK = ("prepared_by", "prepared_for", "reference", "date")
OWN_TEXTS = ("introduction", "site", "baseline", "conclusion")
MOST_SOURCES = 200


def read_filing(source: Any, reader: FieldReader) -> Filing:
    table = reader.table(source, FILING)
    if isinstance(day := table.get("date"), datetime.date):
        table["date"] = f"{day:%B} {day.day}, {day.year}"
    try:
        include = INCLUDE.parse_list(table.pop("include", []))
    except InputError as error:
        reader.fault(FILING, error.problems[0].cause, "include")
        include = []
    filing = Filing(
        kind=reader.value(table, KIND, FILING) or "cost",
        include=tuple(include),
        confirmed=_texts_by_key(table.pop("confirmed", {}), "confirmed", FILING, reader),
        **{key: reader.sentence(table, key, FILING) for key in TITLE_BLOCK},
        **{key: reader.paragraphs(table, key, FILING) for key in OWN_TEXTS},
    )
    reader.refuse_the_rest(table, attrs.fields_dict(Filing), FILING)
    return filing


def read_sources(source: Any, place: Place, reader: FieldReader, labels: Iterable[str] = ()) -> dict[str, str]:
    """Each is for a key, which may have a scope, or else for one of the `labels` of added lines."""
    registry, by_label = reader.registry, {plain_name(label): label for label in labels}
    known = [*registry.unit_keys, *registry.scenario_keys(), "existing_controls", "months_to_comply"]
    sources = {}
    for typed, text in _texts_by_key(source, "sources", place, reader).items():
        scope, key = split_key(typed)
        if plain_name(typed) in by_label:
            sources[by_label[plain_name(typed)]] = text
        elif key in known and scope in ("", *registry.scopes):
            sources[f"{scope}.{key}".removeprefix(".")] = text
        else:
            hint = did_you_mean(typed[:80], [*known, *by_label.values()])
            reader.fault(place, f"sources names {typed[:80]}, which is no key, nor an added line.{hint}", "sources")
    return sources


def _texts_by_key(source: Any, name: str, place: Place, reader: FieldReader) -> dict[str, str]:
    if not isinstance(source, Mapping) or len(source) > MOST_SOURCES:
        reader.fault(place, f'{name} must be a table of at most {MOST_SOURCES} texts: {{ KEY = "..." }}.', name)
        return {}
    texts = {key: reader.sentence({f"{name}.{key}": text}, f"{name}.{key}", place) for key, text in _flat(source)}
    return {key: text for key, text in texts.items() if text}


def _flat(table: Mapping[str, Any]) -> Collection[tuple[str, Any]]:
    """TOML reads `scr.life_years = "..."` as a table in a table."""
    nested = [(f"{key}.{k}", v) for key, each in table.items() if isinstance(each, Mapping) for k, v in each.items()]
    return [*((str(key).strip(), each) for key, each in table.items() if not isinstance(each, Mapping)), *nested]
