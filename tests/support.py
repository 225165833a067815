"""What several test files share."""

import json
from pathlib import Path

from click.testing import CliRunner

from noxcost import Methodology
from noxcost._cli.main import main

ROOT = Path(__file__).parent.parent
COAL = ROOT / "docs" / "examples" / "coal_812mw.toml"
GAS = ROOT / "docs" / "examples" / "gas_338mw.toml"
INDUSTRIAL = ROOT / "docs" / "examples" / "industrial_boiler.toml"

COAL_METHODS = ("ccm_sncr", "ipm_sncr_2010", "ipm_sncr_2017", "ccm_scr")
GAS_METHODS = ("ccm_sncr", "epri_sncr_trim", "ccm_scr", "epri_gasoil_scr")
BUILT_IN = tuple(dict.fromkeys(COAL_METHODS + GAS_METHODS))
ON_REQUEST = tuple(
    f"cmdb_{service}_{control}" for service in ("utility", "industrial") for control in ("combustion", "sncr", "scr")
)
UNIT = {"fuel": "bituminous", "capacity_mw": 400, "nox_lb_per_mmbtu": 0.25, "capacity_factor_pct": 50}


def cli(*args):
    """Run the command line in this process. Anything that would be a traceback fails the test."""
    return CliRunner().invoke(main, [str(arg) for arg in args], catch_exceptions=False, env={"COLUMNS": "80"})


def cli_json(*args):
    result = cli(*args, "--format", "json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def flat(text):
    """The text without its line wrapping."""
    return " ".join(text.split())


def with_value(function, **inputs):
    """A methodology whose capital is the function's value."""
    method = Methodology(id="probe", technology="sncr", dollar_year=2016, document="A test")
    for name, options in inputs.items():
        method.input(name, source="test", **options)
    function.__name__ = "probe_usd"
    method.equation(unit="$", source="test", category="equipment")(function)
    return method
