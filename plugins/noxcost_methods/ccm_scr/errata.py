from noxcost_methods._cost_manual import UNCHECKED, add_errata
from noxcost_methods.ccm_scr.method import scr

add_errata(scr)
scr.erratum(
    "catalyst_factors",
    printed="The five adjustments in the catalyst volume have no formulas.",
    computed="Formulas attributed to the manual, but not checked against its text.",
    evidence="They give the run's 21,670.53 ft3 with sulfur fitted at 0.241 %, and 21,669.5 with the 0.24 shown. "
    "So one point is checked: 750 deg F, low sulfur, and 5 ppm slip, where the slip factor is 1.",
    affects=[
        "removal_adjustment",
        "slip_adjustment",
        "inlet_adjustment",
        "sulfur_adjustment",
        "temperature_adjustment",
    ],
)
scr.erratum(
    "future_worth",
    printed="FWF = i / (1 / ((1 + i)^Y - 1)).",
    computed="i / ((1 + i)^Y - 1), rounded to 4 decimals, with Y at least 1.",
    evidence="It gives the printed 0.3084, and the catalyst cost to the dollar.",
    affects=["future_worth_factor"],
)
scr.erratum(
    "space_velocity_unit",
    printed="Space velocity is labelled per hour, and residence time in hours.",
    computed="The same numbers, per minute and in minutes.",
    evidence="The flow that they come from is in ft3 a minute.",
    affects=["space_velocity_per_min"],
)
scr.erratum(
    "layer_height",
    printed="The layer height is rounded up to 3 ft.",
    computed="The reactor height uses it unrounded.",
    evidence="That gives the printed 48 ft; 3 ft would give 49.",
    affects=["reactor_height_ft"],
)
scr.erratum(
    "reagent_cost",
    printed="The reagent cost multiplies the solution's weight by a price per gallon.",
    computed="Its volume is used.",
    evidence="That gives the printed $287,322.",
    affects=["reagent_usd_per_yr"],
)
scr.erratum(
    "urea_ratio",
    printed="The only default SRF is 1.05, in a run with ammonia.",
    computed="0.525 for urea, in the same formula.",
    evidence="Assumed: a mole of urea gives two of ammonia, as the SNCR sheet's SR = 2 says.",
    affects=["urea_ratio_factor"],
)
scr.erratum(
    "operator_cost",
    printed="The operator cost has no formula and no line of its own.",
    computed="Rate x hours a day x operating days. It enters the administrative charges only.",
    evidence="That gives the printed $16,796, and the direct annual cost adds up without it.",
    affects=["operator_usd_per_yr"],
)
scr.erratum(
    "displayed_inputs",
    printed="The run shows 9.678 MMBtu/MWh, 0.24 % sulfur and $0.0660/kWh.",
    computed="Its example uses 9.6777, 0.241 and 0.06599.",
    evidence="The SNCR runs print 9.6777; the other two are fitted to the catalyst volume and the power cost.",
    affects=[],
)
scr.erratum(
    "lignite_heating_value",
    printed="Lignite's default heating value is 6,685 Btu/lb here and 6,626 on the SNCR sheet.",
    computed="Each methodology keeps its own.",
    evidence="Neither run burns lignite.",
    affects=[],
)
scr.erratum(
    "flue_gas_factors",
    printed="Qfuel is printed for sub-bituminous coal only (516).",
    computed="484 for bituminous, oil and gas; 547 for lignite.",
    evidence=f"{UNCHECKED} They size the reactor, and no cost depends on them.",
    affects=["bituminous_oil_gas_flue_factor", "lignite_flue_factor"],
)
scr.erratum(
    "industrial_size",
    printed="Power and catalyst Method 2 are printed for utility boilers only.",
    computed="For an industrial boiler, 0.1 x QB and QB / NPHR stand for the rating.",
    evidence=UNCHECKED,
    affects=["industrial_power_size_mw", "industrial_catalyst_size_mw"],
)
scr.erratum(
    "oil_and_gas_capital",
    printed="The run, being for coal, shows no capital formula for oil or gas.",
    computed="One curve each for utility, industrial oil and industrial gas boilers, with its size limits.",
    evidence=UNCHECKED,
    affects=["oil_or_gas_plant_usd"],
)
