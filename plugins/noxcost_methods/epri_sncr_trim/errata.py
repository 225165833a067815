from noxcost_methods.epri_sncr_trim.method import sncr

sncr.erratum(
    "storage",
    printed="The example's reagent storage is $80,000, with no number of days.",
    computed="The formula as printed, with the 50 % solution rate. For the example and 7 days, it gives $91,436.",
    evidence="Table 3-3's own installation, contingency and engineering follow from $91,000. "
    "$80,000 is what the dry urea rate gives.",
    affects=["reagent_storage_usd"],
)
sncr.erratum(
    "nominal_figures",
    printed="The example rounds flows and equipment costs to round numbers, and works on from those.",
    computed="Nothing is rounded.",
    evidence="Its own formulas: 54 ft x 0.22 x $12,500 + $150,000 is $298,500, printed as $300,000.",
    affects=["injection_system_usd", "compressors_usd"],
)
sncr.erratum(
    "urea_density",
    printed="Storage takes urea solution at 9.5 lb/gal.",
    computed="So does its factor 2.807 here. A price per gallon is converted at 71 lb/ft3, or 9.49 lb/gal.",
    evidence="Assumed, so that one price means the same in every methodology.",
    affects=["reagent_usd_per_yr"],
)
sncr.erratum(
    "cost_per_ton",
    printed="About $2,300 and $1,850 a ton, for 1,825 hours at a 50 % capacity factor and 12.5 % capital recovery.",
    computed="For the example, $2,317 and $1,866, from 1,825 full-load hours and 12 %, the method's own default. "
    "A season bears a whole year's capital.",
    evidence="The stated conditions give about $4,300 and $3,300. 12 % is the report's default for SCR.",
    affects=["cost_usd_per_ton"],
)
