from noxcost_methods.epri_gasoil_scr.method import scr

scr.erratum(
    "duct_perimeter",
    printed="Table 2-6 takes a duct's perimeter as 0.707 x the root of acfm.",
    computed="0.0707, with the whole unit's acfm.",
    evidence="A 2:1 duct at 60 ft/s has 6 x 0.0118 x the root of acfm, as its line for expansion joints has. As "
    "printed, Unit A's ductwork would be $25M against the report's $4.3M.",
    affects=["transition_surface_ft2"],
)
scr.erratum(
    "duct_weight",
    printed="Table 2-7 adds 18.2 / 2,000 x 2 x reactors to the ductwork's area.",
    computed="The total area x 18.2 / 2,000.",
    evidence="The text multiplies, and the total area already counts both transitions of every reactor.",
    affects=["ductwork_tons"],
)
scr.erratum(
    "reactor_size",
    printed="The text gives a one-layer reactor 10 ft of length, Table 2-5 15 ft. The table's cross-section "
    "leaves out excess air and the number of reactors.",
    computed="The table's length. Housing and ducts use the depth of one reactor: unless it is given, that for "
    "15 ft/s with excess air.",
    evidence="Tables take precedence over text; in Table 2-12 the depth is set by the duct velocity.",
    affects=["reactor_length_ft"],
)
scr.erratum(
    "sootblowers",
    printed="The text makes sootblowers depend on the number of layers; Table 2-8 does not.",
    computed="Table 2-8.",
    evidence="The text gives no formula.",
    affects=["sootblowers_usd"],
)
scr.erratum(
    "conversion_bounds",
    printed="The fits of Table 2-2 exceed 100 % at low space velocity, and two rise again at very high.",
    computed="Conversion is held between 0 and 100 %.",
    evidence="Assumed: beyond these the slip would be negative, or less catalyst would convert more.",
    affects=["conversion_pct"],
)
scr.erratum(
    "nsr_bands",
    printed="The bands of Table 2-3 share their ends, 70 and 90 %.",
    computed="Where NSR is not given, each band includes its upper end.",
    evidence="Assumed.",
    affects=["nsr"],
)
scr.erratum(
    "ppm",
    printed="No conversion from lb/MMBtu to ppm.",
    computed="Dry at 3 % O2, with F-factors of 8,710 for gas and 9,190 for oil.",
    evidence="0.10 lb/MMBtu gives 82 ppm, where Chapter 3 says about 80.",
    affects=["inlet_nox_ppm"],
)
scr.erratum(
    "open_area",
    printed="No formula for the catalyst's open area.",
    computed="((pitch - wall) / pitch)^2.",
    evidence="Assumed: the geometry of square cells.",
    affects=["open_area_fraction"],
)
scr.erratum(
    "construction_share",
    printed="The text puts construction at 40 % of the total capital requirement.",
    computed="40 % of process capital, unless the retrofit difficulty factor is given.",
    evidence="The case studies print 39.7 % (Unit B) and 44.7 % (Unit A) of process capital.",
    affects=["retrofit_difficulty"],
)
scr.erratum(
    "insulation_area",
    printed="Table 2-9 insulates one reactor's surface, however many there are.",
    computed="As printed.",
    evidence="It matters only where the retrofit difficulty factor is given.",
    affects=["insulation_labor_hr"],
)
scr.erratum(
    "markups",
    printed="The text has 15 % contingency, and takes mark-ups on the total capital requirement.",
    computed="Shares of process capital, by default the 15, 12.5 and 17.5 % of Table 2-8.",
    evidence="Both case studies take their mark-ups on process capital.",
    affects=["contingency_usd"],
)
scr.erratum(
    "case_studies",
    printed="Tables 2-14 and 2-15 give results, but few of their inputs.",
    computed="They are rerun with fitted inputs and their 10 % mark-ups, and Unit B as two boilers: its $1/kW lines "
    "are $264,000 each. Reagent storage and flow control then come within $10, and the totals within 20 %.",
    evidence="They do not validate the sizing, and no coefficient is tuned to them. Ductwork stays 33 to 43 % below "
    "the tables, whose ducts alone outweigh all that their steel would carry. The solver gives less catalyst than "
    "the fitted depths, and with it Unit A is 23 % below the report's model.",
    affects=["ductwork_usd", "catalyst_charge_usd"],
)
