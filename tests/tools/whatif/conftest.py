import itertools

import pytest

import noxcost
from noxcost.toolkit import override
from support import COAL


@pytest.fixture(scope="session")
def coal():
    return noxcost.load_case(COAL)


@pytest.fixture(scope="session")
def run():
    """What `run CASE -m ID --set KEY=VALUE ...` gives."""

    def result(case, methodology, settings=None, metric="cost_usd_per_ton"):
        changed = override(case, settings or {})
        return noxcost.estimate(methodology, changed.unit, changed.scenario).summary[metric]

    return result


@pytest.fixture
def case_with(tmp_path):
    """A copy of a case file, with more text at its end."""
    numbers = itertools.count()

    def path(text, base=COAL):
        file = tmp_path / f"case{next(numbers)}.toml"
        file.write_text(f"{base.read_text(encoding='utf-8')}\n{text}\n", encoding="utf-8")
        return file

    return path


@pytest.fixture(scope="session")
def toy():
    """A methodology that no registry holds, whose capital is $1,000 times a function of `knob`."""

    def method(shape, name="toy", dollar_year=2020, accuracy_pct=None, **knob):
        made = noxcost.Methodology(
            id=name,
            technology="sncr",
            dollar_year=dollar_year,
            accuracy_pct=accuracy_pct,
            document=noxcost.Document(title="Made-up figures"),
        )
        made.input("knob", **{"low": 0, "high": 100, "default": 10, "source": "page 1"} | knob)

        @made.equation(unit="$", source="page 1", category="equipment")
        def equipment_usd(knob: float) -> float:
            """Equipment."""
            return 1000 * shape(knob)

        return made

    return method
