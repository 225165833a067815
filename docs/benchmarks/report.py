"""Writing a report, as HTML and as Word, as a whole process. The target is under 3 s and 250 MB."""

import itertools
import tempfile
from pathlib import Path

from measure import COAL, NOXCOST, median_run

COMMANDS = {
    "compare, four methods": ["compare", COAL],
    "run, with the tornado": ["run", COAL, "-m", "ccm_scr"],
}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        for (name, arguments), kind in itertools.product(COMMANDS.items(), ("html", "docx")):
            path = Path(folder) / f"report.{kind}"
            seconds, peak_mb = median_run([NOXCOST, *arguments, "-o", path])
            print(f"{name:22} {kind} {seconds:5.2f} s  {peak_mb:4.0f} MB  a file of {path.stat().st_size / 1e3:.0f} kB")
