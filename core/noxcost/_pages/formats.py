"""The core's own output formats."""

import io
import shutil
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from noxcost._costing.case_text import read_text
from noxcost._engine.errors import InputError
from noxcost._pages import terminal
from noxcost.document import Output, csv_text

WIDEST = 120


def as_table(output: Output) -> str:
    return terminal.text(output.page(), max(40, min(WIDEST, shutil.get_terminal_size((80, 24)).columns)))


def as_markdown(output: Output) -> str:
    from noxcost._pages.markup import markdown

    return markdown(output.page())


def as_json(output: Output) -> str:
    import json

    return json.dumps(dict(output.data()), indent=2, allow_nan=False) + "\n"


def read_json(path: Path) -> Mapping[str, Any]:
    import json

    try:
        document = json.loads(read_text(path).strip() or "{}")
    except (json.JSONDecodeError, RecursionError) as error:
        raise InputError(f"it is not valid JSON ({error}). Give a TOML case, or a result saved as JSON.") from None
    if not isinstance(document, dict):
        raise InputError("it holds no case. Give a TOML case, or a result saved as JSON.")
    return document


def as_toml(output: Output) -> str:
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


def as_csv(output: Output) -> str:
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
