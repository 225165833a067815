"""The SNCR spreadsheet's Data Inputs tab."""

from noxcost import Methodology, minimum
from noxcost_methods._cost_manual import INPUTS, add_site, spreadsheet

sncr = Methodology(
    id="ccm_sncr",
    technology="sncr",
    dollar_year=2016,
    title="EPA Control Cost Manual, SNCR",
    scope="Utility and industrial boilers on coal, oil or gas; urea or ammonia; new or retrofit. "
    "The rating is multiplied by a net heat rate.",
    document=spreadsheet("SNCR"),
)

add_site(sncr, new_boiler_factor=0.84)
sncr.input("nsr", "Normalized stoichiometric ratio", low=0.01, high=20)
sncr.input(
    "injected_concentration_pct",
    "Reagent concentration as injected",
    unit="%",
    low=1,
    high=100,
    default=lambda stored_concentration_pct: minimum(50, stored_concentration_pct),
    source=f"{INPUTS} (the runs' value, unless the stored solution is weaker)",
    basis="assumed",
)
sncr.input("maintenance_factor", "Maintenance, as a share of capital", low=0, high=0.2, default=0.015, source=INPUTS)
sncr.input("administration_factor", "Administrative charges factor", low=0, high=0.5, default=0.03, source=INPUTS)
