"""The ordinary range of each unit fact that may be left to a default. See docs/reference/case-file.md for sources."""

from typing import Any

from noxcost._standard.keys import COALS

# By fuel, or for "coal" or "oil and gas" as a whole, or for "any".
_RANGES: dict[str, dict[str, tuple[Any, Any]]] = {
    "elevation_ft": {"any": (0, 7000)},
    "capacity_factor_pct": {"coal": (15, 61), "oil and gas": (1, 40)},
    "heat_rate_btu_per_kwh": {"coal": (9900, 11_800), "oil and gas": (10_500, 14_500)},
    "sulfur_pct": {"coal": (0.9, 4.5), "subbituminous": (0.3, 2.6), "lignite": (0.8, 1.4), "residual_oil": (0.3, 2.2)},
    "ash_pct": {"coal": (8.6, 17), "subbituminous": (5, 16), "lignite": (8, 16)},
    "hhv_btu_per_lb": {"coal": (10_800, 13_000), "subbituminous": (8300, 9500), "lignite": (6000, 7500)},
    "boiler_type": {"any": ("wall", "tangential")},
    "flue_gas_temp_f": {"any": (600, 750)},
    "excess_o2_pct": {"any": (1, 4)},
}


def ordinary_range(name: str, fuel: str | None, default: Any) -> tuple[Any, Any] | None:
    """`fuel` is None for all but a boiler on coal, oil or gas."""
    if name == "boiler_width_ft":  # its default follows the unit's size
        return round(0.75 * default), round(1.25 * default)
    by_fuel = _RANGES.get(name, {})
    usual = fuel and (by_fuel.get(fuel) or by_fuel.get("coal" if fuel in COALS else "oil and gas"))
    return usual or by_fuel.get("any")
