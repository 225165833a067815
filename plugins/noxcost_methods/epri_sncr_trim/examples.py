from noxcost import Printed
from noxcost_methods.epri_sncr_trim.method import sncr

_UNIT = {
    "fuel": "natural_gas",
    "capacity_mw": 338,
    "heat_rate_btu_per_kwh": 11_000,
    "nox_lb_per_mmbtu": 0.10,
    "boiler_width_ft": 54,
}
_FITTED = {"capacity_factor_pct": 1825 / 8760 * 100}  # see the erratum cost_per_ton


def _nominal(printed: str, corrected: str) -> Printed:
    return Printed(printed, erratum="nominal_figures", corrected=corrected)


sncr.example(
    "338 MW gas boiler, 10 ppm slip",
    source="Tables 3-2 and 3-3",
    unit=_UNIT,
    scenario={"ammonia_slip_ppm": 10},
    fitted=_FITTED,
    printed={
        "nsr": "1.12",
        "removal_pct": "36",
        "inlet_nox_lb_per_hr": "372",
        "urea_lb_per_hr": _nominal("275", "273.9"),
        "flue_gas_wscfm": _nominal("725,000", "723,213"),
        "modeling_usd": "75,000",
        "testing_usd": "125,000",
        "reagent_storage_usd": Printed("80,000", erratum="storage", corrected="91,436"),
        "injection_system_usd": _nominal("300,000", "298,500"),
        "compressors_usd": _nominal("105,000", "103,710"),
        "installation_usd": _nominal("372,000", "370,234"),
        "process_capital_usd": Printed("1,057,000", erratum="storage", corrected="1,063,880"),
        "all_contingency_usd": _nominal("130,000", "129,582"),
        "engineering_usd": _nominal("173,000", "172,776"),
        "capital_usd": Printed("1,360,000", erratum="storage", corrected="1,366,238"),
        "capital_usd_per_kw": Printed("4.02", erratum="storage", corrected="4.04"),
        "cost_usd_per_ton": Printed("1,850", erratum="cost_per_ton", corrected="1,866"),
    },
)
sncr.example(
    "338 MW gas boiler, 5 ppm slip",
    source="Table 3-2",
    unit=_UNIT,
    scenario={"ammonia_slip_ppm": 5},
    fitted=_FITTED,
    printed={
        "nsr": "0.77",
        "removal_pct": "26",
        "urea_lb_per_hr": "190",
        "cost_usd_per_ton": Printed("2,300", erratum="cost_per_ton", corrected="2,317"),
    },
)
