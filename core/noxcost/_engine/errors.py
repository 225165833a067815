"""The errors that reach users, and the wording they share."""

import importlib
import sys
from collections.abc import Iterable
from typing import cast

from noxcost._engine.message import TERMINAL, Message, at_level, joined


class Problem(Message):
    """One fault of the input. As a string it reads `file: where cause advice`.

    `table` is `unit`, `scenario`, `scenario.SCOPE` or the like. It and `key` are empty if no one field is at fault.
    """

    cause: str
    table: str
    key: str
    advice: str  # a fix that suits only a terminal or a case file
    code: str  # the kind of fault, by which another interface can choose its own advice
    where: str  # such as [unit] or --set
    file: str

    def __new__(
        cls,
        cause: str,
        table: str = "",
        key: str = "",
        *,
        advice: str = "",
        code: str = "",
        where: str = "",
        file: str = "",
    ) -> "Problem":
        cause = Message(cause)
        text = joined(" ", filter(None, (file and f"{file}:", where, cause)))
        problem = cast(Problem, super().__new__(cls, text, *at_level(TERMINAL, advice and " " * bool(text) + advice)))
        vars(problem).update(cause=cause, table=table, key=key, advice=advice, code=code, where=where, file=file)
        return problem

    @property
    def message(self) -> Message:
        """Without the file and the place."""
        return Message(self.cause, *at_level(TERMINAL, self.advice and " " + self.advice))

    def changed(self, **fields: str) -> "Problem":
        """A copy with other values for some of the fields."""
        return Problem(**{name: value for name, value in vars(self).items() if name != "pieces"} | fields)


class InputError(ValueError):
    """Bad input. Each of `problems` names a field and its fix."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*dict.fromkeys(each if isinstance(each, Problem) else Problem(each) for each in problems))

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self.args

    def __str__(self) -> str:
        return "\n".join(self.problems)

    def in_one_line(self) -> Problem:
        """All the problems as one, with the advice of the last."""
        *others, last = self.problems or [Problem("")]
        return last.changed(cause=joined(" ", [*others, last.changed(advice="")]), where="", file="")


class NotApplicableError(InputError):
    """The input is sound, but outside what the methodology covers."""


class EquationError(InputError):
    """An equation raised, or gave no finite number, for this input."""


class RefusedValueError(InputError):
    """A value that suits another methodology is outside this one's range for the key."""


class PluginError(InputError):
    """A plugin author's mistake."""


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    import difflib

    names = list(known)
    # A key typed without its unit is the commonest slip, and too short for a similarity score.
    completed = [each for each in names if each.startswith(f"{name}_")]
    matches = difflib.get_close_matches(name, completed or names, n=1, cutoff=0 if completed else cutoff)
    return matches[0] if matches else None


def did_you_mean(name: str, known: Iterable[str], otherwise: str = "") -> str:
    """A sentence to append to a message, with its leading space."""
    match = nearest(name, known)
    return f" Did you mean {match}?" if match else f" {otherwise}".rstrip()


def require(*modules: str, extra: str) -> None:
    """Import optional packages, or raise an InputError with the command that installs them."""
    for module in modules:
        try:
            importlib.import_module(module)
        except ImportError as error:
            python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
            install = f'In the noxcost folder, run: {python} -m pip install ".[{extra}]"'
            if isinstance(error, ModuleNotFoundError) and error.name == module:
                raise InputError(f"This needs the package {module}. {install}") from None
            reason = str(error).strip().partition("\n")[0]
            raise InputError(
                f"The package {module} is installed, but does not load ({reason}). {install} --force-reinstall"
            ) from error
