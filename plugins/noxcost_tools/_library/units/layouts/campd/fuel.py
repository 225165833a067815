"""The fuel that a boiler is costed on: its label, held against its CO2 and its other years."""

from collections.abc import Callable, Sequence

from noxcost_tools._library.units.layouts.campd.history import (
    LB_PER_TON,
    RATE,
    Boiler,
    History,
    Record,
    has_run,
    listed,
)
from noxcost_tools._library.units.layouts.fuels import Fuels, beside
from noxcost_tools._library.units.layouts.fuels import label as fuel_label
from noxcost_tools._library.units.layouts.words import FUEL_GROUPS

# By the carbon F-factors of 40 CFR Part 75, Appendix F.
CO2_LB_PER_MMBTU = {"gas": 119, "oil": 162, "coal": 205}
# Outside these, about a fifth or more of the heat came from another fuel.
CREDIBLE_CO2_LB_PER_MMBTU = {"gas": (0, 140), "oil": (140, 185), "coal": (190, 1000)}


def co2_lb_per_mmbtu(record: Record) -> float | None:
    if not record["co2_tons"] or not record["heat_mmbtu"]:
        return None
    return float(record["co2_tons"] * LB_PER_TON / record["heat_mmbtu"])


def settle(boiler: Boiler, history: History, read: Callable[[str], Fuels]) -> list[Record]:
    """Give the boiler its fuel. Returns those of the years used in which it burned that fuel."""
    last = next((each for each in history.used if has_run(each)), history.sources[0])
    label = last["fuel"] or history.attribute("fuel")
    if not label:
        return history.used
    fuel = read(label)
    boiler.row |= {"fuel": fuel.name, "_skip": fuel.skip, "_unknown_fuel": ", ".join(fuel.unknown)[:100] or None}
    if fuel.name is None:
        return history.used
    co2 = boiler.co2_lb_per_mmbtu = co2_lb_per_mmbtu(last)
    later = next((each for each in history.after(last["year"], "fuel") if each["fuel"]), None)
    now = read(later["fuel"]).main if later else fuel.main
    name = boiler.row["fuel"] = _chosen(fuel.main, now, co2)

    if len(fuel.main) > 1:  # CAMPD lists two primary fuels for the year in which they changed
        shown = f", with {co2:.0f} lb of CO2 per MMBtu" if co2 else ""
        boiler.doubt(
            "several_fuels",
            f"It had several primary fuels in {last['year']} ({label}){shown}. It is costed on {fuel_label(name)}, but "
            "its NOx "
            "rate may be a mix of theirs.",
            RATE,
        )
    elif fuel.note:
        boiler.notes.append(fuel.note)
    if later and name not in fuel.main:
        boiler.notes.append(
            f"It is costed on {fuel_label(name)}, its fuel in {later['year']}: its CO2 shows that it burned that in "
            f"{last['year']} "
            f"too, though labeled {label}."
        )
    elif later and now != fuel.main and now != (name,):
        boiler.doubt(
            "conversion",
            f"It is costed on {fuel_label(name)}, as in {last['year']}, but its fuel in {later['year']} is "
            f"{later['fuel']}. After "
            "a conversion, neither this NOx rate nor these costs apply.",
            RATE,
        )
    listing = boiler.facility
    if listing and listing["year"] == last["year"] and listing["fuel"] and name not in read(listing["fuel"]).main:
        boiler.doubt(
            "fuel_disputed",
            f"It is costed on {fuel_label(name)}, but the facility file gives its fuel in {last['year']} as "
            f"{listing['fuel']}.",
        )
    if fuel.warning:
        boiler.doubt("other_fuel", fuel.warning)
    secondary = last["secondary_fuel"] if "secondary_fuel" in last["fields"] else history.attribute("secondary_fuel")
    others = read(secondary) if secondary else Fuels()
    boiler.row["other_fuels"] = beside(name, (*fuel.listed, *others.listed))
    if others.unnamed:
        boiler.notes.append(f"Its secondary fuel is listed as {secondary[:100]}.")

    kept = [each for each in history.used if not each["fuel"] or read(each["fuel"]).main == fuel.main]
    if dropped := [each for each in history.used if each not in kept]:
        boiler.notes.append(
            f"Its fuel changed, so only its emissions on {label} ({_years(kept)}) are used, and not those on "
            f"{dropped[0]['fuel']} ({_years(dropped)})."
        )
    # A conversion may show in a later year's CO2 before it does in the label.
    unchanged = [each for each in history.after(history.year, "co2_tons") if each["fuel"] in (None, label)]
    if name in FUEL_GROUPS:
        _warn_of_co2(boiler, name, [*kept, *unchanged])
    return kept


def _years(records: Sequence[Record]) -> str:
    return listed([each["year"] for each in records])


def _fits(fuel: str, co2: float) -> bool:
    low, high = CREDIBLE_CO2_LB_PER_MMBTU[FUEL_GROUPS[fuel]]
    return low <= co2 <= high


def _chosen(labeled: Sequence[str], now: Sequence[str], co2: float | None) -> str:
    """Its fuel of today, if the label or the CO2 bears that out. Otherwise the labeled fuel nearest to its CO2."""
    if len(now) == 1 and now[0] in labeled:
        return now[0]
    if co2 and labeled[0] in FUEL_GROUPS:  # other fuels have no usual CO2
        if len(now) == 1 and now[0] in FUEL_GROUPS and _fits(now[0], co2) and not _fits(labeled[0], co2):
            return now[0]
        return min(labeled, key=lambda fuel: abs(CO2_LB_PER_MMBTU[FUEL_GROUPS[fuel]] - co2))
    return labeled[0]


def _warn_of_co2(boiler: Boiler, fuel: str, records: Sequence[Record]) -> None:
    for record in records:
        if (co2 := co2_lb_per_mmbtu(record)) and not _fits(fuel, co2):
            usual = ", ".join(f"{group} {rate}" for group, rate in CO2_LB_PER_MMBTU.items())
            boiler.doubt(
                "fuel_disputed",
                f"It is costed on {fuel_label(fuel)}, but its CO2 in {record['year']} was {co2:.0f} lb/MMBtu "
                f"({usual}), so much "
                "or all of its heat came from another fuel.",
                RATE,
            )
            return
