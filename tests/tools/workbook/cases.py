"""Changes of input that take each methodology down its branches."""

from support import COAL, GAS, INDUSTRIAL

BLEND = {"fuel": "coal_blend", "bituminous_pct": 60, "subbituminous_pct": 30, "lignite_pct": 10}
FOR_ALL = [
    {"interest_rate_pct": 0, "life_years": 12, "dollar_year": 2005},
    {"dollar_year": 2025, "cost_index": "gdp_deflator", "operating_days": 153},
    {"dollar_year": 2030, "cost_index_value": 850, "capital_recovery_pct": 11, "interest_rate_pct": None},
    {"capacity_mw": None, "heat_input_mmbtu_per_hr": 9000},
]
FOR_COAL = [
    {"capacity_mw": 600, "fuel": "lignite"},
    {"fuel": "bituminous", "sulfur_pct": 3.5, "retrofit_factor": 1.3},
    {**BLEND, "annual_generation_mwh": None, "capacity_factor_pct": 40},
]
FOR_COAL_SNCR = [
    {"boiler_type": "fluidized_bed", "removal_pct": 30},
    {"removal_pct": None, "nox_out_lb_per_mmbtu": 0.12, "urea_usd_per_ton": 500},
]

SITE_FIGURES = [
    {"quoted_capital_usd": 40_000_000, "quote_year": 2024, "taxes_insurance_pct": 1.5},
    {"added_capital_usd": 3_000_000, "added_annual_usd_per_yr": -250_000},
    {"retirement_year": 2036, "start_year": 2028},
    {"baseline_tons_per_yr": 150, "annual_generation_mwh": None, "capacity_factor_pct": None},
    {"dollar_year": 2026, "escalate_prices": "yes"},
]

# methodology: its case, and the changes to make to it one at a time
CHANGES = {
    "ipm_sncr_2010": (COAL, [*FOR_COAL, *FOR_COAL_SNCR, {"epc_premium_pct": 12}, *FOR_ALL]),
    "ipm_sncr_2017": (COAL, [*FOR_COAL, *FOR_COAL_SNCR, {"include_auxiliary_power": "no"}, *FOR_ALL]),
    "ccm_sncr": (
        COAL,
        [
            *FOR_COAL,
            *FOR_COAL_SNCR,
            {"fuel": "natural_gas", "reagent": "ammonia"},
            {"service": "industrial", "fuel": "residual_oil", "project": "new", "elevation_ft": 5200},
            *FOR_ALL,
        ],
    ),
    "ccm_scr": (
        COAL,
        [
            *FOR_COAL,
            {"fuel": "natural_gas", "reagent": "urea", "nox_out_lb_per_mmbtu": None, "removal_pct": 85},
            {"service": "industrial", "catalyst_method": 2, "catalyst_volume_ft3": 18_000},
            *FOR_ALL,
        ],
    ),
    "epri_sncr_trim": (
        GAS,
        [
            {"capacity_mw": 150, "fuel": "residual_oil"},
            {"nsr": 0.9},
            {"ammonia_slip_ppm": 4},
            {"include_compressors": False},
            *FOR_ALL,
        ],
    ),
    "epri_gasoil_scr": (
        GAS,
        [
            {"capacity_mw": 150, "fuel": "residual_oil"},
            {"removal_pct": 93, "ammonia_slip_ppm": 2, "flue_gas_temp_f": 620},
            {"removal_pct": 70, "catalyst_pitch_mm": 5.6, "ammonia_form": "anhydrous", "fan_upgrade": "high_cost"},
            {"nox_out_lb_per_mmbtu": 0.01, "retrofit_difficulty": 1.5},
            *FOR_ALL,
        ],
    ),
}

COMPARISONS = {
    "coal": (
        COAL,
        [
            {"capacity_mw": 600, "fuel": "lignite"},
            {"interest_rate_pct": 3, "dollar_year": 2022, "urea_usd_per_ton": 420, "scr.life_years": 25},
            {"sncr.removal_pct": 28, "scr.nox_out_lb_per_mmbtu": None, "scr.removal_pct": 88, "ccm_sncr.nsr": 0.9},
        ],
    ),
    "gas": (
        GAS,
        [
            {"fuel": "distillate_oil", "nox_lb_per_mmbtu": 0.3},
            {"sncr.removal_pct": 22, "epri_sncr_trim.nsr": 0.9},
        ],
    ),
    "industrial": (INDUSTRIAL, [{"nox_lb_per_mmbtu": 0.3, "fuel": "subbituminous"}]),
}
