"""Columns that a table may have had for its own ends before they were keys. What cannot be used only warns."""

import re
from collections.abc import Callable, Iterator

import polars as pl

from noxcost import InputError, Registry
from noxcost.toolkit import NEWER_KEYS, Input, split_key
from noxcost_tools._library.units.files.sheet import Sheet
from noxcost_tools._library.units.layouts import fuels, words
from noxcost_tools._library.units.layouts.kinds import Kinds

RATE = "nox_lb_per_mmbtu"
MOST_WORDS_LISTED = 10
_NOTHING = re.compile(r"(?i)-+|no|none|n/?a")


def sifted(sheet: Sheet, registry: Registry, kinds: Kinds) -> tuple[Sheet, list[str]]:
    """The sheet without the cells that are ignored, and a warning for each column that has some.

    `source_type` and `other_fuels` come back in our own names."""
    cautions = []
    for field, where, why in list(_unused_cells(sheet, registry)):
        if count := sheet.cells.select((where & pl.col(field).is_not_null()).sum()).item():
            rows = f"{count:,} row{'s' * (count > 1)}"
            cautions.append(f'{sheet.label}: the column "{sheet.header.title(field)}" is not used in {rows} {why}.')
            kept = sheet.cells.select(~where).to_series()
            stored = {
                f: pl.select(pl.when(kept).then(s)).to_series() if f == field else s for f, s in sheet.stored.items()
            }
            sheet = sheet._replace(
                cells=sheet.cells.with_columns(pl.when(kept).then(field).alias(field)), stored=stored
            )
    read_fuels = fuels.reader(registry, trusted=False)

    def other_fuels(text: str) -> str | None:
        found = read_fuels(text)
        return None if found.unknown else ", ".join(found.listed) or None

    meanings: dict[str, tuple[Callable[[str], str | None], str]] = {
        "source_type": (kinds.typed, f"The kinds of unit are {', '.join(registry.source_types)}; a boiler is assumed."),
        "other_fuels": (other_fuels, f"The fuels are {', '.join(registry.fuels)}."),
    }
    for field, (meaning, known) in meanings.items():
        if field not in sheet.header.places:
            continue
        typed, title = sheet.cells[field], sheet.header.title(field)
        meant = words.translated(typed, meaning)
        unread = typed.filter(meant.is_null()).drop_nulls().unique(maintain_order=True)
        if unknown := [each[:40] for each in unread if each != title and not _NOTHING.fullmatch(each)]:
            listed = ", ".join(f'"{each}"' for each in unknown[:MOST_WORDS_LISTED])
            listed += " and more" * (len(unknown) > MOST_WORDS_LISTED)
            cautions.append(f'{sheet.label}: the column "{title}" is not used where it says {listed}. {known}')
        sheet = sheet._replace(cells=sheet.cells.with_columns(meant.alias(field)))
    return sheet, cautions


def _unused_cells(sheet: Sheet, registry: Registry) -> Iterator[tuple[str, pl.Expr, str]]:
    """A field, the rows in which it is not used, and why."""
    fields = sheet.header.places
    for field in fields:
        scope, key = split_key(field)
        if older := [f for f in fields if split_key(f) in [(scope, each) for each in NEWER_KEYS.get(key, ())]]:
            titles = " or ".join(f'"{sheet.header.title(each)}"' for each in older)
            yield field, pl.any_horizontal(pl.col(older).is_not_null()), f"in which {titles} is given"
        elif field in ("reference_o2_pct", "dry_f_factor") and RATE in fields:
            declared = registry.unit_keys[field][0]
            bad = [each for each in sheet.cells[field].drop_nulls().unique() if not _is_valid(declared, each)]
            if bad:
                yield field, pl.col(field).is_in(bad) & pl.col(RATE).is_not_null(), "in which it has no valid value"


def _is_valid(key: Input, text: str) -> bool:
    """With either decimal mark."""
    for each in (text, text.replace(".", "").replace(",", ".")):
        try:
            key.parse(each)
        except InputError:
            continue
        return True
    return False
