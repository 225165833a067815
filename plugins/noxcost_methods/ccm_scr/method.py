"""The SCR spreadsheet's Data Inputs tab."""

from noxcost import Methodology, by_coal_rank, lookup
from noxcost_methods._cost_manual import AS_RUN, INPUTS, add_site, spreadsheet

scr = Methodology(
    id="ccm_scr",
    technology="scr",
    dollar_year=2016,
    title="EPA Control Cost Manual, SCR",
    scope="Utility boilers from 25 MW and industrial boilers from about 250 MMBtu/hr, on coal, oil or gas; "
    "ammonia or urea; new or retrofit. The rating is multiplied by a net heat rate.",
    document=spreadsheet("SCR"),
)

add_site(scr, new_boiler_factor=0.8)
scr.default(
    "hhv_btu_per_lb",
    lambda fuel, bituminous_pct, subbituminous_pct, lignite_pct: by_coal_rank(
        fuel, (bituminous_pct, subbituminous_pct, lignite_pct), (11_841, 8826, 6685)
    ),
    source=INPUTS,
)
scr.default("flue_gas_temp_f", 750, source=AS_RUN)
scr.default("catalyst_usd_per_ft3", 227, source=INPUTS)
scr.default(
    "operating_days",
    lambda plant_operating_days: plant_operating_days,
    source="whenever the boiler runs",
    basis="assumed",
)

# fmt: off
scr.input("plant_operating_days", "Days a year that the boiler runs", unit="days/yr", low=1, high=365,
          default=365, source=AS_RUN)
scr.input("stoichiometric_ratio_factor", "Moles of reagent per mole of NOx removed (SRF)", low=0.1, high=3,
          default=lambda reagent, urea_ratio_factor: lookup(reagent, {"ammonia": 1.05, "urea": urea_ratio_factor}),
          source=INPUTS)
scr.input("catalyst_life_hr", "Operating life of the catalyst", unit="hr", low=1000, high=200_000,
          default=24_000, source=AS_RUN)
scr.input("reactors", "Reactors", integer=True, low=1, high=8, default=1, source=AS_RUN)
scr.input("catalyst_layers", "Catalyst layers", integer=True, low=1, high=8, default=3, source=AS_RUN)
scr.input("empty_layers", "Empty catalyst layers", integer=True, low=0, high=8, default=1, source=AS_RUN)
scr.input("ammonia_slip_ppm", "Ammonia slip", unit="ppm", low=0, high=200, default=5, source=AS_RUN)
scr.input("catalyst_volume_ft3", "Catalyst volume per reactor", unit="ft3", low=1, high=500_000)
scr.input("flue_gas_acfm", "Flue gas flow per reactor", unit="acfm", low=100, high=3e7)
scr.input("flue_gas_factor", "Flue gas per heat input, at 700 deg F", unit="acfm/(MMBtu/hr)", low=200, high=1500)
scr.input("catalyst_method", "Method for the catalyst replacement cost", choices=(1, 2), default=1, source=AS_RUN,
          labels={1: "Method 1", 2: "Method 2"})
scr.input("operator_hr_per_day", "Operator time", unit="hr/day", low=0, high=96, default=4, source=INPUTS)
scr.input("maintenance_factor", "Maintenance, as a share of capital", low=0, high=0.2, default=0.005,
          source=INPUTS)
scr.input("administration_factor", "Administrative charges factor", low=0, high=0.5, default=0.03,
          source=INPUTS)
# fmt: on
