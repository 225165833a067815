"""What a command hands to a format."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from noxcost._output.page import Page


class Output(NamedTuple):
    """One answer in three shapes, each made only if a format asks for it."""

    page: Callable[[], Page]  # for reading
    data: Callable[[], Mapping[str, Any]]  # for programs
    rows: Callable[[], Sequence[Mapping[str, Any]]]  # for spreadsheets
    subject: Any = None  # the result itself, for a format that knows its type


class Format(NamedTuple):
    """An output format. With `read`, files of this kind also serve as cases: it gives their tables."""

    name: str
    extensions: tuple[str, ...]  # lower case, with the dot
    render: Callable[[Output], str | bytes]
    read: Callable[[Path], Mapping[str, Any]] | None = None
