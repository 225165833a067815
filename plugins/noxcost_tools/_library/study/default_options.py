"""The options that a study gets when it names none."""

from collections.abc import Sequence

from noxcost import Registry
from noxcost_tools._library.study.study import Option, Place, Step, StudyUnit

NAMES = {
    ("combustion",): "Combustion controls",
    ("sncr",): "SNCR",
    ("combustion", "sncr"): "Combustion controls and SNCR",
    ("scr",): "SCR",
    ("combustion", "scr"): "Combustion controls and SCR",
}
PLACE = Place("scenario", "[scenario]")  # the only table that can mend a fault of theirs


def default_options(units: Sequence[StudyUnit], registry: Registry) -> tuple[Option, ...]:
    """Each control alone and after burners, at its default target, for each boiler.

    A unit with SCR is not offered SNCR."""
    members: dict[tuple[str, tuple[str, ...]], list[str]] = {}
    for technologies, name in NAMES.items():
        for unit in filter(is_boiler, units):
            fitted = unit.fitted.technologies
            if "scr" in fitted:
                fitted.add("sncr")
            methodologies = tuple(_methodology(technology, unit) for technology in technologies)
            if fitted.isdisjoint(technologies) and all(each in registry.models for each in methodologies):
                members.setdefault((name, methodologies), []).append(unit.name)
    return tuple(
        Option(name=name, units=tuple(names), steps=tuple(Step(methodology=m, place=PLACE) for m in ids), place=PLACE)
        for (name, ids), names in members.items()
    )


def is_boiler(unit: StudyUnit) -> bool:
    return bool(unit.keys.get("source_type", "boiler") == "boiler")


def _methodology(technology: str, unit: StudyUnit) -> str:
    if technology == "combustion":
        return f"cmdb_{unit.keys.get('service', 'utility')}_combustion"
    return f"ccm_{technology}"
