from noxcost_methods._cost_manual import UNCHECKED, add_errata
from noxcost_methods.ccm_sncr.method import sncr

add_errata(sncr)
sncr.erratum(
    "air_heater_threshold",
    printed="One footnote puts the air heater's threshold at 0.3 lb/MMBtu of SO2.",
    computed="3 lb/MMBtu.",
    evidence="The sheet's other footnote, its SO2 line, the SCR sheet and both IPM editions say 3.",
    affects=["air_heater_usd"],
)
sncr.erratum(
    "density_unit",
    printed="Urea solution weighs 71 lb/gallon.",
    computed="71 lb/ft3.",
    evidence="Data Inputs says lb/ft3, which gives the printed 242.6 gal/hr.",
    affects=["solution_gal_per_hr"],
)
sncr.erratum(
    "vaporisation",
    printed="Hv has no value.",
    computed="900 Btu/lb.",
    evidence="It gives the runs' $10,188 of added fuel.",
    affects=["vaporisation_btu_per_lb"],
)
sncr.erratum(
    "boiler_factor",
    printed="BTF has no value.",
    computed="0.75 for a fluidized bed, otherwise 1.",
    evidence="The coal formulas are those of Sargent & Lundy 2017, which prints it. The runs check only the 1.",
    affects=["boiler_factor"],
)
sncr.erratum(
    "nsr_equation",
    printed="The sheet refers to the manual's equation 1.17 but does not print it.",
    computed="Without a given NSR, urea uses (2 x NOx_in + 0.7) x EF / NOx_in.",
    evidence=f"{UNCHECKED} The runs keep 1.22 for both 15 % and 20 % removal.",
    affects=["nsr"],
)
sncr.erratum(
    "unprinted_defaults",
    printed="No density of water.",
    computed="8.345 lb/gal.",
    evidence="Unconfirmed: attributed to the spreadsheet, but not checked against it. "
    "It affects only the small cost of water.",
    affects=["water_density_lb_per_gal"],
)
sncr.erratum(
    "oil_and_gas_prices",
    printed="No price for oil or gas.",
    computed="The defaults are $5.24 and $2.87 per MMBtu in 2016 dollars, before any escalation of prices.",
    evidence="They are that year's costs to the power industry in EIA's Electric Power Annual, Table 7.1.",
    affects=["oil_or_gas_usd_per_mmbtu"],
)
sncr.erratum(
    "operating_days",
    printed="The words 'default 155' stand beside the days of operation.",
    computed="The default is 365 days.",
    evidence="Both runs use 365. A part year is costed only where one is given.",
    affects=["operating_days"],
)
