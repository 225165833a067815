"""Chapter 2 up to Table 2-7: the catalyst, and the plant built around it.

Where the report has its user iterate, the same condition is solved for.
"""

from noxcost import log, lookup, maximum, minimum, round_up_to, sqrt, where
from noxcost_methods._impacts import over_a_year
from noxcost_methods.epri_gasoil_scr.method import scr

FLOW = "Flue Gas Flow Rate"
PRESSURE = "Catalyst Pressure Drop"
SLIP = "NO Conversion and Ammonia Slip"
SOLVED = "Table 2-2, solved"


@scr.equation(unit="-", source="Impact of Flue Gas Recirculation", basis="assumed")
def recirculation_factor(recirculation_pct: float) -> float:
    """Allowance for induced recirculation."""
    return 1 + recirculation_pct / 100


@scr.equation(unit="wscf/hr", source=FLOW)
def flue_gas_wscf_per_hr(heat_input_mmbtu_per_hr: float, wet_f_factor: float, recirculation_factor: float) -> float:
    """Flue gas flow, standard."""
    return heat_input_mmbtu_per_hr * wet_f_factor * recirculation_factor


@scr.equation(unit="acf/s", source=FLOW)
def reactor_flow_acf_per_s(flue_gas_wscf_per_hr: float, excess_o2_pct: float, flue_gas_temp_f: float) -> float:
    """Flue gas flow with excess air."""
    return flue_gas_wscf_per_hr / 3600 * (1 / (0.999 - 0.04976 * excess_o2_pct)) * (460 + flue_gas_temp_f) / 520


@scr.equation(source=f"{FLOW}, solved for 15 ft/s")
def reactor_depth_ft(reactor_flow_acf_per_s: float, reactors: int) -> float:
    return sqrt(reactor_flow_acf_per_s / 15 / reactors / 2)


@scr.equation(unit="ft", source="Table 2-5")
def reactor_width_ft(reactor_depth_ft: float) -> float:
    """Reactor width."""
    return 2 * reactor_depth_ft


@scr.equation(unit="ft2", source=FLOW)
def flow_area_ft2(reactor_width_ft: float, reactor_depth_ft: float, reactors: int) -> float:
    """Flow area of all reactors."""
    return reactor_width_ft * reactor_depth_ft * reactors


@scr.equation(unit="ft/s", source=FLOW)
def velocity_ft_per_s(reactor_flow_acf_per_s: float, flow_area_ft2: float) -> float:
    """Velocity into the catalyst."""
    return reactor_flow_acf_per_s / flow_area_ft2


@scr.equation(unit="-", source="Table 2-3, its last band carried on", basis="assumed")
def nsr_beyond_table(removal_pct: float) -> float:
    """NSR above 95 % removal."""
    return removal_pct * 1.10 / 100


@scr.equation(symbol="NSR", source="Table 2-3")
def nsr(removal_pct: float, nsr_beyond_table: float) -> float:
    in_table = removal_pct * where(removal_pct <= 70, 1, where(removal_pct <= 90, 1.05, 1.10)) / 100
    return where(removal_pct <= 95, in_table, nsr_beyond_table)


@scr.equation(symbol="Fd", unit="dscf/MMBtu", source="values from 40 CFR Part 75, Appendix F", basis="assumed")
def dry_f_factor(fuel: str) -> float:
    """Dry F-factor."""
    return where(fuel == "natural_gas", 8710, 9190)


@scr.equation(unit="ppm", source="Chapter 3, Example Calculation", basis="inferred")
def inlet_nox_ppm(nox_lb_per_mmbtu: float, dry_f_factor: float) -> float:
    """Inlet NOx, dry at 3 % O2."""
    return nox_lb_per_mmbtu / (1.194e-7 * dry_f_factor * 20.9 / 17.9)


@scr.equation(unit="ppm", source=SLIP)
def inlet_ammonia_ppm(nsr: float, inlet_nox_ppm: float) -> float:
    """Ammonia at the inlet."""
    return nsr * (0.95 * inlet_nox_ppm + 1.33 * (0.05 * inlet_nox_ppm))


@scr.equation(unit="%", source=f"{SLIP}, solved")
def needed_conversion_pct(removal_pct: float, ammonia_slip_ppm: float, inlet_ammonia_ppm: float) -> float:
    """Conversion that meets removal and slip."""
    return maximum(removal_pct, (1 - ammonia_slip_ppm / inlet_ammonia_ppm) * 100)


@scr.equation(unit="-", source="Table 2-2")
def temperature_term(flue_gas_temp_f: float) -> float:
    """Temperature term of the fits."""
    return 1.363 - 9.27 / sqrt(flue_gas_temp_f)


@scr.equation(unit="-", source=SOLVED, basis="assumed")
def x_ln_x(catalyst_pitch_mm: float, needed_conversion_pct: float, temperature_term: float) -> float:
    """Needed x ln x (x is SV, or its root).

    Each fit turns into x ln x = a number: x is the space velocity for 5.6 mm, and its root for the others.
    """
    conversion = needed_conversion_pct / temperature_term
    return lookup(
        catalyst_pitch_mm,
        {
            3.2: (11.688 - sqrt(conversion)) / 0.001475 / 2,
            3.9: (11.52 - sqrt(conversion)) / 0.0015836 / 2,
            5.6: (1 / conversion - 0.0079) / 2.9465e-8,
        },
    )


def newton_step(x: float, target: float) -> float:
    return (x + target) / (1 + log(x))


@scr.equation(unit="-", source=SOLVED, basis="assumed")
def x_guess(x_ln_x: float) -> float:
    """First guess at x."""
    return x_ln_x / (log(x_ln_x) - log(log(x_ln_x)))


@scr.equation(unit="-", source=SOLVED, basis="assumed")
def x_improved(x_guess: float, x_ln_x: float) -> float:
    """x after a Newton step."""
    return newton_step(x_guess, x_ln_x)


@scr.equation(unit="-", source=SOLVED, basis="assumed")
def x_solved(x_improved: float, x_ln_x: float) -> float:
    """x after two more, good to 14 digits."""
    return newton_step(newton_step(x_improved, x_ln_x), x_ln_x)


@scr.equation(source=SOLVED)
def catalyst_depth_ft(
    catalyst_pitch_mm: float, x_solved: float, flue_gas_wscf_per_hr: float, flow_area_ft2: float
) -> float:
    needed_space_velocity = where(catalyst_pitch_mm == 5.6, x_solved, x_solved**2)
    return flue_gas_wscf_per_hr / (needed_space_velocity * flow_area_ft2)


@scr.equation(unit="ft3", source="Catalyst")
def catalyst_ft3(flow_area_ft2: float, catalyst_depth_ft: float) -> float:
    """Catalyst volume, all reactors."""
    return flow_area_ft2 * catalyst_depth_ft


@scr.equation(unit="ft3/yr", source="the volume that the catalyst cost of Table 2-10 pays for", basis="assumed")
def catalyst_ft3_per_yr(catalyst_ft3: float, full_load_hours_per_yr: float, catalyst_life_hr: float) -> float:
    """Catalyst replaced, on average."""
    return catalyst_ft3 * full_load_hours_per_yr / catalyst_life_hr


@scr.equation(symbol="SV", unit="1/hr", source=PRESSURE)
def space_velocity_per_hr(flue_gas_wscf_per_hr: float, catalyst_ft3: float) -> float:
    """Space velocity."""
    return flue_gas_wscf_per_hr / catalyst_ft3


@scr.equation(unit="%", source="Table 2-2; the bounds of 0 and 100 % are assumed")
def conversion_pct(catalyst_pitch_mm: float, space_velocity_per_hr: float, temperature_term: float) -> float:
    """NO conversion."""
    sv = space_velocity_per_hr
    fits = {
        3.2: maximum(0, 11.688 - 0.001475 * sqrt(sv) * log(sv)) ** 2,
        3.9: maximum(0, 11.52 - 0.0015836 * sqrt(sv) * log(sv)) ** 2,
        5.6: 1 / (0.0079 + 2.9465e-8 * sv * log(sv)),
    }
    return minimum(100, lookup(catalyst_pitch_mm, fits) * temperature_term)


@scr.equation(unit="ppm", source=SLIP)
def expected_slip_ppm(conversion_pct: float, inlet_ammonia_ppm: float) -> float:
    """Ammonia slip."""
    return (1 - conversion_pct / 100) * inlet_ammonia_ppm


@scr.equation(unit="lb/ft-s", source=PRESSURE)
def viscosity_lb_per_ft_s(flue_gas_temp_f: float) -> float:
    """Flue gas viscosity."""
    return (0.0013 * flue_gas_temp_f + 1.256) * 1e-5


@scr.equation(unit="-", source=PRESSURE, basis="assumed")
def open_area_fraction(catalyst_pitch_mm: float) -> float:
    """Open share of the catalyst's face."""
    return ((catalyst_pitch_mm - 0.6) / catalyst_pitch_mm) ** 2


@scr.equation(unit="in. w.g.", source=PRESSURE)
def catalyst_pressure_drop_in_wg(
    viscosity_lb_per_ft_s: float,
    catalyst_depth_ft: float,
    velocity_ft_per_s: float,
    open_area_fraction: float,
    catalyst_pitch_mm: float,
) -> float:
    """Pressure drop over the catalyst."""
    channel_ft_per_s = velocity_ft_per_s / open_area_fraction
    channel_ft = (catalyst_pitch_mm - 0.6) / 304.8
    return 32 * viscosity_lb_per_ft_s * catalyst_depth_ft * channel_ft_per_s / channel_ft**2 * 26.12 / 32.17 / 144


@scr.equation(unit="in. w.g.", source=PRESSURE)
def pressure_drop_in_wg(catalyst_pressure_drop_in_wg: float, duct_loss_in_wg: float) -> float:
    """Pressure drop of the system."""
    return catalyst_pressure_drop_in_wg + duct_loss_in_wg


@scr.equation(unit="lb/hr", source="Reagent Storage")
def ammonia_lb_per_hr(nox_lb_per_mmbtu: float, heat_input_mmbtu_per_hr: float, nsr: float) -> float:
    """Ammonia, as dry NH3."""
    return nox_lb_per_mmbtu * heat_input_mmbtu_per_hr * nsr * 17 / 46


@scr.equation(unit="-", source="the only reagent that it costs")
def reagent_used() -> str:
    """Reagent used."""
    return "ammonia"


@scr.equation(unit="ton/yr", source=over_a_year("ammonia"), basis="assumed")
def reagent_tons_per_yr(ammonia_lb_per_hr: float, full_load_hours_per_yr: float) -> float:
    """Ammonia a year, as dry NH3."""
    return ammonia_lb_per_hr * full_load_hours_per_yr / 2000


@scr.equation(unit="gal", source="Table 2-4")
def tank_volume_gal(
    ammonia_form: str, ammonia_lb_per_hr: float, storage_days: float, aqueous_ammonia_pct: float
) -> float:
    """Tank volume."""
    anhydrous_gal = ammonia_lb_per_hr * storage_days * 5.271
    aqueous_gal = ammonia_lb_per_hr / (aqueous_ammonia_pct / 100) * storage_days * 3.575
    return where(ammonia_form == "anhydrous", anhydrous_gal, aqueous_gal)


@scr.equation(unit="-", source="Catalyst")
def layers(catalyst_depth_ft: float) -> float:
    """Catalyst layers."""
    return round_up_to(1, catalyst_depth_ft / 3)


@scr.equation(unit="acfm", source="Table 2-5")
def total_flow_acfm(flue_gas_wscf_per_hr: float, flue_gas_temp_f: float) -> float:
    """Flue gas flow, actual."""
    return flue_gas_wscf_per_hr * (flue_gas_temp_f + 460) / 520 / 60


@scr.equation(unit="ft", source="Table 2-5")
def reactor_length_ft(layers: float) -> float:
    """Reactor length."""
    return 10 + layers * 5


@scr.equation(unit="ft2", source="Table 2-5")
def reactor_surface_ft2(reactor_depth_ft: float, reactor_width_ft: float, reactor_length_ft: float) -> float:
    """Surface of one reactor."""
    return 2 * (reactor_depth_ft + reactor_width_ft) * reactor_length_ft


@scr.equation(unit="ft", source="Table 2-6")
def transition_length_ft(total_flow_acfm: float) -> float:
    """Inlet and outlet transition."""
    return sqrt(total_flow_acfm) / 42.4


@scr.equation(unit="ft", source="Table 2-6")
def horizontal_duct_ft(reactor_depth_ft: float) -> float:
    """Horizontal duct."""
    return 2 * reactor_depth_ft


@scr.equation(unit="ft", source="Table 2-6")
def vertical_duct_ft(reactor_length_ft: float, transition_length_ft: float) -> float:
    """Vertical duct."""
    return reactor_length_ft + transition_length_ft


@scr.equation(unit="ft2", source="Table 2-6", basis="inferred")
def transition_surface_ft2(horizontal_duct_ft: float, vertical_duct_ft: float, total_flow_acfm: float) -> float:
    """Duct surface per transition."""
    return (horizontal_duct_ft + vertical_duct_ft) * 0.0707 * sqrt(total_flow_acfm) * 1.25


@scr.equation(unit="ft2", source="Table 2-6")
def ductwork_surface_ft2(transition_surface_ft2: float, reactors: int) -> float:
    """Duct surface in all."""
    return transition_surface_ft2 * 2 * reactors


@scr.equation(unit="ft", source="Table 2-6")
def expansion_joints_ft(total_flow_acfm: float, reactors: int) -> float:
    """Length of expansion joints."""
    return sqrt(total_flow_acfm) * 0.0118 * 6 * 3 * 2 * reactors


@scr.equation(unit="ton", source="Table 2-7")
def catalyst_tons(catalyst_ft3: float) -> float:
    """Weight of catalyst."""
    return catalyst_ft3 * 20.5 / 2000


@scr.equation(unit="ton", source="Table 2-7")
def catalyst_support_tons(catalyst_tons: float) -> float:
    """Weight of its supports."""
    return 0.3 * catalyst_tons


@scr.equation(unit="ton", source="Table 2-7")
def reactor_tons(reactor_surface_ft2: float, reactors: int) -> float:
    """Weight of the reactors."""
    return reactor_surface_ft2 * (10.2 + 8) / 2000 * reactors


@scr.equation(unit="ton", source="Table 2-7", basis="assumed")
def ductwork_tons(ductwork_surface_ft2: float) -> float:
    """Weight of ducts and insulation."""
    return ductwork_surface_ft2 * (10.2 + 8) / 2000


@scr.equation(unit="ton", source="Table 2-7")
def structural_steel_tons(
    catalyst_tons: float, catalyst_support_tons: float, reactor_tons: float, ductwork_tons: float
) -> float:
    """Weight of structural steel."""
    return 0.5 * (catalyst_tons + catalyst_support_tons + reactor_tons + ductwork_tons)


@scr.equation(unit="kW", source="Table 2-11")
def fan_power_kw(total_flow_acfm: float, pressure_drop_in_wg: float) -> float:
    """Fan power."""
    return total_flow_acfm * pressure_drop_in_wg / 6350 / 0.7 * 0.746


@scr.equation(unit="kW", source="Table 2-11")
def vaporizer_power_kw(ammonia_lb_per_hr: float) -> float:
    """Vaporizer power."""
    return ammonia_lb_per_hr / 2000 * 0.5 * 2000


@scr.equation(unit="kW", source="Table 2-11")
def power_kw(fan_power_kw: float, vaporizer_power_kw: float, auxiliary_power_kw: float) -> float:
    """Electric power."""
    return fan_power_kw + vaporizer_power_kw + auxiliary_power_kw
