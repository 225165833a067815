"""The changes to a draft that change the form's shape. The browser makes the rest itself."""

import itertools

import attrs

from noxcost import InputError
from noxcost.toolkit import current_registry
from noxcost_tools._library.study.consistency import QUOTES
from noxcost_tools._library.study.layers import ADDED_KEYS
from noxcost_tools._web import option_edits, study
from noxcost_tools._web.draft import ANALYSIS, MODES, Draft, blank
from noxcost_tools._web.option_edits import Done
from noxcost_tools._web.wording import scope_names

_CANNOT = "That change cannot be made. Reload the page."


def blank_like(draft: Draft) -> Draft:
    """A blank unit, for the same job."""
    fresh = blank()
    apply(fresh, "mode", draft.mode)
    return fresh


def apply(draft: Draft, action: str, value: str) -> Done:
    if action == "add_option":
        return option_edits.add_option(draft, value)
    if action in option_edits.EDITS:
        try:
            return option_edits.EDITS[action](draft, *value.split(":"))
        except InputError:
            raise
        except (LookupError, TypeError, ValueError):  # the value names nothing that this draft has
            raise InputError(_CANNOT) from None
    if action == "mode" and value in MODES:
        draft.mode, draft.view = value, {}
        if value == ANALYSIS and not draft.options:
            draft.options = study.usual_options(draft, range(len(draft.units)))
    elif action == "tab" and value in map(str, range(len(draft.units))):
        draft.tab = int(value)
    elif action == "add_unit":
        _add_unit(draft)
    elif action == "remove_unit" and len(draft.units) > 1:
        _remove_unit(draft)
    elif action == "add_method":
        draft.methods[current_registry().model(value).id] = True
    elif action == "suggest":
        others = [option for option in draft.options if option.unit != draft.tab]
        draft.options = others + study.usual_options(draft, [draft.tab])
    else:
        raise InputError(_CANNOT)
    return Done()


def _add_unit(draft: Draft) -> None:
    """It starts blank, with the options and targets of the unit that was open."""
    place = len(draft.units)
    taken = {draft.unit_name(other) for other in range(place)}
    draft.units.append({"name": next(str(n) for n in itertools.count(place + 1) if str(n) not in taken)})
    draft.options += [
        attrs.evolve(option, unit=place, table=study.for_another_unit(option.table))
        for option in draft.options
        if option.unit == draft.tab and study.step_tables(option.table)  # one with no method is only a reason
    ]
    # The options were made for the other unit's service and controls, so they have yet to follow this one's.
    draft.followed.append(attrs.evolve(draft.followed[draft.tab], fuel="", set_aside={}))
    draft.tab = place


def inherited_costs(draft: Draft) -> list[str]:
    """A sentence on the scenario's costs. They may have been typed for one unit, but reach a new one too."""
    tables = {"all controls": draft.scenario}
    tables |= {name: draft.scenario[scope] for scope, name in scope_names().items() if scope in draft.scenario}
    names = "; ".join(name for name, table in tables.items() if any(key in table for key in (*QUOTES, *ADDED_KEYS)))
    said = f'A quote or an added cost under "For all units and options" reaches this unit too: that for {names}.'
    return [said] if names else []


def _remove_unit(draft: Draft) -> None:
    for place, option in enumerate(draft.options):
        if option.unit == draft.tab:
            option_edits.hand_over_shared_lines(draft, place)
    del draft.units[draft.tab], draft.followed[draft.tab]
    draft.options = [option for option in draft.options if option.unit != draft.tab]
    for option in draft.options:
        if option.unit > draft.tab:
            option.unit -= 1
    draft.tab = max(0, draft.tab - 1)
