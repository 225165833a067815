"""What a study says for its filing, as entries on the Notes sheet. No cost depends on any of it."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from noxcost.toolkit import Input, Model, split_key
from noxcost_tools._formats.workbook.cells import Cell
from noxcost_tools._formats.workbook.entries import entry_cell
from noxcost_tools._formats.workbook.tables import path_of
from noxcost_tools._library.names import key_label
from noxcost_tools._library.study.fields import LONGEST_NAME, LONGEST_NOTE
from noxcost_tools._library.study.filing_fields import KIND
from noxcost_tools._library.study.reading import MONTHS, NEW
from noxcost_tools._library.study.study import Study

PLANT, FILING, SOURCES = "plant", "filing", "sources"
_PLACE = {"state": "State", "county": "County", "oris_id": "ORIS id"}
_TEXTS = {
    "prepared_by": "Prepared by",
    "prepared_for": "Prepared for",
    "reference": "Reference",
    "date": "Date",
    "introduction": "Introduction",
    "site": "The site",
    "baseline": "The baseline",
    "conclusion": "Conclusion",
}


class FilingEntry(NamedTuple):
    """Text, unless it has a `key` to accept it. `line` is the label of the added line that it is the source of."""

    place: str
    label: str
    cell: Cell
    key: Input | None = None
    longest: int = LONGEST_NOTE
    line: str = ""


def filing_entries(study: Study, models: Sequence[Model]) -> dict[str, list[FilingEntry]]:
    """By table. What a cell could not hold or name is left out, and so is carried with the rest of the study."""
    labels = {line.label for option in study.options for line in option.added}

    def sources(table: str, texts: Mapping[str, str]) -> Iterator[FilingEntry]:
        for key, text in texts.items():
            scope, name = split_key(key)
            what = key if key in labels else key_label(name, models) + f" ({scope})" * bool(scope)
            yield _text(_place(table, key), f"Source: {what}", text)._replace(line=key if key in labels else "")

    filing = study.filing
    tables = {
        PLANT: [_text(f"{PLANT}.{key}", label, getattr(study, key), LONGEST_NAME) for key, label in _PLACE.items()],
        FILING: [
            _typed(FILING, KIND, filing.to_dict().get("kind")),
            *(_text(f"{FILING}.{key}", label, getattr(filing, key)) for key, label in _TEXTS.items()),
            *(
                _text(_place(f"{FILING}.confirmed", key), f"Confirmed: {key_label(key, models)}", text)
                for key, text in filing.confirmed.items()
            ),
            *sources(SOURCES, study.sources),
        ],
    }
    for number, unit in enumerate(study.units, 1):
        table = f"unit.{number}"
        tables[table] = [_typed(table, NEW, unit.is_new or None), *sources(f"{table}.{SOURCES}", unit.sources)]
    for number, option in enumerate(study.options, 1):
        table = f"option.{number}"
        limit = _text(f"{table}.proposed_limit", "Proposed, with the limit", option.proposed_limit)
        tables[table] = [
            *([limit] if option.is_proposed else []),
            _typed(table, MONTHS, option.months_to_comply),
            _text(f"{table}.impacts", "Impacts", option.impacts),
            *sources(f"{table}.{SOURCES}", option.sources),
        ]
    return {table: list(filter(_fits, entries)) for table, entries in tables.items()}


def _text(place: str, label: str, text: str, longest: int = LONGEST_NOTE) -> FilingEntry:
    return FilingEntry(place, label, Cell(text or None), None, longest)


def _typed(table: str, key: Input, value: Any) -> FilingEntry:
    return FilingEntry(f"{table}.{key.name}", key.label + f", {key.unit}" * bool(key.unit), entry_cell(value), key)


def _place(table: str, key: str) -> str:
    return f"{table}.{json.dumps(key, ensure_ascii=False)}"


def _fits(entry: FilingEntry) -> bool:
    return len(str(entry.cell.value)) <= entry.longest and bool(path_of(entry.place))
