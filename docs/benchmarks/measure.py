"""Time and peak memory of a whole process."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import NamedTuple

EXAMPLES = Path(__file__).parent.parent / "examples"
COAL = EXAMPLES / "coal_812mw.toml"
NOXCOST = shutil.which("noxcost", path=sysconfig.get_path("scripts"))

# A child's peak memory is never reported below its parent's, so a small launcher stands between.
LAUNCHER = """
import subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
seconds = time.perf_counter() - start
try:
    import resource
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
except ImportError:
    peak = float("nan")
print(seconds, peak / 1e6)
"""


class Run(NamedTuple):
    seconds: float
    peak_mb: float  # NaN on Windows


def process(command) -> Run:
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    launcher = [sys.executable, "-c", LAUNCHER, *map(str, command)]
    done = subprocess.run(launcher, capture_output=True, text=True, env=variables)
    if done.returncode:
        sys.exit(done.stderr)
    return Run(*map(float, done.stdout.split()))


def median_run(command, repeats=5) -> Run:
    return sorted(process(command) for _ in range(repeats))[repeats // 2]
