"""A million Monte Carlo draws as a whole process. The goal is under 2 s and 500 MB."""

from measure import EXAMPLES, NOXCOST, median_run

DRAWS = 1_000_000
CASES = {
    "ccm_scr": "coal_812mw_uncertain.toml",
    "ccm_sncr": "coal_812mw_uncertain.toml",
    "ipm_sncr_2017": "coal_812mw_uncertain.toml",
    "epri_gasoil_scr": "gas_338mw.toml",
    "ccm_scr,ccm_sncr,ipm_sncr_2010,ipm_sncr_2017": "coal_812mw_uncertain.toml",
}

if __name__ == "__main__":
    for ids, case in CASES.items():
        run = median_run([NOXCOST, "uncertainty", EXAMPLES / case, "-m", ids, "--draws", DRAWS, "--threshold", 7000])
        print(f"{DRAWS:,} draws, {ids:45} {run.seconds:5.2f} s {run.peak_mb:4.0f} MB")
