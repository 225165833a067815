"""A number may be typed with its key's own unit, in any spelling. Another unit is refused by name."""

import functools

import pytest
import tomli_w

import noxcost
from support import UNIT, cli, cli_json, flat

_shared_registry = functools.cache(noxcost.Registry)

OWN_UNITS = [
    ("fuel_usd_per_mmbtu", "$3.10/MMBtu", 3.1),
    ("fuel_usd_per_mmbtu", "3.10 dollars per million Btu", 3.1),
    ("added_annual_usd_per_yr", "-$50,000", -50_000),
    ("added_annual_usd_per_yr", "\N{EN DASH}$50,000", -50_000),
    ("added_annual_usd_per_yr", "($50,000)", -50_000),
    ("added_annual_usd_per_yr", "$50,000/yr", 50_000),
    ("added_annual_usd_per_yr", "$50k a year", 50_000),
    ("quoted_capital_usd", "$150M", 150e6),
    ("quoted_capital_usd", "$1,500M", 1.5e9),
    ("quoted_capital_usd", "USD 150 million", 150e6),
    ("catalyst_usd_per_ft3", "$227 per cubic foot", 227),
    ("nox_lb_per_mmbtu", "0.32 lbs/MMBtu", 0.32),
    ("nox_lb_per_mmbtu", "0.32 #/mmBtu", 0.32),
    ("elevation_ft", "900 feet", 900),
    ("flue_gas_temp_f", "650 \N{DEGREE SIGN}F", 650),
    ("sulfur_pct", "2 wt%", 2),
    ("operating_days", "153 days", 153),
    ("life_years", "20 years", 20),
]
OTHER_UNITS = [
    ("elevation_ft", "900 m", "m"),
    ("capacity_mw", "500 kW", "kW"),
    ("flue_gas_temp_f", "350 \N{DEGREE SIGN}C", "\N{DEGREE SIGN}C"),
    ("nox_lb_per_mmbtu", "0.32 lb/MWh", "lb/MWh"),
    ("nox_lb_per_mmbtu", "0.32 lb/MBtu", "lb/MBtu"),
    ("quoted_capital_usd", "$50,000/yr", "$/yr"),
    ("added_annual_usd_per_yr", "$50,000/month", "$/month"),
    ("operating_days", "153 hours", "hours"),
]
OF_THE_UNIT = ("nox_lb_per_mmbtu", "elevation_ft", "flue_gas_temp_f", "sulfur_pct", "capacity_mw")


@pytest.fixture
def both_ways(tmp_path):
    """The arguments of `run` with a value in the case, and with it in --set."""

    def arguments(key, typed):
        plain, edited = tmp_path / "plain.toml", tmp_path / "edited.toml"
        tables = {"unit": UNIT | {key: typed}} if key in OF_THE_UNIT else {"unit": UNIT, "scenario": {key: typed}}
        plain.write_text(tomli_w.dumps({"unit": UNIT}), encoding="utf-8")
        edited.write_text(tomli_w.dumps(tables), encoding="utf-8")
        return [("run", "-m", "ccm_scr", *rest) for rest in ([edited], [plain, "--set", f"{key}={typed}"])]

    return arguments


@pytest.fixture(autouse=True)
def shared_registry(monkeypatch):
    monkeypatch.setattr("noxcost._cli.options.Registry", _shared_registry)


@pytest.mark.parametrize(("key", "typed", "value"), OWN_UNITS)
def test_a_keys_own_unit_is_read(both_ways, key, typed, value):
    for arguments in both_ways(key, typed):
        result = cli_json(*arguments)
        assert (result["unit"] | result["scenario"])[key] == value


@pytest.mark.parametrize(("key", "typed", "unit"), OTHER_UNITS)
def test_another_unit_is_refused_by_name(both_ways, key, typed, unit):
    for arguments in both_ways(key, typed):
        result = cli(*arguments)
        assert result.exit_code == 2
        assert key in result.stderr and f'is in "{unit}"' in flat(result.stderr)
