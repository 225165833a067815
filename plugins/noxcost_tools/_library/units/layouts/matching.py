"""Which of NEEDS's boilers is which of CAMPD's, at one plant. NEEDS has EIA's ids, which often differ from EPA's."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from noxcost_tools._library.units.layouts import ids
from noxcost_tools._library.units.layouts.campd.history import Boiler, Record

# Ids that are only alike may be of different boilers, so their sizes must be alike too.
MOST_SIZE_RATIO = 2
TYPICAL_MMBTU_PER_MWH = 12  # of maximum hourly heat input


class Matches(NamedTuple):
    pairs: list[tuple[Boiler, Record]]
    campd_only: list[Boiler]
    needs_only: list[Record]
    may_overlap: bool  # some that are left on one side may be those left on the other


def match(campd: Sequence[Boiler], needs: Sequence[Record]) -> Matches:
    """Pair by id; then, among the boilers left, by the id of a generator, and by the number in the id."""
    pairs: list[tuple[Boiler, Record]] = []
    units, rows = list(campd), list(needs)  # those not yet paired

    def pair(of_unit: Callable[[Boiler], Iterable[str]], of_row: Callable[[str], str], *, check_size: bool) -> None:
        """Pair a unit and a row that have a key in common, if no other has that key."""
        claims: dict[str, list[Boiler]] = defaultdict(list)
        for unit in units:
            for key in set(of_unit(unit)):
                claims[key].append(unit)
        keys = [of_row(row["_boiler_id"]) for row in rows]
        for row, key in list(zip(rows, keys, strict=True)):
            if key and len(claims[key]) == 1 and keys.count(key) == 1:
                [unit] = claims[key]
                if unit in units and (not check_size or _alike_in_size(unit, row)):
                    pairs.append((unit, row))
                    units.remove(unit)
                    rows.remove(row)

    pair(lambda unit: [unit.row["_boiler_id"]], str, check_size=False)
    pair(lambda unit: [ids.loose(unit.row["_boiler_id"])], ids.loose, check_size=False)
    some_ids_agree = bool(pairs)
    pair(_generators, ids.loose, check_size=True)
    pair(lambda unit: [ids.number(unit.row["_boiler_id"])], ids.number, check_size=True)
    # Where both files number a plant's boilers alike, another number is another boiler.
    left = [*(unit.row for unit in units), *rows]
    are_distinct = some_ids_agree and all(each["_boiler_id"].isdigit() for each in left)
    return Matches(pairs, units, rows, may_overlap=bool(units and rows) and not are_distinct)


def _generators(unit: Boiler) -> list[str]:
    return [ids.loose(each) for each in unit.facility["nameplates_mw"]] if unit.facility else []


def _alike_in_size(unit: Boiler, row: Record) -> bool:
    if not unit.facility or not row["capacity_mw"]:
        return True
    sizes_mw = [unit.facility["share_mw"], (unit.facility["max_mmbtu_per_hr"] or 0) / TYPICAL_MMBTU_PER_MWH]
    return any(1 / MOST_SIZE_RATIO <= mw / row["capacity_mw"] <= MOST_SIZE_RATIO for mw in sizes_mw)
