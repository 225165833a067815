"""Writing a workbook, and reading it back: four methods for the 812 MW unit, and a study of ten units by ten options.

The aim for the first is under 1 s and 250 MB.
"""

import tempfile
from pathlib import Path

import tomli_w
from analysis import STUDY
from measure import COAL, NOXCOST, median_run

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path, study = Path(folder, "estimate.xlsx"), Path(folder, "study.toml")
        study.write_text(tomli_w.dumps(STUDY), encoding="utf-8")
        for subject, command, source in (("four methods", "compare", COAL), ("ten by ten", "analyze", study)):
            for label, arguments in (("write", [source, "-o", path]), ("read back", [path])):
                run = median_run([NOXCOST, command, *arguments])
                print(f"workbook, {subject + ':':13} {label:9}  {run.seconds:5.2f} s  {run.peak_mb:4.0f} MB")
