"""The SNCR spreadsheet's Design Parameters tab."""

from noxcost import lookup, where
from noxcost_methods._cost_manual import COSTS, DESIGN, add_reagent
from noxcost_methods._impacts import over_a_year
from noxcost_methods.ccm_sncr.method import sncr


@sncr.equation(symbol="NPHR", unit="MMBtu/MWh", source=DESIGN)
def heat_rate_mmbtu_per_mwh(heat_rate_btu_per_kwh: float) -> float:
    """Net plant heat rate."""
    return heat_rate_btu_per_kwh / 1000


@sncr.equation(unit="-", source="the manual's equation 1.17", basis="unconfirmed")
def estimated_urea_nsr(nox_lb_per_mmbtu: float, removal_pct: float) -> float:
    """NSR estimated for urea."""
    return (2 * nox_lb_per_mmbtu + 0.7) * (removal_pct / 100) / nox_lb_per_mmbtu


sncr.default("nsr", lambda estimated_urea_nsr: estimated_urea_nsr, source="Data Inputs")
sncr.cite("", nsr="NSR")


@sncr.equation(symbol="mreagent", unit="lb/hr", source=DESIGN, basis="inferred")
def reagent_lb_per_hr(
    nox_lb_per_mmbtu: float,
    heat_input_mmbtu_per_hr: float,
    nsr: float,
    reagent_molecular_weight: float,
    reagent: str,
) -> float:
    """Reagent, as 100 %."""
    nitrogen_atoms = lookup(reagent, {"urea": 2, "ammonia": 1})
    return nox_lb_per_mmbtu * heat_input_mmbtu_per_hr * nsr * reagent_molecular_weight / (46.01 * nitrogen_atoms)


add_reagent(sncr, usual_reagent="urea")


@sncr.equation(symbol="P", unit="kW", source=DESIGN)
def power_kw(
    nox_lb_per_mmbtu: float, nsr: float, heat_input_mmbtu_per_hr: float, heat_rate_mmbtu_per_mwh: float
) -> float:
    """Electric power."""
    return 0.47 * nox_lb_per_mmbtu * nsr * heat_input_mmbtu_per_hr / heat_rate_mmbtu_per_mwh


@sncr.equation(unit="lb/gal", source=DESIGN, basis="unconfirmed", immaterial=True)
def water_density_lb_per_gal() -> float:
    """Density of water."""
    return 8.345


@sncr.equation(symbol="qw", unit="gal/hr", source=DESIGN)
def water_gal_per_hr(
    solution_lb_per_hr: float,
    water_density_lb_per_gal: float,
    stored_concentration_pct: float,
    injected_concentration_pct: float,
) -> float:
    """Dilution water."""
    dilution = stored_concentration_pct / injected_concentration_pct - 1
    return where(dilution > 0, solution_lb_per_hr / water_density_lb_per_gal * dilution, 0)


@sncr.equation(symbol="Hv", unit="Btu/lb", source=DESIGN, basis="inferred")
def vaporisation_btu_per_lb() -> float:
    """Heat to evaporate water."""
    return 900


@sncr.equation(unit="MMBtu/hr", source=DESIGN)
def added_fuel_mmbtu_per_hr(
    vaporisation_btu_per_lb: float, reagent_lb_per_hr: float, injected_concentration_pct: float
) -> float:
    """Fuel to evaporate the water."""
    return vaporisation_btu_per_lb * reagent_lb_per_hr * (100 / injected_concentration_pct - 1) / 1_000_000


@sncr.equation(unit="MMBtu/yr", source=over_a_year("added fuel"), basis="assumed")
def added_fuel_mmbtu_per_yr(added_fuel_mmbtu_per_hr: float, full_load_hours_per_yr: float) -> float:
    """Added fuel a year."""
    return added_fuel_mmbtu_per_hr * full_load_hours_per_yr


@sncr.equation(unit="lb/hr", source=DESIGN, when="burns_coal")
def added_ash_lb_per_hr(added_fuel_mmbtu_per_hr: float, ash_pct: float, hhv_btu_per_lb: float) -> float:
    """Ash from that fuel."""
    return added_fuel_mmbtu_per_hr * (ash_pct / 100) * 1_000_000 / hhv_btu_per_lb


@sncr.equation(symbol="BTF", unit="-", source=f"{COSTS}; value from Sargent & Lundy 2017", basis="assumed")
def boiler_factor(boiler_type: str) -> float:
    """Boiler type factor."""
    return where(boiler_type == "fluidized_bed", 0.75, 1)


@sncr.equation(unit="MW", source=COSTS)
def size_mw(
    service: str,
    burns_coal: bool,
    capacity_mw: float,
    heat_input_mmbtu_per_hr: float,
    heat_rate_mmbtu_per_mwh: float,
) -> float:
    """Size in the capital formulas."""
    industrial_mw = where(burns_coal, 0.1 * heat_input_mmbtu_per_hr, heat_input_mmbtu_per_hr / heat_rate_mmbtu_per_mwh)
    return where(service == "utility", capacity_mw, industrial_mw)
