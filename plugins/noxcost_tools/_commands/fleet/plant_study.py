"""One plant of EPA's files as the text of a study, for `noxcost analyze`."""

import textwrap
from collections.abc import Iterable

import tomli_w

from noxcost.summaries import unit_title
from noxcost.toolkit import printable
from noxcost_tools._commands.fleet.costing import Fleet
from noxcost_tools._library.starters.study import ABOUT_OPTIONS, INTRODUCTION, OPTIONS, as_comment, scenario_text
from noxcost_tools._library.units.layouts.kinds import BOILER
from noxcost_tools._library.units.plants import PlantUnits, other_kinds_at, units_of

ABOUT_RECORDS = """\
# Under each unit, read_from records figures as they were read, so that the filing can say which are EPA's.
# Each of its doubts is stated in the filing until you replace the figure in doubt, or delete the doubt.
"""
FILING = """\
# For the document that goes to an agency.
# [filing]
# kind = "cost"                          # or four_factor, bact or ract
# prepared_by = ""
# prepared_for = ""
"""


def study_text(fleet: Fleet, name_or_id: str) -> tuple[str, list[str]]:
    """A study of the plant's boilers, with no options yet, and what its user must be warned of."""
    found = units_of(fleet.boilers, name_or_id, fleet.registry)
    tables = found.to_dict()
    warnings = [f"{unit_title(name)} is left out: {reason}" for name, reason in found.left_out]
    warnings += [f"{unit_title(unit.name)}: {doubt.text}" for unit in found.units for doubt in unit.doubts]
    unused = [f"These columns are not in the study: {', '.join(found.unused)}. Give them in its options."]
    unused = unused if found.unused else []
    others = other_kinds_at(fleet.boilers, found.plant.id)
    text = [
        INTRODUCTION
        + comments([f"{found.plant}.", *fleet.boilers.sources, *fleet.boilers.notes, *unused, others])
        + ABOUT_RECORDS,
        tomli_w.dumps({"plant": tables["plant"]}),
        FILING,
    ]
    for row, unit in zip(found.rows, tables["unit"], strict=True):
        records = {key: unit.pop(key) for key in ("read_from", "doubts") if key in unit}
        lines = comments([f"From {row['_place']}.", row["_note"]]) + f"[[unit]]\n{tomli_w.dumps(unit)}"
        if row["_retirement_year"]:
            lines += f"# retirement_year = {row['_retirement_year']}    # from the files; use it only if enforceable\n"
        # Inline, so that a key typed at the end of a unit still belongs to the unit.
        text.append(
            lines
            + "".join(
                f"{key} = [\n" + "".join(f"    {_inline(each)},\n" for each in listed) + "]\n"
                for key, listed in records.items()
            )
        )
    shared, _, scoped = scenario_text(fleet.scenario).partition("\n\n")
    text += [shared.rstrip("\n") + "\n" + _stand_in_hint(fleet, found), *([scoped] if scoped else [])]
    return "\n".join([*text, ABOUT_OPTIONS + as_comment(OPTIONS)]), [*warnings, *unused]


def _stand_in_hint(fleet: Fleet, found: PlantUnits) -> str:
    """For the [scenario], if a boiler burns a fuel that none of the usual methods covers."""
    covered = {
        fuel for model in fleet.models if BOILER in model.source_types and not model.on_request for fuel in model.fuels
    }
    burned = (unit.keys.get("fuel") for unit in found.units if unit.keys.get("source_type", BOILER) == BOILER)
    lacking = [fuel for fuel in dict.fromkeys(burned) if fuel and fuel not in covered]
    if not lacking or fleet.may_borrow_fuel:
        return ""
    likely = [each for fuel in lacking for each in fleet.registry.fuels[fuel].costed_like] or [
        "bituminous",
        "natural_gas",
    ]
    names = " or ".join(fleet.registry.unit_keys["fuel"][0].label_of(fuel) for fuel in lacking)
    remark = (
        f"No published method covers {names}. Give an option your own figures, or cost such a boiler as another fuel "
        f"({', '.join(dict.fromkeys(likely))}). The choice can move the cost severalfold, and the filing states it."
    )
    example = "lignite" if "lignite" in likely else likely[0]  # the coal that is most like a wet, low-sulfur fuel
    return comments([remark]) + f'# cost_as_fuel = "{example}"\n'


def _inline(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_inline(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return tomli_w.dumps({"key": value}).removeprefix("key = ").rstrip()


def comments(remarks: Iterable[str | None]) -> str:
    wrapped = (
        textwrap.fill(printable(remark), 100, initial_indent="# ", subsequent_indent="#   ")
        for remark in remarks
        if remark
    )
    return "".join(f"{each}\n" for each in wrapped)
