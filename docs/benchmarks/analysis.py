"""Ten units by ten options, as a whole process. The target is under 2 s."""

import tempfile
from pathlib import Path

import tomli_w
from measure import NOXCOST, median_run

BURNERS = {"methodology": "cmdb_utility_combustion", "removal_pct": 30}
SNCR = [{"methodology": "ccm_sncr", "removal_pct": pct} for pct in (15, 20, 25)]
SCR = [{"methodology": "ccm_scr", "nox_out_lb_per_mmbtu": rate} for rate in (0.07, 0.05, 0.04)]
CHAINS = [[BURNERS], *([step] for step in SNCR + SCR), [BURNERS, SNCR[1]], [BURNERS, SCR[1]], [BURNERS, SCR[2]]]
SHARED = {"label": "Reagent unloading", "capital_usd": 3_000_000, "shared": True}
STUDY = {
    "unit": [
        {"name": str(n), "fuel": "PRB", "capacity_mw": 200 + 50 * n, "nox_lb_per_mmbtu": 0.3, "capacity_factor_pct": 55}
        | ({"retirement_year": 2040} if n <= 3 else {})
        for n in range(1, 11)
    ],
    "scenario": {"dollar_year": 2023, "start_year": 2030},
    "option": [{"name": f"Option {n}", "steps": steps, "added": [SHARED]} for n, steps in enumerate(CHAINS, 1)],
}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "study.toml"
        path.write_text(tomli_w.dumps(STUDY), encoding="utf-8")
        for format_name in ("table", "csv", "json"):
            seconds, peak_mb = median_run([NOXCOST, "analyze", path, "--format", format_name])
            print(f"{format_name:6} {seconds:5.2f} s  {peak_mb:4.0f} MB")
