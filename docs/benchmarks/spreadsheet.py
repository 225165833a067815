"""`estimate_many` against LibreOffice recalculating the same ccm_scr formulas for 20,000 rows."""

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import xlsxwriter
from arrays import COALS, SCENARIO, UNITS, best_seconds, fleet
from xlsxwriter.utility import xl_col_to_name

import noxcost
from noxcost_tools._formats.workbook.formulas import formula

ROWS = 20_000
# Times the recalculation alone: not start-up, opening or saving.
MACRO = """<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1"
script:language="StarBasic">
Sub Main
  Dim hidden As New com.sun.star.beans.PropertyValue
  hidden.Name = "Hidden"
  hidden.Value = True
  book = StarDesktop.loadComponentFromURL("{book}", "_blank", 0, Array(hidden))
  Open "{report}" For Output As #1
  For attempt = 1 To 3
    start = GetSystemTicks()
    book.calculateAll()
    Print #1, Str(GetSystemTicks() - start)
  Next
  For row = 0 To {rows} - 1
    Print #1, Str(book.Sheets(0).getCellByPosition({column}, row).Value)
  Next
  Close #1
  book.close(True)
  StarDesktop.terminate()
End Sub
</script:module>"""


def write(path, columns):
    """A row for each unit, with only what its cost needs. What is the same for all is worked out once."""
    model = noxcost.methodologies()["ccm_scr"]
    units = [{key: values[row].item() for key, values in columns.items()} for row in range(len(columns["fuel"]))]
    results = [noxcost.estimate(model, unit, SCENARIO) for unit in units[:200]]
    trees = {}
    for result in results:
        for name in result.depends_on(*result.summary) & {*result.values, *result.inputs}:
            if result.depends_on(name) & columns.keys():
                trees[name] = result.way(name).tree
    order = [*columns, *(name for name in model.order if name in trees and name not in columns)]
    constants = noxcost.estimate_many(model, units[0], SCENARIO, outputs=list(model.quantities))

    def cell(name):
        if name in order:
            return xl_col_to_name(order.index(name)) + "#"
        [value] = constants[name].tolist()
        return f'"{value}"' if isinstance(value, str) else repr(value) if value == value else "0"

    def entry(name):
        return cell(name) if name in columns or name in SCENARIO else '""'

    formulas = ["=" + formula(trees[name], cell, entry) for name in order[len(columns) :]]
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for row, unit in enumerate(units):
            sheet.write_row(row, 0, unit.values())
            for column, text in enumerate(formulas, len(columns)):
                sheet.write_formula(row, column, text.replace("#", str(row + 1)), None, 1)
    return order.index("cost_usd_per_ton")


def recalculate(book, column):
    """The best time in seconds, and the values in a column."""
    profile, report = book.parent / "profile", book.with_suffix(".txt")
    office = ["soffice", f"-env:UserInstallation={profile.as_uri()}", "--headless"]
    subprocess.run([*office, "--terminate_after_init"], check=True)
    macro = MACRO.format(book=book.as_uri(), report=report.as_uri(), rows=ROWS, column=column)
    (profile / "user" / "basic" / "Standard" / "Module1.xba").write_text(macro, encoding="utf-8")
    subprocess.run([*office, "macro:///Standard.Module1.Main"], check=True, timeout=600)
    figures = [float(line) for line in report.read_text(encoding="utf-8").split()]
    return min(figures[:3]) / 1000, figures[3:]


if __name__ == "__main__":
    columns, million = fleet(ROWS, COALS), fleet(UNITS, COALS)
    with tempfile.TemporaryDirectory() as folder:
        book = Path(folder, "fleet.xlsx")
        seconds, costs = recalculate(book, write(book, columns))
    expected = noxcost.estimate_many("ccm_scr", columns, SCENARIO)["cost_usd_per_ton"]
    np.testing.assert_allclose(costs, expected, rtol=1e-9)
    print(f"LibreOffice, {ROWS:,} rows: {seconds / ROWS * 1e6:.1f} us a row")
    for rows, units in ((ROWS, columns), (UNITS, million)):
        [ours] = best_seconds(lambda: noxcost.estimate_many("ccm_scr", units, SCENARIO)) / rows  # noqa: B023
        print(f"estimate_many, {rows:,} rows: {ours * 1e6:.3f} us a row, {seconds / ROWS / ours:.0f} times faster")
