"""A project as the page saves it: a name and a draft, faults and all. `static/project.js` writes it."""

import json
from pathlib import Path
from typing import NamedTuple

from noxcost import InputError
from noxcost.toolkit import decode
from noxcost_tools._web.draft import Draft, from_json

MARK = "noxcost_project"  # the key that holds the format's version
FORMAT = 1
_DAMAGED = "this project is damaged, or a later release saved it."


class Project(NamedTuple):
    draft: Draft
    name: str = ""  # if the user gave it one


def read(path: Path) -> Project | None:
    """Returns None for any other kind of file."""
    try:
        with path.open("rb") as file:
            if f'"{MARK}":'.encode() not in file.read(200).replace(b"\0", b""):  # an editor may have saved it as UTF-16
                return None
        saved = json.loads(decode(path.read_bytes()))
    except OSError:
        return None
    except (ValueError, RecursionError):
        raise InputError(_DAMAGED) from None
    if not isinstance(saved, dict) or MARK not in saved:
        return None
    if saved[MARK] != FORMAT:
        raise InputError("a later release saved this project. Upgrade noxcost.")
    try:
        return Project(from_json(saved.get("draft")), str(saved.get("name") or ""))
    except InputError:
        raise InputError(_DAMAGED) from None
