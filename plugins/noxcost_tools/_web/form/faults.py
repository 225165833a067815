"""Each problem of a draft, in words, at its field."""

from typing import NamedTuple

from noxcost import InputError
from noxcost.toolkit import Problem
from noxcost_tools._web.draft import Draft
from noxcost_tools._web.form.targets import target_of
from noxcost_tools._web.wording import scope_names, spoken


class Fault(NamedTuple):
    message: str
    name: str = ""  # of the control, if one is at fault
    names: tuple[str, ...] = ()  # these, `tab` and `where` are a `Target`'s
    tab: int | None = None
    where: str = ""

    @property
    def in_full(self) -> str:
        return f"{self.where}: {self.message}" if self.where else self.message


def of_error(error: InputError, draft: Draft) -> list[Fault]:
    return list(dict.fromkeys(_fault(problem, draft) for problem in error.problems))


def _fault(problem: Problem, draft: Draft) -> Fault:
    kind, _, scope = problem.table.partition(".")
    if kind == "scenario" and scope and scope not in scope_names():  # it has no field at which to mend it
        return Fault(f'Your entries for "{scope}" need its plugin. Start noxcost with it, or choose Start over.')
    message = spoken(problem.changed(where="", file=""))
    target = target_of(draft, problem.table, problem.key)
    return Fault(message[:1].upper() + message[1:], next(iter(target.names), problem.key), *target)
