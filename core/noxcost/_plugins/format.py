"""An output format, as a plugin registers it."""

import importlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple


class Format(NamedTuple):
    """`render` takes an `Output`. With `read`, files of this kind also serve as cases: it gives their tables.

    A format with `render_with_template` takes --template. That gets the `Output`, and the template's path or bytes.
    """

    name: str
    extensions: tuple[str, ...]  # lower case, with the dot
    render: Callable[[Any], str | bytes]
    read: Callable[[Path], Mapping[str, Any]] | None = None
    render_with_template: Callable[[Any, Path | bytes], str | bytes] | None = None


def _of_pages(function: str) -> Callable[[Any], Any]:
    """A function of the pages, which are a higher layer. They are imported when it is first called."""
    return lambda argument: getattr(importlib.import_module("noxcost._pages.formats"), function)(argument)


CORE_FORMATS = (
    Format("table", (".txt",), _of_pages("as_table")),
    Format("json", (".json",), _of_pages("as_json"), _of_pages("read_json")),
    Format("toml", (".toml",), _of_pages("as_toml")),
    Format("csv", (".csv",), _of_pages("as_csv")),
    Format("markdown", (".md", ".markdown"), _of_pages("as_markdown")),
)
notebook_html = _of_pages("notebook_html")
