"""The core's own output formats."""

import io
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from noxcost._costing.case_text import read_text
from noxcost._engine.errors import InputError
from noxcost._pages import terminal
from noxcost._plugins.format import Format
from noxcost.document import Output, csv_text

WIDEST = 120


def _table(output: Output) -> str:
    return terminal.text(output.page(), max(40, min(WIDEST, shutil.get_terminal_size((80, 24)).columns)))


def _markdown(output: Output) -> str:
    from noxcost._pages.markup import markdown

    return markdown(output.page())


def _json(output: Output) -> str:
    import json

    encode = json.JSONEncoder(allow_nan=False).encode

    # A record to a line: a fifth of the length of json's own indenting, and several times quicker.
    def indented(value: Any, margin: str) -> str:
        is_table = isinstance(value, dict)
        members = value.values() if is_table else value if isinstance(value, list | tuple) else ()
        if not members or (len(margin) > 2 and not any(isinstance(each, dict | list) for each in members)):
            return encode(value)
        inner = margin + "  "
        keys = [f"{encode(str(key))}: " if is_table else "" for key in value]
        body = ",\n".join(inner + key + indented(each, inner) for key, each in zip(keys, members, strict=True))
        return f"{{\n{body}\n{margin}}}" if is_table else f"[\n{body}\n{margin}]"

    return indented(dict(output.data()), "") + "\n"


def _read_json(path: Path) -> Mapping[str, Any]:
    import json

    try:
        document = json.loads(read_text(path).strip() or "{}")
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"it is not valid JSON ({error}). Give a TOML case, or a result saved as JSON.") from None
    if not isinstance(document, dict):
        raise InputError("it holds no case. Give a TOML case, or a result saved as JSON.")
    return document


def _toml(output: Output) -> str:
    import tomli_w

    data = _without_nulls(output.data())
    # The case comes first, where someone who wants to edit and rerun it will look.
    return tomli_w.dumps({key: data[key] for key in ("unit", "scenario") if key in data} | data)


def _without_nulls(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {key: _without_nulls(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_without_nulls(item) for item in value if item is not None]
    return value


def _csv(output: Output) -> str:
    import csv

    rows = output.rows()
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in rows for key in row)), lineterminator="\n")
    writer.writeheader()
    writer.writerows(
        {key: csv_text(value) if isinstance(value, str) else value for key, value in row.items()} for row in rows
    )
    return text.getvalue()


def notebook_html(subject: Any) -> str:
    from noxcost._pages.markup import html
    from noxcost._pages.output_of import output_of

    return html(output_of(subject).page())


FORMATS = (
    Format("table", (".txt",), _table),
    Format("json", (".json",), _json, _read_json),
    Format("toml", (".toml",), _toml),
    Format("csv", (".csv",), _csv),
    Format("markdown", (".md", ".markdown"), _markdown),
)
