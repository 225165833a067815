"""The errors that reach users, and the wording they share."""

import importlib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input. Each of `problems` names a field and its fix."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*dict.fromkeys(problems))

    @property
    def problems(self) -> tuple[str, ...]:
        return self.args

    def __str__(self) -> str:
        return "\n".join(self.problems)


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
        except ImportError:
            raise InputError(
                f'This needs the package {module}. In the noxcost folder, run: pip install ".[{extra}]"'
            ) from None
