"""Writing the four-method workbook of the 812 MW unit, and reading it back. The aim is under 1 s and 250 MB."""

import tempfile
from pathlib import Path

from measure import COAL, NOXCOST, median_run

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "estimate.xlsx")
        for label, arguments in (("write", [COAL, "-o", path]), ("read back", [path])):
            run = median_run([NOXCOST, "compare", *arguments])
            print(f"workbook, four methods: {label:9}  {run.seconds:5.2f} s  {run.peak_mb:4.0f} MB")
