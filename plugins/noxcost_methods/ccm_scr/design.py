"""The SCR spreadsheet's Design Parameters tab."""

from noxcost import by_coal_rank, maximum, round_to, round_up_to, sqrt, where
from noxcost_methods._cost_manual import DESIGN, INPUTS, add_reagent
from noxcost_methods.ccm_scr.method import scr


@scr.equation(symbol="top", unit="hr/yr", source=DESIGN)
def full_load_hours_per_yr(capacity_factor_pct: float, operating_days: float, plant_operating_days: float) -> float:
    """Full-load hours with the control on."""
    return capacity_factor_pct / 100 * (operating_days / plant_operating_days) * 8760


@scr.equation(symbol="NRF", unit="-", source=DESIGN)
def removal_factor(removal_pct: float) -> float:
    """NOx removal factor."""
    return removal_pct / 80


@scr.equation(unit="acfm/(MMBtu/hr)", source=INPUTS, basis="unconfirmed")
def bituminous_oil_gas_flue_factor() -> float:
    """Flue gas factor for bituminous, oil and gas."""
    return 484


@scr.equation(unit="acfm/(MMBtu/hr)", source=INPUTS, basis="unconfirmed")
def lignite_flue_factor() -> float:
    """Flue gas factor for lignite."""
    return 547


@scr.equation(symbol="Qfuel", source=INPUTS)
def flue_gas_factor(
    fuel: str,
    bituminous_pct: float,
    subbituminous_pct: float,
    lignite_pct: float,
    bituminous_oil_gas_flue_factor: float,
    lignite_flue_factor: float,
) -> float:
    shares_pct = (bituminous_pct, subbituminous_pct, lignite_pct)
    factors = (bituminous_oil_gas_flue_factor, 516, lignite_flue_factor)
    return by_coal_rank(fuel, shares_pct, factors, otherwise=bituminous_oil_gas_flue_factor)


@scr.equation(symbol="qflue", source=DESIGN)
def flue_gas_acfm(
    flue_gas_factor: float, heat_input_mmbtu_per_hr: float, flue_gas_temp_f: float, reactors: int
) -> float:
    return flue_gas_factor * heat_input_mmbtu_per_hr * (460 + flue_gas_temp_f) / ((460 + 700) * reactors)


@scr.equation(symbol="Y", unit="yr", source=f"{DESIGN}; the floor of 1 year is assumed")
def catalyst_life_years(catalyst_life_hr: float, operating_days: float) -> float:
    """Catalyst life."""
    return maximum(1, round_to(1, catalyst_life_hr / (operating_days * 24)))


@scr.equation(symbol="FWF", unit="-", source=DESIGN, basis="inferred")
def future_worth_factor(interest_rate_pct: float, catalyst_life_years: float) -> float:
    """Future worth factor."""
    rate = interest_rate_pct / 100
    sinking_fund = rate / ((1 + rate) ** catalyst_life_years - 1)
    return round_to(0.0001, where(interest_rate_pct == 0, 1 / catalyst_life_years, sinking_fund))


@scr.equation(symbol="EFadj", unit="-", source=DESIGN, basis="inferred")
def removal_adjustment(removal_pct: float) -> float:
    """Catalyst factor for removal."""
    return 0.2869 + 1.058 * (removal_pct / 100)


@scr.equation(symbol="Slipadj", unit="-", source=DESIGN, basis="inferred")
def slip_adjustment(ammonia_slip_ppm: float) -> float:
    """Catalyst factor for slip."""
    return 1.2835 - 0.0567 * ammonia_slip_ppm


@scr.equation(symbol="NOxadj", unit="-", source=DESIGN, basis="inferred")
def inlet_adjustment(nox_lb_per_mmbtu: float) -> float:
    """Catalyst factor for inlet NOx."""
    return 0.8524 + 0.3208 * nox_lb_per_mmbtu


@scr.equation(symbol="Sadj", unit="-", source=DESIGN, basis="inferred")
def sulfur_adjustment(sulfur_pct: float) -> float:
    """Catalyst factor for sulfur."""
    return 0.9636 + 0.0455 * sulfur_pct


@scr.equation(symbol="Tadj", unit="-", source=DESIGN, basis="inferred")
def temperature_adjustment(flue_gas_temp_f: float) -> float:
    """Catalyst factor for temperature."""
    return 15.16 - 0.03937 * flue_gas_temp_f + 2.74e-5 * flue_gas_temp_f**2


@scr.equation(symbol="Volcat", source=DESIGN)
def catalyst_volume_ft3(
    heat_input_mmbtu_per_hr: float,
    removal_adjustment: float,
    slip_adjustment: float,
    inlet_adjustment: float,
    sulfur_adjustment: float,
    temperature_adjustment: float,
    reactors: int,
) -> float:
    return (
        2.81
        * heat_input_mmbtu_per_hr
        * removal_adjustment
        * slip_adjustment
        * inlet_adjustment
        * sulfur_adjustment
        * (temperature_adjustment / reactors)
    )


@scr.equation(symbol="Vspace", unit="1/min", source=DESIGN)
def space_velocity_per_min(flue_gas_acfm: float, catalyst_volume_ft3: float) -> float:
    """Space velocity."""
    return flue_gas_acfm / catalyst_volume_ft3


@scr.equation(unit="min", source=DESIGN)
def residence_time_min(space_velocity_per_min: float) -> float:
    """Residence time."""
    return 1 / space_velocity_per_min


@scr.equation(symbol="Acat", unit="ft2", source=DESIGN)
def catalyst_area_ft2(flue_gas_acfm: float) -> float:
    """Catalyst cross-section."""
    return flue_gas_acfm / 16 / 60


@scr.equation(symbol="hlayer", unit="ft", source=DESIGN)
def layer_height_ft(catalyst_volume_ft3: float, catalyst_layers: int, catalyst_area_ft2: float) -> float:
    """Layer height."""
    return catalyst_volume_ft3 / (catalyst_layers * catalyst_area_ft2) + 1


@scr.equation(unit="ft", source=DESIGN)
def rounded_layer_height_ft(layer_height_ft: float) -> float:
    """Layer height, rounded up."""
    return round_up_to(1, layer_height_ft)


@scr.equation(symbol="ASCR", unit="ft2", source=DESIGN)
def reactor_area_ft2(catalyst_area_ft2: float) -> float:
    """Reactor cross-section."""
    return 1.15 * catalyst_area_ft2


@scr.equation(unit="ft", source=DESIGN)
def reactor_side_ft(reactor_area_ft2: float) -> float:
    """Side of a square reactor."""
    return sqrt(reactor_area_ft2)


@scr.equation(unit="ft", source=DESIGN)
def reactor_height_ft(catalyst_layers: int, empty_layers: int, layer_height_ft: float) -> float:
    """Reactor height."""
    return (catalyst_layers + empty_layers) * (7 + layer_height_ft) + 9


@scr.equation(unit="-", source=f"{INPUTS}, halved", basis="assumed")
def urea_ratio_factor() -> float:
    """Default SRF for urea."""
    return 0.525


@scr.equation(symbol="mreagent", unit="lb/hr", source=DESIGN, basis="inferred")
def reagent_lb_per_hr(
    nox_removed_lb_per_hr: float, stoichiometric_ratio_factor: float, reagent_molecular_weight: float
) -> float:
    """Reagent, as 100 %."""
    return nox_removed_lb_per_hr * stoichiometric_ratio_factor * reagent_molecular_weight / 46.01


add_reagent(scr, usual_reagent="ammonia")


@scr.equation(unit="MW", source=DESIGN, basis="unconfirmed")
def industrial_power_size_mw(heat_input_mmbtu_per_hr: float) -> float:
    """Size of an industrial boiler, for power."""
    return 0.1 * heat_input_mmbtu_per_hr


@scr.equation(symbol="P", unit="kW", source=DESIGN)
def power_kw(
    service: str,
    capacity_mw: float,
    industrial_power_size_mw: float,
    coal_factor: float,
    heat_rate_factor: float,
) -> float:
    """Electric power."""
    size_mw = where(service == "utility", capacity_mw, industrial_power_size_mw)
    return size_mw * 1000 * 0.0056 * (coal_factor * heat_rate_factor) ** 0.43
