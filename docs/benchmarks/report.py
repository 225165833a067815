"""Writing a report, as HTML and as Word, as a whole process. The target is under 3 s and 250 MB.

For the filing of ten units by ten options, it is 4 times the processor time of importing python-docx and matplotlib's
Agg backend. That is not measured on Windows.
"""

import itertools
import os
import sys
import tempfile
from pathlib import Path

import tomli_w
from analysis import STUDY
from measure import COAL, NOXCOST, median_run
from workbook import processor_seconds

IMPORTS = [sys.executable, "-c", "import docx, matplotlib.backends.backend_agg"]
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
        if os.name != "nt":
            study = Path(folder, "study.toml")
            study.write_text(tomli_w.dumps(STUDY), encoding="utf-8")
            filing = [NOXCOST, "analyze", study, "-o", Path(folder, "filing.docx")]
            rounds = [[*map(processor_seconds, (IMPORTS, filing))] for _ in range(7)]
            floor, writing = map(min, zip(*rounds, strict=True))
            print(f"ten by ten, to Word: {writing:.2f} s of processor time, {writing / floor:.1f} times the imports")
