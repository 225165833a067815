"""A draft: all that was typed and chosen, right or wrong. The browser keeps it, as JSON."""

import datetime
from typing import Any

import attrs
from attrs.validators import deep_iterable, in_, instance_of, min_len

from noxcost import InputError
from noxcost.summaries import unit_title
from noxcost_tools._library.starters.case import TODAY

Table = dict[str, Any]
Path = tuple[str | int, ...]  # of a value within a draft's JSON

COMPARE, ANALYSIS, REVIEW = MODES = "compare", "analysis", "review"
FORMAT = 1
_LISTS_OF_TABLES = ("steps", "added", "read_from", "doubts", "left_out")


@attrs.define(kw_only=True)
class Option:
    """A study's option, for one unit. The unit is known by its place, so that it can be renamed."""

    unit: int = attrs.field(validator=instance_of(int))
    table: Table = attrs.field(factory=dict, validator=instance_of(dict))
    ticked: bool = True
    was_declined: bool = False  # it was already unticked when the unit's existing controls came to rule it out


@attrs.define(kw_only=True)
class Followed:
    """What a unit was like when the rest of the draft last followed it. See `following.py`."""

    fuel: str = attrs.field(validator=instance_of(str))
    service: str = attrs.field(validator=instance_of(str))
    fitted: list[str] = attrs.field(validator=deep_iterable(instance_of(str), instance_of(list)))
    set_aside: Table = attrs.field(factory=dict, validator=instance_of(dict))  # by fuel and key: coal.sulfur_pct
    kind: str = attrs.field(default="boiler", validator=instance_of(str))


@attrs.define(kw_only=True)
class Draft:
    """One draft serves every job: a comparison or a review is of the unit whose tab is open."""

    format: int = attrs.field(default=FORMAT, validator=in_([FORMAT]))
    mode: str = attrs.field(default=COMPARE, validator=in_(MODES))
    units: list[Table] = attrs.field(validator=[deep_iterable(instance_of(dict), instance_of(list)), min_len(1)])
    tab: int = attrs.field(default=0, validator=instance_of(int))
    scenario: Table = attrs.field(factory=dict, validator=instance_of(dict))
    plant: Table = attrs.field(factory=dict, validator=instance_of(dict))
    options: list[Option] = attrs.field(factory=list)
    uncertainty: Table = attrs.field(factory=dict, validator=instance_of(dict))  # kept for the download
    methods: dict[str, bool] = attrs.field(factory=dict, validator=instance_of(dict))  # ticked or not, by id
    as_published: bool = False
    allow_out_of_range: bool = False
    threshold: Any = None
    view: Table = attrs.field(factory=dict, validator=instance_of(dict))  # what is shown beside the form
    file_warnings: list[str] = attrs.field(factory=list)  # on reading a case, a study or EPA's files
    file_notes: list[str] = attrs.field(factory=list)
    followed: list[Followed] = attrs.field(factory=list)  # by the unit's place
    # The further tables, such as a study's filing and sources. A study may hold a case's, but not the other way around.
    case_tables: Table = attrs.field(factory=dict, validator=instance_of(dict))
    study_tables: Table = attrs.field(factory=dict, validator=instance_of(dict))
    review: Table = attrs.field(factory=dict, validator=instance_of(dict))  # the pasted table, its column, our method

    @property
    def unit(self) -> Table:
        return self.units[self.tab]

    def unit_name(self, place: int) -> str:
        return str(self.units[place].get("name") or place + 1)

    def unit_label(self, place: int) -> str:
        return unit_title(self.unit_name(place))

    def to_json(self) -> Table:
        return attrs.asdict(self, value_serializer=lambda _, __, value: _without_dates(value))


def _without_dates(value: Any) -> Any:
    """TOML has dates, and JSON does not."""
    return value.isoformat() if isinstance(value, datetime.date | datetime.time) else value


def from_json(sent: Any) -> Draft:
    try:
        options = [Option(**each) for each in {**sent}.get("options", ())]
        followed = [Followed(**each) for each in sent.get("followed", ())]
        draft = Draft(**{**sent, "options": options, "followed": followed})
        places = {draft.tab, *(option.unit for option in draft.options)}
        tables = [draft.plant, draft.study_tables, *draft.units, *(each.table for each in options)]
        if places.issubset(range(len(draft.units))) and all(map(_is_sound, tables)):
            return draft
    except (TypeError, ValueError, KeyError):
        pass
    raise InputError("What this browser kept cannot be read by this release. Choose Start over.")


def _is_sound(table: Any) -> bool:
    """Whether what the form looks into has the shape that it expects. The values may be anything."""
    if not isinstance(table, dict) or not all(isinstance(table.get(key, []), list) for key in _LISTS_OF_TABLES):
        return False
    inner = [table[key] for key in ("filing", "changes", "values") if key in table]
    inner += [each for key in _LISTS_OF_TABLES for each in table.get(key, ())]
    return (
        all(map(_is_sound, inner))
        and all(isinstance(table.get(key, {}), dict) for key in ("sources", "confirmed"))
        and all("methodology" in step for step in table.get("steps", ()))
        and isinstance(table.get("methodology", ""), str)
        and isinstance(table.get("keys", []), list)
    )


def blank() -> Draft:
    return Draft(units=[{}], scenario=dict(TODAY))


def example() -> Draft:
    """It gives nothing about the unit in a folded field, which would stay behind when a user types their own."""
    unit = {"fuel": "subbituminous", "capacity_mw": 400, "nox_lb_per_mmbtu": 0.25, "capacity_factor_pct": 60}
    return Draft(units=[{"name": "Example unit", **unit}], scenario=dict(TODAY))
