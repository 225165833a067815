"""Types into workbooks in LibreOffice, as at the keyboard, and saves them. Run it by a Python that has `uno`.

Arguments: soffice, a folder for its profile, and a JSON file of [path, {defined name or Sheet.A1: text}].
In place of a text, a list such as ["insert", "ROWS"] or ["move", "Sheet.B2"] changes the sheet at that place.
The entries may be a list of pairs, to name a place twice.
Prints, for each workbook, what every named cell shows.
"""

import json
import subprocess
import sys
import time
import uuid
from pathlib import Path

import uno


def properties(**values):
    return tuple(uno.createUnoStruct("com.sun.star.beans.PropertyValue", key, 0, v, 0) for key, v in values.items())


def connected(address):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(1200):
        try:
            return resolver.resolve(f"uno:{address}StarOffice.ComponentContext")
        except uno.getClass("com.sun.star.connection.NoConnectException"):
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def rearrange(place, action, argument, cell):
    sheet, address = place.getSpreadsheet(), place.getRangeAddress()
    if action == "insert":
        sheet.insertCells(address, uno.Enum("com.sun.star.sheet.CellInsertMode", argument))
    elif action == "delete":
        sheet.removeRange(address, uno.Enum("com.sun.star.sheet.CellDeleteMode", argument))
    else:
        {"move": sheet.moveRange, "copy": sheet.copyRange}[action](cell(argument).getCellAddress(), address)


def typed_into(path, entries, desktop, dispatcher):
    book = desktop.loadComponentFromURL(Path(path).as_uri(), "_blank", 0, properties(Hidden=True))
    view, names = book.getCurrentController(), book.NamedRanges
    toolbars = view.getFrame().LayoutManager  # a build without a user interface crashes on redrawing them
    toolbars.setVisible(False)
    toolbars.lock()

    def cell(name):
        if "." in name:
            return book.Sheets.getCellRangesByName(name)[0].getCellByPosition(0, 0)
        return names.getByName(name).getReferredCells().getCellByPosition(0, 0)

    for name, text in entries.items() if isinstance(entries, dict) else entries:
        if isinstance(text, list):
            rearrange(book.Sheets.getCellRangesByName(name)[0], *text, cell)
            continue
        view.select(cell(name))
        dispatcher.executeDispatch(view.getFrame(), ".uno:EnterString", "", 0, properties(StringName=text))
    shown = {name: cell(name).getString() for name in names.getElementNames()}
    book.storeToURL(Path(path).with_suffix(".typed.xlsx").as_uri(), properties(FilterName="Calc MS Excel 2007 XML"))
    book.close(True)
    return shown


if __name__ == "__main__":
    soffice, profile, jobs = sys.argv[1:]
    address = f"pipe,name={uuid.uuid4().hex};urp;"
    command = [soffice, f"-env:UserInstallation={Path(profile).as_uri()}", "--headless", f"--accept={address}"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as office:
        context = connected(address)
        desktop, dispatcher = (
            context.ServiceManager.createInstanceWithContext(f"com.sun.star.frame.{name}", context)
            for name in ("Desktop", "DispatchHelper")
        )
        try:
            listed = json.loads(Path(jobs).read_text(encoding="utf-8"))
            print(json.dumps([typed_into(path, entries, desktop, dispatcher) for path, entries in listed]))
        finally:
            desktop.terminate()
