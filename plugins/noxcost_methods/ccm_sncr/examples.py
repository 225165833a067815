from noxcost_methods._cost_manual import RUN_PRINTED, RUN_SCENARIO, RUN_UNIT
from noxcost_methods.ccm_sncr.method import sncr

_UNIT = {**RUN_UNIT, "heat_rate_btu_per_kwh": 9677.7, "sulfur_pct": 0.24}
_SCENARIO = {**RUN_SCENARIO, "electricity_usd_per_kwh": 0.066, "nsr": 1.22}
_IN_BOTH = {
    **RUN_PRINTED,
    "ash_pct": "5.84",
    "system_capacity_factor": "0.59",
    "reagent_molecular_weight": "60.06",
    "reagent_lb_per_hr": "1151",
    "solution_lb_per_hr": "2,302",
    "solution_gal_per_hr": "242.6",
    "tank_volume_gal": "81,600",
    "capital_recovery_factor": "0.1008",
    "power_kw": "85.7",
    "water_gal_per_hr": "0",
    "added_fuel_mmbtu_per_hr": "1.04",
    "added_ash_lb_per_hr": "7.0",
    "total_equipment_usd": "4,347,697",
    "reagent_usd_per_yr": "2,095,036",
    "electricity_usd_per_yr": "29,414",
    "water_usd_per_yr": "0",
    "added_fuel_usd_per_yr": "10,188",
    "added_ash_usd_per_yr": "893",
}

sncr.example(
    "812 MW unit, 15 % removal",
    source="first SNCR run",
    unit=_UNIT,
    scenario={**_SCENARIO, "nox_out_lb_per_mmbtu": 0.1564},
    printed={
        **_IN_BOTH,
        "removal_pct": "15",
        "nox_removed_lb_per_hr": "216.86",
        "nox_removed_tons_per_yr": "564.13",
        "total_balance_of_plant_usd": "6,243,316",
        "capital_usd": "13,768,317",
        "maintenance_usd_per_yr": "206,525",
        "direct_annual_usd_per_yr": "2,342,055",
        "administration_usd_per_yr": "6,196",
        "capital_recovery_usd_per_yr": "1,387,846",
        "indirect_annual_usd_per_yr": "1,394,042",
        "annual_cost_usd_per_yr": "3,736,097",
        "cost_usd_per_ton": "6,623",
    },
)
sncr.example(
    "812 MW unit, 20 % removal",
    source="second SNCR run",
    unit=_UNIT,
    scenario={**_SCENARIO, "nox_out_lb_per_mmbtu": 0.1472},
    printed={
        **_IN_BOTH,
        "removal_pct": "20",
        "nox_removed_lb_per_hr": "289.15",
        "nox_removed_tons_per_yr": "752.17",
        "total_balance_of_plant_usd": "6,462,610",
        "capital_usd": "14,053,400",
        "maintenance_usd_per_yr": "210,801",
        "direct_annual_usd_per_yr": "2,346,331",
        "administration_usd_per_yr": "6,324",
        "capital_recovery_usd_per_yr": "1,416,583",
        "indirect_annual_usd_per_yr": "1,422,907",
        "annual_cost_usd_per_yr": "3,769,238",
        "cost_usd_per_ton": "5,011",
    },
)
