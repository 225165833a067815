"""The changes to a study's options. Options of one name are one option of the plant, so they keep the same steps."""

import itertools
from collections.abc import Callable, Iterable
from typing import NamedTuple

from noxcost.toolkit import current_registry
from noxcost_tools._library.study.layers import ADDED_KEYS
from noxcost_tools._library.study.provenance import listed
from noxcost_tools._library.study.reading import OPTION_KEYS
from noxcost_tools._library.study.study import plain_name
from noxcost_tools._web import offers, study
from noxcost_tools._web.draft import Draft, Option, Table
from noxcost_tools._web.form.options import line_scope, scope_of

_FOR_ANY_UNIT: tuple[str, ...] = ("months_to_comply", "impacts")


class Done(NamedTuple):
    said: str = ""
    focus: tuple[str, ...] = ()  # the controls to go to; the first that the form has is taken


def add_option(draft: Draft, offer_id: str, units: Iterable[int] | None = None) -> Done:
    names = offers.offer(offer_id, draft.unit).names
    name, added, focus = _free_name(draft, names), [], []
    for unit in range(len(draft.units)) if units is None else units:
        table = offers.offer(offer_id, draft.units[unit]).table
        if table is None or (unit != draft.tab and study.is_ruled_out(table, draft.followed[unit])):
            continue
        if unit == draft.tab:
            scope = scope_of(len(draft.options))
            focus = [f"{scope}.{key}" for key in ("changes.fuel", "removal_pct", "infeasible")]
        added.append(draft.unit_label(unit))
        draft.options.append(Option(unit=unit, table={"name": name, **table}))
    return Done(f'Added "{name}" for {listed(added)}.' if added else "It suits no unit.", tuple(focus))


def add_own_option(draft: Draft, offer_id: str) -> Done:
    return add_option(draft, offer_id, [draft.tab])


def _free_name(draft: Draft, names: tuple[str, ...]) -> str:
    taken = {plain_name(str(option.table.get("name"))) for option in draft.options}
    numbered = (f"{names[-1]} ({number})" for number in itertools.count(2))
    return next(each for each in itertools.chain(names, numbered) if plain_name(each) not in taken)


def remove_option(draft: Draft, place: str) -> Done:
    hand_over_shared_lines(draft, int(place))
    del draft.options[int(place)]
    return Done(focus=("new-option",))


def remove_namesakes(draft: Draft, place: str) -> Done:
    gone = {int(place), *study.namesakes(draft, int(place))}
    draft.options = [option for at, option in enumerate(draft.options) if at not in gone]
    return Done(focus=("new-option",))


def hand_over_shared_lines(draft: Draft, place: int) -> None:
    """Before an option goes: the other units still bear a shared cost that was typed in it."""
    heirs = sorted(study.namesakes(draft, place), key=lambda other: not draft.options[other].ticked)
    for number, line in enumerate(draft.options[place].table.get("added", ())):
        if heirs and line.get("shared") and not study.copies_of_line(draft, place, number):
            draft.options[heirs[0]].table.setdefault("added", []).append(line)


def copy_option(draft: Draft, place: str) -> Done:
    source, targets = draft.options[int(place)].table, current_registry().basis_model("").group("removal_pct")
    others = _alike(draft, int(place))[1:]
    for table in (option.table for option in others):
        pairs = [(source, table, _FOR_ANY_UNIT)]
        pairs += [(a, b, targets) for a, b in zip(study.step_tables(source), study.step_tables(table), strict=True)]
        for old, new, keys in pairs:
            for key in keys:
                if key in old:
                    new[key] = old[key]
                elif keys is targets:
                    new.pop(key, None)
    if not others:
        return Done("No other unit has this option with the same steps.")
    return Done(f"Copied to {listed(draft.unit_label(option.unit) for option in others)}.")


def _alike(draft: Draft, place: int) -> list[Option]:
    """The option, and then those of its name on other units whose steps are of the same technologies."""
    models = current_registry().models

    def steps(option: Option) -> list[tuple[str, bool]]:
        found = ((models.get(step["methodology"]), step) for step in study.step_tables(option.table))
        return [(model.technology if model else "", "changes" in step) for model, step in found]

    first, *others = (draft.options[each] for each in (place, *study.namesakes(draft, place)))
    return [first, *(option for option in others if steps(option) == steps(first))]


def add_step(draft: Draft, place: str, offer_id: str) -> Done:
    options, last = _alike(draft, int(place)), offers.offer(offer_id, draft.unit).names[0]
    name = str(options[0].table.get("name", ""))
    if study.step_tables(options[0].table):
        name = _free_name(draft, (f"{name} and {last if last[:2].isupper() else last[:1].lower() + last[1:]}",))
    for option in options:
        table, step = option.table, offers.offer(offer_id, draft.units[option.unit]).table
        if step:
            if "methodology" in table:
                own = [key for key in table if key not in (*OPTION_KEYS, *ADDED_KEYS) or key == "methodology"]
                table["steps"] = [{key: table.pop(key) for key in own}]
            table.setdefault("steps", []).append(step)
            table["name"] = name
    scope = scope_of(int(place), len(study.step_tables(options[0].table)) - 1)
    return Done(f'It is now named "{name}".', (f"{scope}.changes.fuel", f"{scope}.removal_pct"))


def remove_step(draft: Draft, place: str, number: str) -> Done:
    for option in _alike(draft, int(place)):
        if len(option.table["steps"]) > 1:
            del option.table["steps"][int(number)]
    return Done("Check that the option's name still fits.", (f"{scope_of(int(place))}.name",))


def _step(draft: Draft, place: str, number: str) -> tuple[Table, str]:
    """Its table, and the scope of its controls."""
    table = draft.options[int(place)].table
    step = study.step_tables(table)[int(number)]
    return step, scope_of(int(place), None if step is table else int(number))


def add_key(draft: Draft, place: str, number: str, key: str) -> Done:
    """A key that is null has a control, and no effect."""
    step, scope = _step(draft, place, number)
    step.setdefault(current_registry().scenario_keys()[key][0].name, None)
    return Done(focus=(f"{scope}.{key}",))


def add_change(draft: Draft, place: str, number: str, key: str) -> Done:
    step, scope = _step(draft, place, number)
    step["changes"].setdefault(current_registry().unit_keys[key][0].name, None)
    return Done(focus=(f"{scope}.changes.{key}",))


def add_line(draft: Draft, place: str) -> Done:
    lines = draft.options[int(place)].table.setdefault("added", [])
    lines.append({})
    return Done(focus=(f"{line_scope(int(place), len(lines) - 1)}.label",))


def remove_line(draft: Draft, place: str, number: str) -> Done:
    for at, line in [(int(place), int(number)), *study.copies_of_line(draft, int(place), int(number))]:
        del draft.options[at].table["added"][line]
    return Done(focus=(f"add-line-{place}",))


EDITS: dict[str, Callable[..., Done]] = {
    each.__name__: each
    for each in (
        *(add_own_option, remove_option, remove_namesakes, copy_option),
        *(add_step, remove_step, add_key, add_change, add_line, remove_line),
    )
}
