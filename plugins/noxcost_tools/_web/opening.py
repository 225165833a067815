"""From a file to a draft."""

import contextlib
import re
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from werkzeug.datastructures import FileStorage

from noxcost import InputError
from noxcost.toolkit import current_registry, naming, read_document
from noxcost_tools._library.study.reading import read_study
from noxcost_tools._web import case, project_file, study
from noxcost_tools._web.draft import Draft
from noxcost_tools._web.project_file import Project
from noxcost_tools._web.wording import WHAT_OPENS, for_the_page

_TABLES_AND_REPORTS = (".csv", ".tsv", ".xls", ".parquet", ".zip", ".gz", ".docx", ".html", ".htm", ".pdf")


def from_file(path: Path) -> Project:
    """A saved project, a case, a study, a saved result or a workbook."""
    with naming(path):
        project = project_file.read(path)
    return project or Project(_draft_of(path))


def _draft_of(path: Path) -> Draft:
    try:
        document = read_document(path, registry=current_registry())
    except InputError:
        if path.is_file() and path.suffix.lower() in _TABLES_AND_REPORTS:  # its faults as TOML would only mislead
            raise InputError(f"{path}: it is not a case, a study or a workbook. {WHAT_OPENS}") from None
        raise
    with naming(path):
        if _is_study(document):
            return study.of_study(read_study(document, {}, current_registry()))
        return case.of_document(document, path)


def _is_study(document: Mapping[str, Any]) -> bool:
    tables = {str(name).strip().lower(): table for name, table in document.items()}
    return "option" in tables or "plant" in tables or isinstance(tables.get("unit"), list)


@contextlib.contextmanager
def on_disk(uploads: Sequence[FileStorage]) -> Iterator[dict[Path, str]]:
    """Readers take paths, so uploads are files for the length of this block. It gives their names, by path.

    An upload's name is not trusted as a path. Only its ending is used, and the name is put back in any message.
    """
    if not uploads:
        raise InputError("No file was sent. Choose one.")
    with tempfile.TemporaryDirectory(prefix="noxcost-") as folder:
        names: dict[Path, str] = {}
        for number, upload in enumerate(uploads, 1):
            ending = re.search(r"\.[A-Za-z0-9]{1,10}\Z", upload.filename or "")
            path = Path(folder) / f"upload-{number}-of-{len(uploads)}{ending[0] if ending else ''}"
            upload.save(path)
            names[path] = upload.filename or "The file"
        try:
            yield names
        except InputError as error:
            raise InputError(*(with_own_names(problem, names) for problem in error.problems)) from None


def with_own_names(text: str, names: Mapping[Path, str]) -> str:
    text = for_the_page(text)
    for path, name in names.items():
        text = text.replace(str(path), name).replace(path.name, name)
    return text
