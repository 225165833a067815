"""What the web page's tests share."""

import contextlib
import html
import io
import re
import subprocess
import sys
import tomllib
import zipfile

from support import ROOT, UNIT

EXAMPLES = ROOT / "docs" / "examples"
CAMPD = [EXAMPLES / f"ridge_{kind}.csv" for kind in ("emissions", "facility")]
FIGURE = re.compile(r'data-estimate="([^"]*)" data-figure="([^"]*)">([^<]*)<')
STUDY = {
    "plant": {"name": "Ridge Station"},
    "unit": [
        {"name": "1", "fuel": "PRB", "capacity_mw": 530, "nox_lb_per_mmbtu": 0.35, "capacity_factor_pct": 62},
        {"name": "2", **UNIT, "retirement_year": 2040, "existing_controls": ["Low NOx burners"]},
    ],
    "scenario": {"dollar_year": 2023, "start_year": 2028},
    "option": [
        {"name": "SNCR", "methodology": "ccm_sncr", "removal_pct": 20, "nsr": 1.1, "notes": ["Slip may rise."]},
        {"name": "SCR", "units": ["1"], "methodology": "ccm_scr", "quoted_capital_usd": 150e6},
        {"name": "SCR", "units": ["2"], "methodology": "ccm_scr"},
        {
            "name": "Burners and SCR",
            "steps": [
                {"methodology": "cmdb_utility_combustion", "removal_pct": 30},
                {"methodology": "ccm_scr", "nox_out_lb_per_mmbtu": 0.05},
            ],
            "added": [{"label": "Ammonia unloading", "capital_usd": 3e6, "shared": True}],
        },
        {"name": "Reburn", "infeasible": "No gas line."},
    ],
}
PLUGIN = '''
from noxcost import Methodology, hookimpl

method = Methodology(id="acme_wash", technology="scrubbing", dollar_year=2020, document="Acme", title="Acme's wash")
method.input("towers", "Wash towers", integer=True, low=1, high=6, default=2, source="page 7")
method.input("stack_height_ft", "Stack height", unit="ft", table="unit", default=100, source="page 7")
method.default("removal_pct", 40, source="page 1")
method.default("life_years", 15, source="page 1")


@method.equation(unit="$", source="page 2", category="equipment")
def towers_usd(towers, stack_height_ft):
    """Towers, installed."""
    return 10_000 * stack_height_ft * towers


@hookimpl
def noxcost_register_methodologies(register):
    register(method)
'''


@contextlib.contextmanager
def serving(*arguments, port=0, before=()):
    """Run `noxcost serve` as a user does, and give its address. `before` are options of noxcost itself."""
    command = [sys.executable, "-m", "noxcost", *before, "serve", *arguments, "--no-browser", "--port", port]
    with subprocess.Popen(list(map(str, command)), stdout=subprocess.PIPE, text=True) as process:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())[0]
        finally:
            process.terminate()


def upload(client, name, content):
    return client.post("/open/file", data={"file": (io.BytesIO(content), name)})


def opened(client, path):
    """The draft of a file."""
    response = upload(client, path.name, path.read_bytes())
    assert response.status_code == 200, response.json
    return response.json["draft"]


def answer(client, draft):
    response = client.post("/answer", json={"draft": draft})
    assert response.status_code == 200, response.json
    return response.json


def edited(client, draft, action, value=""):
    return client.post("/form", json={"draft": draft, "action": action, "value": value}).json["draft"]


def form_of(client, draft):
    return client.post("/form", json={"draft": draft}).json["form"]


def names_in(form):
    return re.findall(r' name="([^"]*)"', form)


def saved(client, draft):
    """The study or the case that the page downloads."""
    response = client.post("/download/toml", json={"draft": draft})
    assert response.status_code == 200, response.json
    return tomllib.loads(response.text)


def downloaded(client, draft, path):
    response = client.post(f"/download/{path.suffix[1:]}", json={"draft": draft})
    assert response.status_code == 200, response.json
    path.write_bytes(response.data)
    return path


def draft_of(scenario=None, **unit):
    return {"units": [UNIT | unit], "scenario": scenario or {}}


def text_of(markup):
    return html.unescape(" ".join(re.sub("<[^>]*>", " ", markup).split()))


def members(path):
    """Those of a Word or Excel file, but for the one with its date."""
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name != "docProps/core.xml"}
