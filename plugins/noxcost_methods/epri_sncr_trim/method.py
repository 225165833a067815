"""Chapter 3 of the report, line by line."""

from noxcost import Methodology, exp, log, not_, sqrt
from noxcost_methods._epri import ACCURACY_PCT, DOLLAR_YEAR, REPORT, add_common
from noxcost_methods._impacts import add_urea_use

sncr = Methodology(
    id="epri_sncr_trim",
    technology="sncr",
    dollar_year=DOLLAR_YEAR,
    title="EPRI SNCR Trim for gas and oil",
    scope="Gas- and oil-fired utility boilers; urea through one level of injectors, for 20 to 30 % removal. "
    "Rating and heat rate are gross.",
    document=REPORT,
    accuracy_pct=ACCURACY_PCT,
)
FITS = "NOx Reduction and Ammonia Slip"

add_common(sncr)
sncr.cite("Table 3-1", capital_usd="")
sncr.default("capital_recovery_pct", 12, source="Table 2-12; Example Calculation", basis="inferred")
sncr.default("urea_usd_per_gal", 0.60, source="Example Calculation")
sncr.default(
    "boiler_width_ft",
    lambda capacity_mw: 54 * sqrt(capacity_mw / 338),
    source="scaled from the Example Calculation",
    basis="assumed",
)
# fmt: off
sncr.input("nsr", "Normalized stoichiometric ratio", low=0.01, high=20)
sncr.input("ammonia_slip_ppm", "Ammonia slip", unit="ppm", low=0, high=200)
sncr.input("storage_days", "Reagent storage", unit="days", low=0.5, high=365, default=7,
           source="Table 2-12; Table 3-3", basis="inferred")
sncr.input("excess_air_factor", "Flue gas over that at zero excess air", low=1, high=3, default=1.1,
           source="Compressors")
sncr.input("include_compressors", "New compressors are needed", default=True, source="Compressors")
# fmt: on


def nsr_at(ammonia_slip_ppm: float) -> float:
    return -0.056 + 0.3707 * sqrt(ammonia_slip_ppm)


def removal_at(nsr: float) -> float:
    return 69.6 - 72.428 * exp(-nsr) - 10


sncr.alternative(
    "nsr",
    instead_of="removal_pct",
    forward=removal_at,
    back=lambda removal_pct: -log((69.6 - removal_pct - 10) / 72.428),
    source=FITS,
)
sncr.alternative(
    "ammonia_slip_ppm",
    instead_of="removal_pct",
    forward=lambda ammonia_slip_ppm: removal_at(nsr_at(ammonia_slip_ppm)),
    back=lambda nsr: ((nsr + 0.056) / 0.3707) ** 2,
    source=FITS,
)


@sncr.equation(unit="lb/hr", source="Reagent Storage")
def inlet_nox_lb_per_hr(nox_lb_per_mmbtu: float, heat_input_mmbtu_per_hr: float) -> float:
    """NOx before control."""
    return nox_lb_per_mmbtu * heat_input_mmbtu_per_hr


@sncr.equation(unit="lb/hr", source="Reagent Storage")
def urea_lb_per_hr(inlet_nox_lb_per_hr: float, nsr: float) -> float:
    """Urea, as 100 %."""
    return inlet_nox_lb_per_hr * 0.022 * nsr * 0.5 * 60


add_urea_use(sncr)


@sncr.equation(unit="lb/hr", source="Reagent Storage")
def solution_lb_per_hr(urea_lb_per_hr: float) -> float:
    """Urea, as 50 % solution."""
    return urea_lb_per_hr / 0.5


@sncr.equation(unit="wscfm", source="Compressors")
def flue_gas_wscfm(wet_f_factor: float, heat_input_mmbtu_per_hr: float, excess_air_factor: float) -> float:
    """Wet flue gas flow."""
    return wet_f_factor * heat_input_mmbtu_per_hr / 60 * excess_air_factor


@sncr.equation(unit="lb/hr", source="Compressors")
def atomizing_air_lb_per_hr(urea_lb_per_hr: float) -> float:
    """Atomizing air, for a 5 % solution."""
    return 0.10 * urea_lb_per_hr / 0.05


@sncr.equation(unit="$", source="Table 3-1", category="indirect")
def modeling_usd() -> float:
    """Flow modeling."""
    return 75_000


@sncr.equation(unit="$", source="Table 3-1", category="indirect")
def testing_usd() -> float:
    """Testing and start-up."""
    return 125_000


@sncr.equation(symbol="RS", unit="$", source="Reagent Storage", category="reagent_system")
def reagent_storage_usd(solution_lb_per_hr: float, storage_days: float) -> float:
    """Reagent storage."""
    return solution_lb_per_hr * storage_days * 2.807 * 2.14 + 68_400


@sncr.equation(symbol="IS", unit="$", source="Injection System", category="equipment")
def injection_system_usd(boiler_width_ft: float) -> float:
    """Injection system."""
    return boiler_width_ft * 0.22 * 12_500 + 150_000


@sncr.equation(symbol="C", unit="$", source="Compressors", category="equipment", when="include_compressors")
def compressors_usd(flue_gas_wscfm: float) -> float:
    """Compressors."""
    return (92.5 + 1.55e-5 * flue_gas_wscfm) * 1000


@sncr.equation(unit="$", source="Table 3-1", category="construction")
def installation_usd(reagent_storage_usd: float, injection_system_usd: float, compressors_usd: float) -> float:
    """Installation."""
    return 0.75 * (reagent_storage_usd + injection_system_usd + compressors_usd)


@sncr.equation(symbol="TPC", unit="$", source="Table 3-1")
def process_capital_usd(
    modeling_usd: float,
    testing_usd: float,
    reagent_storage_usd: float,
    injection_system_usd: float,
    compressors_usd: float,
    installation_usd: float,
) -> float:
    """Total process capital."""
    return modeling_usd + testing_usd + reagent_storage_usd + injection_system_usd + compressors_usd + installation_usd


@sncr.equation(unit="$", source="Table 3-1", category="indirect")
def process_contingency_usd(process_capital_usd: float, modeling_usd: float, testing_usd: float) -> float:
    """Process contingency."""
    return 0.05 * (process_capital_usd - modeling_usd - testing_usd)


@sncr.equation(unit="$", source="Table 3-1", category="indirect")
def project_contingency_usd(process_capital_usd: float, modeling_usd: float, testing_usd: float) -> float:
    """Project contingency."""
    return 0.10 * (process_capital_usd - modeling_usd - testing_usd)


@sncr.equation(unit="$", source="Table 3-3")
def all_contingency_usd(process_contingency_usd: float, project_contingency_usd: float) -> float:
    """Both contingencies."""
    return process_contingency_usd + project_contingency_usd


@sncr.equation(unit="$", source="Table 3-1", category="indirect")
def engineering_usd(process_capital_usd: float, modeling_usd: float, testing_usd: float) -> float:
    """Engineering."""
    return 0.20 * (process_capital_usd - modeling_usd - testing_usd)


@sncr.equation(unit="$/yr", source="Example Calculation", category="reagent")
def reagent_usd_per_yr(solution_lb_per_hr: float, urea_usd_per_ton: float, full_load_hours_per_yr: float) -> float:
    """Reagent."""
    return solution_lb_per_hr / 2000 * urea_usd_per_ton * full_load_hours_per_yr


@sncr.rule(
    severity="error",
    kind="scope",
    source=FITS,
    message="Its fit cannot reach 59.6 % removal, and the target is {removal_pct:.4g} %.",
    advice="Lower [[removal_pct]].",
)
def removal_beyond_fit(removal_pct: float) -> bool:
    return removal_pct >= 59.6


@sncr.rule(
    severity="warning",
    source="Chapter 3",
    message="SNCR Trim is meant for 20 to 30 % removal; this is {removal_pct:.4g} %.",
)
def removal_outside_trim(removal_pct: float) -> bool:
    return (removal_pct < 20) | (removal_pct > 30)


@sncr.rule(
    severity="warning",
    source="Table 3-2",
    message="Ammonia slip is {ammonia_slip_ppm:.3g} ppm, above the 10 ppm that the report goes to.",
)
def slip_high(ammonia_slip_ppm: float) -> bool:
    return ammonia_slip_ppm > 10


@sncr.rule(
    severity="warning",
    source="Injection System",
    message="No [[boiler_width_ft]] was given, so it is scaled from the report's example by the square root of the "
    "rating.",
    advice="Give it if it is known.",
)
def width_assumed(boiler_width_ft_given: bool) -> bool:
    return not_(boiler_width_ft_given)


@sncr.rule(
    severity="note",
    source="Example Calculation",
    message="Its own O&M is reagent only: no maintenance, labor, power, water or added fuel.",
)
def reagent_only() -> bool:
    return True
