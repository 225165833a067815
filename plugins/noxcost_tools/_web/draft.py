"""A draft: all that was typed and chosen, right or wrong. The browser keeps it, as JSON."""

from typing import Any

import attrs
from attrs.validators import deep_iterable, in_, instance_of, min_len

from noxcost import InputError
from noxcost_tools._library.starters.case import TODAY
from noxcost_tools._library.study.study import unit_title

Table = dict[str, Any]
Path = tuple[str | int, ...]  # of a value within a draft's JSON

COMPARE, ANALYSIS = "compare", "analysis"
FORMAT = 1


@attrs.define(kw_only=True)
class Option:
    """A study's option, for one unit. The unit is known by its place, so that it can be renamed."""

    unit: int = attrs.field(validator=instance_of(int))
    table: Table = attrs.field(factory=dict, validator=instance_of(dict))
    ticked: bool = True


@attrs.define(kw_only=True)
class Draft:
    """One draft serves both jobs: the comparison is of the unit whose tab is open."""

    format: int = attrs.field(default=FORMAT, validator=in_([FORMAT]))
    mode: str = attrs.field(default=COMPARE, validator=in_([COMPARE, ANALYSIS]))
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
    file_warnings: list[str] = attrs.field(factory=list)  # on reading EPA's files
    file_notes: list[str] = attrs.field(factory=list)

    @property
    def unit(self) -> Table:
        return self.units[self.tab]

    def unit_name(self, place: int) -> str:
        return str(self.units[place].get("name") or place + 1)

    def unit_label(self, place: int) -> str:
        return unit_title(self.unit_name(place))

    def to_json(self) -> Table:
        return attrs.asdict(self)


def from_json(sent: Any) -> Draft:
    try:
        draft = Draft(**{**sent, "options": [Option(**each) for each in sent.get("options", ())]})
        places = {draft.tab, *(option.unit for option in draft.options)}
        if places.issubset(range(len(draft.units))):
            return draft
    except (TypeError, ValueError):
        pass
    raise InputError("What this browser kept cannot be read by this release. Choose Start over.")


def example() -> Draft:
    """It gives nothing about the unit in a folded field, which would stay behind when a user types their own."""
    unit = {"fuel": "subbituminous", "capacity_mw": 400, "nox_lb_per_mmbtu": 0.25, "capacity_factor_pct": 60}
    return Draft(units=[{"name": "Example unit", **unit}], scenario=dict(TODAY))
