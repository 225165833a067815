"""A boiler's NOx controls and operating status, which may change in or after the years used.

With `as_of_latest`, a later control or retirement counts. Without it, the row only tells of them.
"""

import re
from collections.abc import Sequence

from noxcost_tools._library import controls
from noxcost_tools._library.units.layouts import words
from noxcost_tools._library.units.layouts.campd.history import RATE, Boiler, History, Record

_OPERATING = re.compile(r"(?i)operating|opr")
_RETIRED = re.compile(r"(?i)retired|\bret\b")
_NOT_IN_SERVICE = re.compile(r"(?i)future|fut|cancell?ed|long.term cold storage|ltcs")


def is_out_of_service(record: Record) -> bool:
    """Whether a row's status says that the unit is retired, not yet built, or in cold storage."""
    word = (record["operating_status"] or "").partition("(")[0].strip()
    return bool(_RETIRED.match(word) or _NOT_IN_SERVICE.fullmatch(word))


def _of_first_year(records: Sequence[Record], field: str) -> str:
    """The field in the year of the first row that has it as a column. Both files may give it."""
    rows = [each for each in records if field in each["fields"]]
    return "|".join(dict.fromkeys(each[field] for each in rows if each[field] and each["year"] == rows[0]["year"]))


def settle_controls(boiler: Boiler, history: History, used: Sequence[Record], *, as_of_latest: bool) -> None:
    then = _of_first_year(history.sources, "nox_controls")
    later = history.after(history.year, "nox_controls")
    now = _of_first_year(later, "nox_controls") if later else then
    standing = now if as_of_latest else _as_in(then, history.year)
    if not boiler.is_boiler:
        if doubt := controls.ammonia_doubt(standing):
            boiler.doubt("control", doubt)
        standing = controls.outside_a_boiler(standing)
    boiler.row |= {
        "_control": controls.post_combustion(standing),
        "_combustion_controls": controls.combustion(standing),
    }
    if doubt := controls.doubt(f"{then}|{now}"):
        boiler.doubt("control", doubt)
    if "other" in controls.entries(standing.lower()):
        boiler.notes.append('Its NOx controls include "Other", which is taken to be neither SCR nor SNCR.')
    if change := _change(used, later[0]["year"] if later else None, _as_in(then, history.year), now):
        boiler.doubt("control_changed", f"{change}, so the NOx rate used may not be today's.", RATE)


def _as_in(text: str, year: int) -> str:
    """A list of controls as it stood in a year: without those that began later, and with those that ended later."""
    kept = []
    for entry in re.split(r"\||<br>", text):
        began, ended = (
            re.search(rf"(?i)\((?:{word})[^()]*(\d{{4}})\)", entry) for word in ("began|started", "retired|ended")
        )
        if not began or int(began[1]) <= year:
            kept.append(entry.replace(ended[0], "") if ended and int(ended[1]) > year else entry)
    return "|".join(kept)


def _fitted(text: str | None) -> set[str | None]:
    found = controls.read(text or "")
    return {found.post_combustion, *map(str.lower, found.combustion)}


def _change(used: Sequence[Record], later_year: int | None, then: str, now: str) -> str | None:
    if _fitted(now) != _fitted(then):
        when = f"in {later_year}" if later_year else "today"
        return f"Its NOx controls {when} differ ({now.replace('|', ', ') or 'none'})"
    for record in used:
        text = record["nox_controls"] or ""
        if dated := re.search(rf"(?i)[^|>]*\((began|retired) (?!jan 0?1,)[^()]*{record['year']}\)", text[:2000]):
            return f"Its NOx controls changed during {record['year']}: {dated[0].strip()}"
        if _fitted(text) != _fitted(used[0]["nox_controls"]):
            return f"Its NOx controls changed after {record['year']}, which is in the average"
    return None


def settle_status(boiler: Boiler, history: History, *, as_of_latest: bool) -> str | None:
    """Returns why the boiler is not to be costed, if it is retired."""
    rows = [each for each in history.latest_first if each["operating_status"]]
    if not rows:
        return None
    status = rows[0]["operating_status"][:100]
    if _RETIRED.search(status):
        first = next(each for each in reversed(rows) if _RETIRED.search(each["operating_status"]))
        date = re.search(r"(?i)retired[^()]*(\d{4})", first["operating_status"])
        year = int(date[1]) if date else first["year"]
        if as_of_latest or year <= history.year:
            return f"It is retired; EPA's status is {status}."
        boiler.row["_retirement_year"] = str(year)
        boiler.doubt(
            "retirement", f"It has retired since; EPA's status for {rows[0]['year']} is {status}.", "retirement_year"
        )
        return None
    word, _, remark = (each.strip() for each in status.partition("("))
    if _NOT_IN_SERVICE.fullmatch(word):
        boiler.doubt("status", f"EPA's status for {rows[0]['year']} is {status}, so it may not run again.")
    elif not _OPERATING.fullmatch(word) or (remark and not remark.lower().startswith("started")):
        boiler.doubt("status", f"{words.not_known('operating status', [status])} It is costed as if it still runs.")
    return None
