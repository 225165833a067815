import importlib
from types import SimpleNamespace

import pytest

from noxcost import Methodology
from noxcost_tools._library.evidence import tables
from support import ROOT


@pytest.fixture
def script(monkeypatch):
    """The modules of the script that builds the tables."""
    monkeypatch.syspath_prepend(ROOT / "docs" / "data")
    names = ("build_evidence", "eia_devices", "rate_rules", "retrofit_rules")
    return SimpleNamespace(**{name: importlib.import_module(name) for name in names})


@pytest.fixture
def flat_rate():
    """A third party's method: $100/kW in 2016 dollars, times the retrofit factor."""
    method = Methodology(id="flat_rate", technology="scr", dollar_year=2016, document="Rule of thumb", title="Flat SCR")

    @method.equation(unit="$", source="page 1", category="whole_plant")
    def plant_usd(capacity_mw: float, retrofit_factor: float) -> float:
        """Plant."""
        return 100_000 * capacity_mw * retrofit_factor

    return method


@pytest.fixture
def made_up_record(monkeypatch):
    """Plants 1 to 10 built 400 MW of SCR in 2016, at 0.2, 0.4 ... 2.0 times `flat_rate`.

    Plants 11 to 20 did so in 2005, at 0.15, 0.25 ... 1.05 times. CEPCI was 541.7 in 2016 and 468.2 in 2005.
    """

    def project(plant, year, cost_usd):
        return tables.Project(plant, f"Plant {plant}", "1", "KS", "scr", "lignite", "wall", year, 400, 0, cost_usd)

    recent = [project(n, 2016, 8_000_000 * n) for n in range(1, 11)]
    earlier = [project(10 + n, 2005, 40e6 * (0.05 + n / 10) * 468.2 / 541.7) for n in range(1, 11)]
    monkeypatch.setattr(tables, "retrofits", lambda: tables.Edition(2023, "Made up", (*recent, *earlier)))
