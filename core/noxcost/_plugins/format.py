"""An output format, as a plugin registers it."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple


class Format(NamedTuple):
    """`render` takes an `Output`. With `read`, files of this kind also serve as cases: it gives their tables."""

    name: str
    extensions: tuple[str, ...]  # lower case, with the dot
    render: Callable[[Any], str | bytes]
    read: Callable[[Path], Mapping[str, Any]] | None = None
