"""When a unit's kind, fuel, service or existing controls change, the entries that depend on them follow."""

from collections.abc import Iterator

from noxcost.toolkit import current_registry
from noxcost_tools._web import study
from noxcost_tools._web.draft import Draft, Followed, Option, Table
from noxcost_tools._web.wording import choice_label, scope_names

COALS = ("coal", "coal_blend", "bituminous", "subbituminous", "lignite")
_ANALYSIS = ("sulfur_pct", "so2_lb_per_mmbtu", "ash_pct", "hhv_btu_per_lb", "dry_f_factor")
SHARES = ("bituminous_pct", "subbituminous_pct", "lignite_pct")
_PRICE = "fuel_usd_per_mmbtu"


def follow(draft: Draft) -> list[str]:
    """Bring the draft into line with its units. Returns a sentence for each change."""
    said: list[str] = []
    for place, unit in enumerate(draft.units):
        now = _state_of(unit)
        if place == len(draft.followed):
            draft.followed.append(now)
        before = draft.followed[place]
        options = [option for option in draft.options if option.unit == place]
        if now.fuel and before.fuel and now.fuel != before.fuel:
            said += _follow_fuel(draft, unit, before, now.fuel)
        if now.service != before.service:
            said += _follow_service(options, before.service, now.service)
        if (now.fitted, now.kind) != (before.fitted, before.kind):
            said += _follow_controls(options, before, now)
        before.kind = now.kind
        before.fuel, before.service, before.fitted = now.fuel or before.fuel, now.service, now.fitted
    return said


def _state_of(unit: Table) -> Followed:
    fitted = study.bare_unit(unit).fitted.technologies
    if "scr" in fitted:  # as in the library's default options
        fitted.add("sncr")
    fuel, service = str(unit.get("fuel", "")), str(unit.get("service", "utility"))
    return Followed(fuel=fuel, service=service, fitted=sorted(fitted), kind=study.kind_of(unit))


def _follow_fuel(draft: Draft, unit: Table, followed: Followed, fuel: str) -> Iterator[str]:
    """What described the old fuel is set aside, and comes back with that fuel. A coal's rank may just be corrected."""
    tables = dict.fromkeys((*_ANALYSIS, *SHARES), unit)
    if len(draft.units) == 1:  # otherwise the price is that of other units too
        tables[_PRICE] = draft.scenario
    cleared, restored = [], []
    for key, table in tables.items():
        old, new = ("coal" if each in COALS and key not in SHARES else each for each in (followed.fuel, fuel))
        if old == new:
            continue
        if key in table:
            followed.set_aside[f"{old}.{key}"] = table.pop(key)
            cleared.append(key)
        if f"{new}.{key}" in followed.set_aside:
            table[key] = followed.set_aside.pop(f"{new}.{key}")
            restored.append(key)
    if cleared:
        yield f"Cleared, since the fuel is no longer {choice_label(followed.fuel).lower()}: {_labels(cleared)}."
    if restored:
        yield f"Put back, as you gave it for this fuel: {_labels(restored)}."


def _labels(keys: list[str]) -> str:
    inputs = current_registry().basis_model("").inputs
    return "; ".join(inputs[key].label for key in keys)


def _follow_service(options: list[Option], old: str, new: str) -> Iterator[str]:
    """A method for one service gives way to its twin, whose id differs only in that word."""
    names, changed = scope_names(), []
    for option in options:
        for step in study.step_tables(option.table):
            method = step["methodology"]
            twin = "_".join(new if word == old else word for word in method.split("_"))
            if twin != method and twin in current_registry().models:
                step["methodology"] = twin
                if method in names and option.table.get("name") == names[method]:
                    option.table["name"] = names[twin]
                changed.append(option)
    if changed:
        yield f"Now costed by the method for {choice_label(new).lower()} service: {_names(changed)}."


def _follow_controls(options: list[Option], old: Followed, new: Followed) -> Iterator[str]:
    unticked, ticked = [], []
    for option in options:
        had, has = (study.is_ruled_out(option.table, each) for each in (old, new))
        if has and not had:
            unticked += [option] if option.ticked else []
            option.ticked, option.was_declined = False, not option.ticked
        elif had and not has and not option.ticked and not option.was_declined:
            ticked.append(option)
            option.ticked = True
    is_same_kind = old.kind == new.kind
    if unticked:
        why = (
            "because of the unit's existing controls" if is_same_kind else "since the method is for other kinds of unit"
        )
        yield f"Unticked, {why}: {_names(unticked)}."
    if ticked:
        why = "the unit lacks it" if is_same_kind else "it suits this kind of unit"
        yield f"Ticked, since {why}: {_names(ticked)}."


def _names(options: list[Option]) -> str:
    return "; ".join(dict.fromkeys(str(option.table.get("name") or "an unnamed option") for option in options))
