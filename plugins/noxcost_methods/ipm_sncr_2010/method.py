"""The 2010 worksheets, line by line."""

from noxcost import Document, Methodology, not_, round_to, where
from noxcost_methods._air_heater import add_air_heater_rules
from noxcost_methods._impacts import add_urea_use

sncr = Methodology(
    id="ipm_sncr_2010",
    technology="sncr",
    dollar_year=2009,
    title="IPM SNCR cost method, 2010",
    scope="Coal-fired utility boilers; urea. Rating and heat rate are gross.",
    document=Document(
        author="Sargent & Lundy",
        title="IPM Model - Revisions to Cost and Performance for APC Technologies: SNCR Cost Development Methodology",
        reference="Project 12301-007",
        year=2010,
        short="Sargent & Lundy 2010",
    ),
)

sncr.cite(
    "Table 1",
    capacity_mw="A",
    retrofit_factor="B",
    heat_rate_btu_per_kwh="C",
    nox_lb_per_mmbtu="D",
    heat_rate_factor="G",
    heat_input_mmbtu_per_hr="H",
    removal_pct="J",
    nox_removed_lb_per_hr="K",
    needs_air_heater_work="",
    capital_usd="",
)
sncr.cite("Table 1; a blend is weighted as in the Cost Manual", coal_factor="F")
sncr.cite("", so2_lb_per_mmbtu="E", capacity_factor_pct="I", urea_usd_per_ton="P")
sncr.cite("", water_usd_per_kgal="R", labor_usd_per_hr="S")
sncr.default("urea_usd_per_ton", 310, source="Table 1")
sncr.default("water_usd_per_kgal", 1, source="Table 1")
sncr.default("labor_usd_per_hr", 60, source="Table 1")
sncr.input(
    "epc_premium_pct",
    "Premium for a turnkey (EPC) contract",
    unit="%",
    low=0,
    high=50,
    smallest=1,
    default=0,
    source="Total Project Costs",
    replaced_by_quote=True,
)
add_air_heater_rules(sncr, "Table 1")


@sncr.equation(symbol="UF", unit="-", source="Table 1")
def utilization_factor(boiler_type: str, nox_lb_per_mmbtu: float) -> float:
    """Urea utilization."""
    return where((boiler_type == "fluidized_bed") | (nox_lb_per_mmbtu > 0.3), 0.25, 0.15)


@sncr.equation(symbol="L", unit="lb/hr", source="Table 1")
def urea_lb_per_hr(nox_removed_lb_per_hr: float, utilization_factor: float) -> float:
    """Urea, as 100 %."""
    return nox_removed_lb_per_hr / utilization_factor / 46 * 30


add_urea_use(sncr)


@sncr.equation(symbol="M", unit="lb/hr", source="Table 1")
def water_lb_per_hr(urea_lb_per_hr: float) -> float:
    """Dilution water, by weight."""
    return urea_lb_per_hr * 9


@sncr.equation(symbol="N", unit="%", source="Table 1")
def auxiliary_power_pct() -> float:
    """Auxiliary power (not costed)."""
    return 0.05


@sncr.equation(unit="kW", source="its share of auxiliary power times the rating", basis="assumed")
def power_kw(auxiliary_power_pct: float, capacity_mw: float) -> float:
    """Electric power (not costed)."""
    return auxiliary_power_pct / 100 * capacity_mw * 1000


@sncr.equation(symbol="O", unit="kgal/hr", source="Table 1")
def water_kgal_per_hr(water_lb_per_hr: float) -> float:
    """Dilution water, by volume."""
    return water_lb_per_hr * 0.12 / 1000


@sncr.equation(unit="-", source="Tables 1 and 3", basis="inferred")
def boiler_factor(boiler_type: str) -> float:
    """Boiler type factor."""
    return where(boiler_type == "fluidized_bed", 0.75, 1)


@sncr.equation(symbol="BMS", unit="$", source="Table 1", category="equipment")
def sncr_equipment_usd(
    boiler_factor: float,
    retrofit_factor: float,
    coal_factor: float,
    capacity_mw: float,
    heat_rate_factor: float,
) -> float:
    """SNCR equipment."""
    return round_to(
        1000,
        boiler_factor * retrofit_factor * coal_factor / 1.05 * 200_000 * (capacity_mw * heat_rate_factor) ** 0.42,
    )


@sncr.equation(symbol="BMA", unit="$", source="Table 1", category="air_heater")
def air_heater_usd(
    needs_air_heater_work: bool, retrofit_factor: float, capacity_mw: float, heat_rate_factor: float
) -> float:
    """Air heater changes."""
    cost_usd = 65_000 * retrofit_factor * (capacity_mw * heat_rate_factor) ** 0.78
    return where(needs_air_heater_work, round_to(1000, cost_usd), 0)


@sncr.equation(symbol="BMB", unit="$", source="Table 1", category="balance_of_plant")
def balance_of_plant_usd(boiler_factor: float, capacity_mw: float, nox_removed_lb_per_hr: float) -> float:
    """Balance of plant."""
    return round_to(1000, boiler_factor * 270_000 * capacity_mw**0.33 * nox_removed_lb_per_hr**0.12)


@sncr.equation(symbol="BM", unit="$", source="Table 1")
def base_modules_usd(sncr_equipment_usd: float, air_heater_usd: float, balance_of_plant_usd: float) -> float:
    """Base modules."""
    return sncr_equipment_usd + air_heater_usd + balance_of_plant_usd


@sncr.equation(unit="$/kW", source="Table 1")
def base_modules_usd_per_kw(base_modules_usd: float, capacity_mw: float) -> float:
    """Base modules per kW."""
    return base_modules_usd / (capacity_mw * 1000)


@sncr.equation(symbol="A1", unit="$", source="Table 1", category="indirect")
def engineering_usd(base_modules_usd: float) -> float:
    """Engineering and management."""
    return round_to(1000, 0.10 * base_modules_usd)


@sncr.equation(symbol="A2", unit="$", source="Table 1", category="indirect")
def labor_premium_usd(base_modules_usd: float) -> float:
    """Shift premium and per diem."""
    return round_to(1000, 0.10 * base_modules_usd)


@sncr.equation(symbol="A3", unit="$", source="Table 1", category="indirect")
def contractor_fees_usd(base_modules_usd: float) -> float:
    """Contractor's profit and fees."""
    return round_to(1000, 0.10 * base_modules_usd)


@sncr.equation(symbol="CECC", unit="$", source="Table 1")
def construction_subtotal_usd(
    base_modules_usd: float, engineering_usd: float, labor_premium_usd: float, contractor_fees_usd: float
) -> float:
    """Subtotal as built."""
    return base_modules_usd + engineering_usd + labor_premium_usd + contractor_fees_usd


@sncr.equation(unit="$/kW", source="Table 1")
def construction_subtotal_usd_per_kw(construction_subtotal_usd: float, capacity_mw: float) -> float:
    """Subtotal per kW."""
    return construction_subtotal_usd / (capacity_mw * 1000)


@sncr.equation(symbol="B1", unit="$", source="Table 1", category="indirect")
def owners_cost_usd(construction_subtotal_usd: float) -> float:
    """Owner's costs."""
    return round_to(1000, 0.05 * construction_subtotal_usd)


@sncr.equation(symbol="TPC", unit="$", source="Table 1")
def project_cost_usd(construction_subtotal_usd: float, owners_cost_usd: float) -> float:
    """Total project cost."""
    return construction_subtotal_usd + owners_cost_usd


@sncr.equation(unit="$", source="Total Project Costs", category="indirect")
def epc_premium_usd(epc_premium_pct: float, project_cost_usd: float) -> float:
    """Turnkey (EPC) premium."""
    return epc_premium_pct / 100 * project_cost_usd


@sncr.equation(symbol="FOMO", unit="$/kW-yr", source="Table 2", category="labor")
def operators_usd_per_kw_yr(labor_usd_per_hr: float, capacity_mw: float) -> float:
    """Operators."""
    return labor_usd_per_hr * 0.5 * 2080 / (capacity_mw * 1000)


@sncr.equation(symbol="FOMM", unit="$/kW-yr", source="Table 2", category="maintenance")
def maintenance_usd_per_kw_yr(base_modules_usd: float, capital_factor: float, capacity_mw: float) -> float:
    """Maintenance."""
    return 0.012 * base_modules_usd * capital_factor / capacity_mw / 1000


@sncr.equation(symbol="FOM", unit="$/kW-yr", source="Table 2")
def fixed_om_usd_per_kw_yr(operators_usd_per_kw_yr: float, maintenance_usd_per_kw_yr: float) -> float:
    """Fixed O&M rate."""
    return operators_usd_per_kw_yr + maintenance_usd_per_kw_yr


@sncr.equation(symbol="VOMR", unit="$/MWh", source="Table 2", category="reagent")
def reagent_usd_per_mwh(urea_lb_per_hr: float, urea_usd_per_ton: float, capacity_mw: float) -> float:
    """Urea."""
    return urea_lb_per_hr * urea_usd_per_ton / capacity_mw / 1000


@sncr.equation(symbol="VOMM", unit="$/MWh", source="Table 2", category="water")
def water_usd_per_mwh(water_kgal_per_hr: float, water_usd_per_kgal: float, capacity_mw: float) -> float:
    """Dilution water."""
    return water_kgal_per_hr * water_usd_per_kgal / capacity_mw


@sncr.equation(symbol="VOM", unit="$/MWh", source="Table 2")
def variable_om_usd_per_mwh(reagent_usd_per_mwh: float, water_usd_per_mwh: float) -> float:
    """Variable O&M rate."""
    return reagent_usd_per_mwh + water_usd_per_mwh


@sncr.rule(
    severity="error",
    kind="scope",
    source="Cost Basis",
    message="It covers coal only; this unit burns {fuel}.",
)
def not_coal(burns_coal: bool) -> bool:
    return not_(burns_coal)


@sncr.rule(severity="error", kind="scope", source="Cost Basis", message="It covers utility boilers only.")
def not_utility(service: str) -> bool:
    return service != "utility"


@sncr.rule(
    severity="warning",
    source="Cost Basis (the limit is assumed)",
    message="The document discusses units down to about 50 MW, which its 2017 edition makes a limit; "
    "this one has {capacity_mw:g} MW.",
)
def too_small(capacity_mw: float) -> bool:
    return capacity_mw < 50


@sncr.rule(
    severity="warning",
    source="Inputs (the limit is from the 2017 edition)",
    message="{removal_pct:.4g} % removal is above 50 %, the most that the sources report for SNCR.",
)
def removal_above_reported(removal_pct: float) -> bool:
    return removal_pct > 50


@sncr.rule(
    severity="warning",
    source="Total Project Costs",
    message="The [[epc_premium_pct]], {epc_premium_pct:g} %, is outside the document's 10 to 15 %.",
)
def epc_premium_unusual(epc_premium_pct: float) -> bool:
    return (epc_premium_pct > 0) & ((epc_premium_pct < 10) | (epc_premium_pct > 15))
