"""EPA's ids for plants and units, as files and the programs that saved them spell them."""

import re

MONTHS = {name: number for number, name in enumerate(re.findall("...", "janfebmaraprmayjunjulaugsepoctnovdec"), 1)}


def plant(text: str) -> str:
    return re.sub(r"^0+(?=\d)|\.0+$|[, ]", "", text)


def restored(boiler_id: str) -> str:
    """Excel takes the id 3-1 for the first of March, and other tools write 1 as 1.0."""
    if (found := re.fullmatch(r"(\d\d?)-([a-z]{3})", boiler_id.lower())) and found[2] in MONTHS:
        return f"{MONTHS[found[2]]}-{int(found[1])}"
    if found := re.fullmatch(r"\d{4}-(\d\d)-(\d\d)(T.*)?", boiler_id):
        return f"{int(found[1])}-{int(found[2])}"
    return boiler_id.removesuffix(".0")


def loose(boiler_id: str) -> str:
    """The same for every spelling of one id: 001 and 1, or 1a and 1A."""
    return re.sub(r"(^|-)0+(?=\d)", r"\1", restored(boiler_id)).upper()


def number(boiler_id: str) -> str:
    """An id without the letters before its number: 1A, from BLR01A. Empty if it has no number."""
    return re.sub(r"^[^1-9]*", "", loose(boiler_id))
