"""Each problem of a draft, in words, at its field."""

from typing import NamedTuple

from noxcost import InputError
from noxcost.toolkit import Problem
from noxcost_tools._web import study
from noxcost_tools._web.draft import Draft
from noxcost_tools._web.form.fields import scoped
from noxcost_tools._web.form.options import scope_of
from noxcost_tools._web.wording import scope_names, spoken


class Fault(NamedTuple):
    name: str  # of the control, if one is at fault
    message: str
    where: str = ""  # the unit, option or method, for a reader who is not at the field

    @property
    def in_full(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


def of_error(error: InputError, draft: Draft) -> list[Fault]:
    return list(dict.fromkeys(_fault(problem, draft) for problem in error.problems))


def _fault(problem: Problem, draft: Draft) -> Fault:
    """A problem's table is such as unit, unit.2, scenario.scr or option.3.steps.1."""
    kind, *rest = problem.table.split(".")
    key, message = problem.key, spoken(problem.changed(where="", file=""))
    message = message[:1].upper() + message[1:]
    if kind == "unit" and rest:
        place = int(rest[0]) - 1
        return Fault(key if place == draft.tab else "", message, draft.unit_label(place))
    if kind == "scenario" and rest and rest[0] not in scope_names():  # it has no field at which to mend it
        return Fault("", f'Your entries for "{rest[0]}" need its plugin. Start noxcost with it, or choose Start over.')
    if kind == "scenario" and rest:
        return Fault(scoped(rest[0], key), message, scope_names()[rest[0]])
    if kind == "plant":
        return Fault(scoped(kind, key), message)
    if kind == "option" and key != "start_year":  # which is given once, for all options
        places = study.merged_options(draft)[int(rest[0]) - 1]
        place = next((each for each in places if draft.options[each].unit == draft.tab), places[0])
        option, step = draft.options[place], int(rest[2]) - 1 if rest[1:2] == ["steps"] else None
        where = f"{draft.unit_label(option.unit)}, {option.table.get('name', 'an option')}"
        return Fault(scoped(scope_of(place, step), key), message, where)
    return Fault(key, message)
