"""Editing a workbook, and recalculating it in engines that share no code with noxcost."""

import io
import re
import shutil
import subprocess
import zipfile

import formualizer
import openpyxl
import pytest

import noxcost
from noxcost.toolkit import SUMMARY, override
from noxcost_tools._formats.workbook import write_workbook

REFUSED = "NO VALID RESULT"
SOFFICE = shutil.which("soffice")


def close_to(value):
    return value if isinstance(value, str | bool) else pytest.approx(value, rel=1e-9, abs=1e-300)


def written(result, path):
    write_workbook(result, path)
    return path


def places(book):
    """Each defined name's cell. A name that is local to a sheet is spelt sheet!name."""
    names = dict(book.defined_names.items())
    names |= {f"{sheet.title}!{name}": each for sheet in book for name, each in sheet.defined_names.items()}
    found = {}
    for name, each in names.items():
        [(sheet, address)] = each.destinations
        found[name] = book[sheet][address.replace("$", "")]
    return found


def edit(path, entries, to=None):
    """Type into entry cells by name. openpyxl saves no value with a formula, so every one must be recalculated."""
    book = openpyxl.load_workbook(path)
    cells = places(book)
    for name, value in entries.items():
        cells[f"given_{name.replace('.', '_')}"].value = value
    book.save(to or path)
    return to or path


def without_stored_values(path):
    stripped, count = io.BytesIO(), 0
    with zipfile.ZipFile(path) as source, zipfile.ZipFile(stripped, "w") as target:
        for name in source.namelist():
            data, found = re.subn(rb'( t="\w+")?>(<f>[^<]*</f>)<v[^<]*(</v>)?</c>', rb">\2</c>", source.read(name))
            count += found
            assert b"</f><v" not in data
            target.writestr(name, data)
    assert count
    return stripped.getvalue()


class Recalculated:
    """A workbook in formualizer, with its stored values discarded."""

    def __init__(self, path):
        book = openpyxl.load_workbook(path)
        self.names = places(book)
        self.formulas = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
        self._stripped = without_stored_values(path)
        self._typed = None
        self.type({})

    def type(self, entries):
        """Start again from the saved workbook, with these entries changed."""
        if entries == self._typed:
            return self
        self._typed = dict(entries)
        self._engine = formualizer.Workbook.from_bytes(self._stripped)
        for name, value in entries.items():
            cell = self.names[f"given_{name.replace('.', '_')}"]
            self._engine.set_value(cell.parent.title, cell.row, cell.column, value)
        self._engine.evaluate_all()
        return self

    def value(self, cell):
        return self._engine.get_value(cell.parent.title, cell.row, cell.column)

    def __getitem__(self, name):
        return self.value(self.names[name])

    def beside(self, name, header):
        """What stands in the named cell's row under a header."""
        cell = self.names[name]
        [column] = [each.column for row in cell.parent["A3:M4"] for each in row if each.value == header]
        return self._engine.get_value(cell.parent.title, cell.row, column)

    def summary_row(self, label):
        [row, *_] = [row for row in self.names["given_name"].parent.parent["Summary"] if row[0].value == label]
        return [self.value(cell) for cell in row[1:-1]]

    def errors(self):
        return [
            f"{cell.parent.title}!{cell.coordinate}" for cell in self.formulas if isinstance(self.value(cell), dict)
        ]


def stored(path):
    """The value saved under each defined name."""
    return {name: cell.value for name, cell in places(openpyxl.load_workbook(path, data_only=True)).items()}


def saved_by_libreoffice(paths, folder):
    """Open and save them all in one go, since starting it takes most of the time."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [SOFFICE, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [folder / path.name for path in paths]


def changed_case(path, changes, registry=None):
    """The case with keys set as by --set. A change to None only clears the cell of an alternative."""
    case = noxcost.load_case(path, registry=registry)
    case = override(case, {key: value for key, value in changes.items() if value is not None}, registry=registry)
    return case.unit, case.scenario


def assert_shows(values, result, prefix=""):
    """Every figure of the result stands under its name, and the checks find what noxcost found."""
    for name, expected in {**result.inputs, **result.values}.items():
        assert values[prefix + name] == close_to(expected.value), name
    assert result.values.keys() >= set(SUMMARY)
    assert REFUSED not in values[f"{prefix}status"]
    assert values[f"{prefix}warning_count"] == sum(finding.severity == "warning" for finding in result.findings)
