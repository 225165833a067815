"""`estimate_many` on a million units, against the same SCR equations written by hand in NumPy."""

import timeit

import numpy as np

import noxcost

UNITS = 1_000_000
COALS = ["bituminous", "subbituminous", "lignite"]
SCENARIO = {"dollar_year": 2019, "interest_rate_pct": 7.862}


def fleet(size, fuels):
    random = np.random.default_rng(0)
    return {
        "fuel": random.choice(fuels, size),
        "capacity_mw": random.uniform(100, 1000, size),
        "heat_rate_btu_per_kwh": random.uniform(9000, 12_000, size),
        "nox_lb_per_mmbtu": random.uniform(0.1, 0.6, size),
        "capacity_factor_pct": random.uniform(20, 90, size),
        "sulfur_pct": random.uniform(0.2, 3.5, size),
        "elevation_ft": random.uniform(0, 6000, size),
    }


def by_hand(fuel, capacity_mw, heat_rate_btu_per_kwh, nox_lb_per_mmbtu, capacity_factor_pct, sulfur_pct, elevation_ft):
    """The summary figures of ccm_scr for coal utility retrofits, with no checks and no rules."""
    bituminous = fuel == "bituminous"
    coal_factor = np.where(bituminous, 1, np.where(fuel == "subbituminous", 1.05, 1.07))
    heat_rate_factor = heat_rate_btu_per_kwh / 10_000
    heat_input = capacity_mw * heat_rate_btu_per_kwh / 1000
    removal = np.minimum(0.9, (nox_lb_per_mmbtu - 0.05) / nox_lb_per_mmbtu)
    removed = nox_lb_per_mmbtu * heat_input * removal
    hours = capacity_factor_pct * 87.6
    pressure = 2116 / 144 * ((518.7 - 0.00356 * elevation_ft) / 518.6) ** 5.256
    elevation = np.where(elevation_ft <= 500, 1, 14.7 / pressure)
    size = capacity_mw * heat_rate_factor * coal_factor
    air_heater = np.where(bituminous & (sulfur_pct * (20_000 / 11_841) >= 3), 69_000 * size**0.78, 0)
    plant = (310_000 * (removal / 0.8) ** 0.2 * size**0.92 + 529_000 * size**0.42) * elevation
    capital = 1.3 * 607.5 / 541.7 * (plant + 564_000 * removed**0.25 + air_heater)
    constants = 2.81 * (1.2835 - 0.0567 * 5) * (15.16 - 0.03937 * 750 + 2.74e-5 * 750**2)
    volume = constants * heat_input * (0.2869 + 1.058 * removal) * (0.8524 + 0.3208 * nox_lb_per_mmbtu)
    catalyst = volume * (0.9636 + 0.0455 * sulfur_pct) * (227 / 3 * 0.3084)
    reagent = removed * (1.05 * 17.03 / 46.01 / 0.29 * 7.4805 / 56 * 0.293)
    power = capacity_mw * (5.6 * 0.0361) * (coal_factor * heat_rate_factor) ** 0.43
    maintenance = 0.005 * capital
    fixed = maintenance + 0.03 * (60 * 4 * 365 + 0.4 * maintenance)
    variable = (reagent + power) * hours + catalyst
    recovery = 0.0877 * capital
    annual = fixed + variable + recovery
    tons = removed * hours / 2000
    return capital, capital / (capacity_mw * 1000), fixed, variable, recovery, annual, tons, annual / tons


def best_seconds(*functions):
    """Alternating, so that a busy moment hits all alike."""
    return np.min([[timeit.timeit(function, number=1) for function in functions] for _ in range(7)], axis=0)


if __name__ == "__main__":
    coal, gas = fleet(UNITS, COALS), fleet(UNITS, ["natural_gas", "distillate_oil", "residual_oil"])
    ours = noxcost.estimate_many("ccm_scr", coal, SCENARIO)
    np.testing.assert_allclose(ours["cost_usd_per_ton"], by_hand(**coal)[-1], rtol=1e-9)
    hand, engine = best_seconds(lambda: by_hand(**coal), lambda: noxcost.estimate_many("ccm_scr", coal, SCENARIO))
    print(f"ccm_scr by hand {hand * 1000:.0f} ms, by estimate_many {engine * 1000:.0f} ms: {engine / hand:.2f} x")
    for name in (name for name, model in noxcost.methodologies().items() if not model.on_request):
        columns = gas if name.startswith("epri") else coal
        [seconds] = best_seconds(lambda: noxcost.estimate_many(name, columns, SCENARIO))  # noqa: B023
        print(f"{name:16} {seconds * 1000:4.0f} ms")
