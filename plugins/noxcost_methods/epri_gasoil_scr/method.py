"""The model's inputs: Table 2-12, and the underlined factors of Tables 2-8 to 2-11."""

import functools

from noxcost import Methodology, lookup, where
from noxcost_methods._epri import ACCURACY_PCT, DOLLAR_YEAR, REPORT, add_common

scr = Methodology(
    id="epri_gasoil_scr",
    technology="scr",
    dollar_year=DOLLAR_YEAR,
    title="EPRI SCR retrofit for gas and oil",
    scope="Gas- and oil-fired utility boilers; stand-alone reactors; aqueous or anhydrous ammonia. "
    "Rating and heat rate are gross.",
    document=REPORT,
    accuracy_pct=ACCURACY_PCT,
)
OPEN = "Chapter 2 (no default printed)"
CATALYST_USD_PER_FT3 = 400

add_common(scr)
scr.cite("Table 2-8", capital_usd="")
scr.cite("Table 2-10", fixed_om_usd_per_yr="", variable_om_usd_per_yr="")
scr.default("capital_recovery_pct", 12, source="Table 2-12")
scr.default("flue_gas_temp_f", 700, source=OPEN, basis="assumed")
scr.default("excess_o2_pct", 2, source=OPEN, basis="assumed")
scr.default("ammonia_usd_per_dry_ton", 350, source="Table 2-12")
scr.default(
    "catalyst_usd_per_ft3",
    lambda escalation_factor, escalated_catalyst_usd_per_ft3: where(
        escalation_factor == 1, CATALYST_USD_PER_FT3, escalated_catalyst_usd_per_ft3
    ),
    source="Table 2-12",
)


@scr.equation(unit="$/ft3", source="Table 2-12: $400 in 2002, times the escalation of capital", basis="assumed")
def escalated_catalyst_usd_per_ft3(escalation_factor: float) -> float:
    """Default price of catalyst, escalated."""
    return CATALYST_USD_PER_FT3 * escalation_factor


# These describe only the cost of building. Beside a quote, a dearer site would shrink the share that is maintained.
installation = functools.partial(scr.input, replaced_by_quote=True)

# fmt: off
scr.input("reactors", "Reactors", integer=True, low=1, high=8, default=2, source="Table 2-13", basis="assumed")
scr.input("catalyst_pitch_mm", "Catalyst pitch", unit="mm", choices=(3.2, 3.9, 5.6), source="Table 2-1",
          default=lambda fuel: lookup(fuel, {"distillate_oil": 3.9, "residual_oil": 5.6}, 3.2))
scr.input("sootblowers", "Catalyst sootblowers", choices=(True, False), source="Table 2-8",
          default=lambda fuel: fuel == "residual_oil")
scr.input("ammonia_slip_ppm", "Limit on ammonia slip", unit="ppm", low=0, high=200, default=5, source=OPEN,
          basis="assumed")
scr.input("nsr", "Normalized stoichiometric ratio", low=0.01, high=20)
scr.input("recirculation_pct", "Flue gas added by induced recirculation", unit="%", low=0, high=50, smallest=1,
          default=0, source="Impact of Flue Gas Recirculation", basis="assumed")
scr.input("reactor_depth_ft", "Reactor depth", unit="ft", low=0.5, high=150)
scr.input("catalyst_depth_ft", "Catalyst depth", unit="ft", low=0.05, high=30)
scr.input("duct_loss_in_wg", "Pressure lost at the inlet and outlet", unit="in. w.g.", low=0, high=20, default=0.5,
          source="Catalyst Pressure Drop")
scr.input("max_pressure_drop_in_wg", "Limit on the system's pressure drop", unit="in. w.g.", low=0.01, high=50)
scr.input("ammonia_form", "Form of the ammonia", choices=("aqueous", "anhydrous"), default="aqueous",
          source=OPEN, basis="assumed")
scr.input("aqueous_ammonia_pct", "Strength of aqueous ammonia", unit="%", low=5, high=40, default=29,
          source=OPEN, basis="assumed")
scr.input("storage_days", "Reagent storage", unit="days", low=0.5, high=365, default=7, source="Table 2-12")

installation("asbestos_area_ft2", "Asbestos to remove", unit="ft2", low=0, high=1e6, default=0, source=OPEN,
             basis="assumed")
installation("asbestos_usd_per_ft2", "Price of asbestos removal", unit="$/ft2 (2002)", low=0, high=5000, default=400,
             source="Table 2-8")
installation("instrumentation_usd_per_kw", "Price of instrumentation and control", unit="$/kW (2002)", low=0,
             high=100, default=1, source="Table 2-8")
installation("fan_upgrade", "FD fan upgrade", choices=("none", "low_cost", "high_cost"), default="none",
             labels={"low_cost": "low-cost", "high_cost": "high-cost"}, source=OPEN, basis="assumed")
installation("fan_upgrade_usd_per_kw", "Price of the FD fan upgrade", unit="$/kW (2002)", low=0, high=100,
             source="Table 2-8",
             default=lambda fan_upgrade: lookup(fan_upgrade, {"none": 0, "low_cost": 3.5, "high_cost": 7.5}))
installation("electrical_usd_per_kw", "Price of electrical equipment", unit="$/kW (2002)", low=0, high=100, default=1,
             source="Table 2-8")
installation("expansion_joint_usd_per_ft", "Price of expansion joints", unit="$/ft", low=0, high=50_000, default=0,
             source="Table 2-6 (no price printed)", basis="assumed")
installation("other_site_costs_usd", "Other major site costs", unit="$", low=0, high=1e9, default=0, source=OPEN,
             basis="assumed")
installation("indirects_pct", "Indirects and mark-up", unit="%", low=0, high=100, smallest=1, default=15,
             source="Table 2-8")
installation("contingency_pct", "Contingency", unit="%", low=0, high=100, smallest=1, default=12.5,
             source="Table 2-8")
installation("engineering_pct", "Engineering", unit="%", low=0, high=100, smallest=1, default=17.5,
             source="Table 2-8")

installation("ammonia_system_labor_hr", "Labor to install the ammonia system", unit="hr", low=0, high=1e6,
             default=1000, source="Table 2-9")
installation("catalyst_labor_hr_per_ton", "Labor to install catalyst", unit="hr/ton", low=0, high=1000, default=24,
             source="Table 2-9")
installation("housing_labor_hr_per_ton", "Labor to install the housing", unit="hr/ton", low=0, high=1000, default=80,
             source="Table 2-9")
installation("ductwork_labor_hr_per_ton", "Labor to install ductwork", unit="hr/ton", low=0, high=1000, default=70,
             source="Table 2-9")
installation("insulation_labor_hr_per_ft2", "Labor to install insulation", unit="hr/ft2", low=0, high=20,
             default=0.75, source="Table 2-9")
installation("steel_labor_hr_per_ton", "Labor to install structural steel", unit="hr/ton", low=0, high=1000, default=20,
             source="Table 2-9")
installation("wage_usd_per_hr", "Construction wage", unit="$/hr (2002)", low=1, high=1000, default=54.60,
             source="Table 2-9")
installation("retrofit_difficulty", "Retrofit difficulty factor", low=0.01, high=50)

scr.input("grid_tuning", "Yearly grid tuning and slip tests", default=False, source="Table 2-10", basis="assumed")
scr.input("catalyst_life_hr", "Operating life of the catalyst", unit="hr", low=1000, high=200_000,
          default=24_000, source="Table 2-10")
scr.input("auxiliary_power_kw", "Other auxiliary power", unit="kW", low=0, high=50_000, default=0,
          source="Table 2-11", basis="assumed")
# fmt: on
