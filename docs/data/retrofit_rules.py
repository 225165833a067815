"""The rules that turn EIA's devices into retrofit projects. None of them looks at an estimate."""

from collections import defaultdict

from sieve import Sieve

from noxcost_tools._library.evidence.tables import Project, fuel_group
from noxcost_tools._library.evidence.votes import Votes

NEVER_IN_SERVICE = ("CN", "CO", "PL")  # cancelled, under construction, planned
FIRST_YEAR = 1995  # of the cost index


def clean(devices):
    """The projects, and the count of rows that each rule took away."""
    sieve = Sieve("SCR and SNCR rows", devices)
    sieve.drop("Linked to no boiler", lambda device: not device.boilers)
    sieve.drop("Turbines and heat recovery steam generators", _is_on_turbine)
    sieve.drop("Other fuels, or none given", lambda device: not all(boiler.fuel for boiler in device.boilers))
    sieve.drop("Never in service", lambda device: device.status in NEVER_IN_SERVICE)
    sieve.drop("Cost blank or zero", lambda device: device.cost_usd <= 0)
    sieve.drop(f"Before {FIRST_YEAR}, or no year", lambda device: device.year < FIRST_YEAR)
    sieve.drop("Not three years younger than its boiler", lambda device: not _is_retrofit(device))
    sieve.drop("25 MW or less, or no size", lambda device: min(each.capacity_mw for each in device.boilers) <= 25)
    sieve.drop("NEEDS has the other technology in that year", _is_mislabelled)
    sieve.replace("Joined to a device of the same kind, boiler and year", _joined(sieve.rows))
    medians = _medians_usd_per_kw(sieve.rows)
    sieve.drop(
        "Over 10 times, or under a tenth of, the median $/kW",
        lambda device: not 0.1 <= device.usd_per_kw / medians[_kind(device)] <= 10,
    )
    sieve.drop("Cost also given to a control that is not for NOx", lambda device: device.cost_is_shared)
    remaining = sieve.rows
    sieve.drop("Cost repeated on unlike units", lambda device: any(_is_copied(device, other) for other in remaining))
    return sorted(map(_project, sieve.rows)), sieve.counts


def _is_on_turbine(device):
    """A few coal boilers are flagged as heat recovery steam generators by mistake."""
    return any(each.is_hrsg and not (each.fuel and fuel_group(each.fuel) == "coal") for each in device.boilers)


def _is_retrofit(device):
    return all(boiler.year and device.year - boiler.year >= 3 for boiler in device.boilers)


def _is_mislabelled(device):
    other = "sncr" if device.technology == "scr" else "scr"
    return any(boiler.needs_control == (other, device.year) for boiler in device.boilers)


def _joined(devices):
    """Two reactors on one boiler are one project."""
    groups = defaultdict(list)
    for device in devices:
        groups[device.plant_id, device.technology, device.year, frozenset(device.boilers)].append(device)
    return [
        group[0]._replace(
            cost_usd=sum(each.cost_usd for each in group), cost_is_shared=any(each.cost_is_shared for each in group)
        )
        for group in groups.values()
    ]


def _kind(device):
    return device.technology, fuel_group(device.boilers[0].fuel)


def _medians_usd_per_kw(devices):
    figures = defaultdict(list)
    for device in devices:
        figures[_kind(device)].append((device.plant_id, device.usd_per_kw))
    return {kind: Votes(each).percentile(50) for kind, each in figures.items()}


def _is_copied(device, other):
    if (device.plant_id, device.technology, device.cost_usd) != (other.plant_id, other.technology, other.cost_usd):
        return False
    smaller_mw, larger_mw = sorted((device.capacity_mw, other.capacity_mw))
    return larger_mw > 1.5 * smaller_mw or abs(device.year - other.year) >= 5


def _project(device):
    boiler = device.boilers[0]
    return Project(
        plant_id=device.plant_id,
        plant=device.plant,
        unit=" and ".join(each.id for each in device.boilers),
        state=boiler.state,
        technology=device.technology,
        fuel=boiler.fuel,
        boiler_type=boiler.boiler_type,
        year=device.year,
        capacity_mw=round(device.capacity_mw, 1),
        heat_rate_btu_per_kwh=round(boiler.heat_rate_btu_per_kwh),
        cost_usd=device.cost_usd,
    )
