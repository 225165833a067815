from noxcost_methods.ipm_sncr_2017.method import sncr

sncr.erratum(
    "capital_rounding",
    printed="The capital formulas show no rounding.",
    computed="Each capital line is rounded to $1,000 before it is summed, and escalated afterwards.",
    evidence="Every capital figure of Tables 1 and 2 then matches exactly.",
    affects=["project_cost_usd"],
)
sncr.erratum(
    "balance_of_plant_operators",
    printed="In the copy consulted, the operators in BMB are garbled, differently in Tables 1 and 2.",
    computed="BT x 320,000 x A^0.33 x L^0.12, with no retrofit factor.",
    evidence="It gives the printed $4,869,000 and $3,652,000, and has the form of the 2010 equation.",
    affects=["balance_of_plant_usd"],
)
sncr.erratum(
    "elevation",
    printed="The text scales the base SNCR cost by a ratio of air pressures; the worksheet has no such term.",
    computed="BMS alone is scaled, above 500 ft, with the Cost Manual's formula for pressure.",
    evidence="At one mile that gives 12.1 psia and a factor of 1.21; the text has about 12.2 psia and 1.2.",
    affects=["elevation_factor"],
)
sncr.erratum(
    "not_annualised",
    printed="No annual cost or cost per ton.",
    computed="FOM x kW + VOM x MWh + CRF x capital, with any annual cost that the case adds.",
    evidence="Assumed: the Cost Manual's way of annualising, so that results can be compared.",
    affects=["annual_cost_usd_per_yr"],
)
