"""`noxcost evidence`, as a whole process. The target is under 1.5 s."""

from measure import COAL, NOXCOST, median_run

COMMANDS = {"four methods": [COAL], "--score": ["--score"]}

if __name__ == "__main__":
    for name, arguments in COMMANDS.items():
        seconds, peak_mb = median_run([NOXCOST, "evidence", *arguments])
        print(f"{name:14} {seconds:5.2f} s  {peak_mb:4.0f} MB")
