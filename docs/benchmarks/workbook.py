"""Writing a workbook, and reading it back: four methods for the 812 MW unit, and a study of ten units by ten options.

The aim for the first is under 1 s and 250 MB. For the second it is 3 times the processor time of importing a report's
libraries, which is not measured on Windows.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import tomli_w
from analysis import STUDY
from measure import COAL, NOXCOST, median_run

IMPORTS = [sys.executable, "-c", "import docx, matplotlib.backends.backend_agg"]


def processor_seconds(command) -> float:
    before = os.times()
    subprocess.run(command, check=True, capture_output=True)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path, study = Path(folder, "estimate.xlsx"), Path(folder, "study.toml")
        study.write_text(tomli_w.dumps(STUDY), encoding="utf-8")
        for subject, command, source in (("four methods", "compare", COAL), ("ten by ten", "analyze", study)):
            for label, arguments in (("write", [source, "-o", path]), ("read back", [path])):
                run = median_run([NOXCOST, command, *arguments])
                print(f"workbook, {subject + ':':13} {label:9}  {run.seconds:5.2f} s  {run.peak_mb:4.0f} MB")
        if os.name != "nt":
            rounds = [[*map(processor_seconds, (IMPORTS, [NOXCOST, "analyze", study, "-o", path]))] for _ in range(7)]
            floor, writing = map(min, zip(*rounds, strict=True))
            print(f"ten by ten: {writing:.2f} s of processor time, {writing / floor:.1f} times the imports")
