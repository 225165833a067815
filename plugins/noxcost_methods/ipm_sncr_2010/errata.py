from noxcost_methods.ipm_sncr_2010.method import sncr

sncr.erratum(
    "capital_rounding",
    printed="The capital formulas show no rounding.",
    computed="Each capital line is rounded to $1,000 before it is summed, and escalated afterwards.",
    evidence="Every capital figure of Tables 1 and 3 then matches exactly.",
    affects=["project_cost_usd"],
)
sncr.erratum(
    "boiler_factor",
    printed="BMS and BMB have no factor for the boiler type.",
    computed="Both are multiplied by 0.75 for a fluidized bed.",
    evidence="Table 3's $1,568,000 and $2,344,000 need it, and the 2017 edition prints it.",
    affects=["boiler_factor"],
)
sncr.erratum(
    "air_heater_coal",
    printed="The formula for BMA tests only the SO2 rate.",
    computed="The coal must also be bituminous.",
    evidence="The comment on that line says so, and the 2017 formula has both tests.",
    affects=["air_heater_usd"],
)
sncr.erratum(
    "operators",
    printed="The text adds one operator; the worksheet half of one.",
    computed="Half an operator.",
    evidence="Table 2's FOMO of 0.21 $/kW-yr.",
    affects=["operators_usd_per_kw_yr"],
)
sncr.erratum(
    "maintenance_retrofit",
    printed="The text takes maintenance at a retrofit factor of 1; the worksheet's formula does not.",
    computed="The worksheet's formula, so maintenance rises with the retrofit factor unless capital is quoted.",
    evidence="Both examples use a factor of 1 and cannot decide; worksheets take precedence over text.",
    affects=["maintenance_usd_per_kw_yr"],
)
sncr.erratum(
    "fom_sum",
    printed="Table 4 gives FOM as 0.37 $/kW-yr.",
    computed="0.364 for that table: O&M rates are not rounded.",
    evidence="0.37 is the sum of the rounded cells 0.21 and 0.16; unrounded, they are 0.208 and 0.156.",
    affects=["fixed_om_usd_per_kw_yr"],
)
sncr.erratum(
    "not_annualised",
    printed="No annual cost or cost per ton.",
    computed="FOM x kW + VOM x MWh + CRF x capital, with any annual cost that the case adds.",
    evidence="Assumed: the Cost Manual's way of annualising, so that results can be compared.",
    affects=["annual_cost_usd_per_yr"],
)
