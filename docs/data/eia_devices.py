"""Each SCR and SNCR in Form EIA-860, with what the other files say of its boilers."""

from collections import defaultdict
from typing import NamedTuple

from agency_files import number

TECHNOLOGIES = {"SR": "scr", "SN": "sncr"}
RANKS = {"BIT": "bituminous", "SUB": "subbituminous", "LIG": "lignite"}
REFINED_COAL = "RC"  # of any rank
OIL_AND_GAS = {"NG": "natural_gas", "DFO": "distillate_oil", "RFO": "residual_oil"}
FIRING = {"TF": "tangential", "WF": "wall", "CY": "cyclone", "CB": "cell", "SS": "stoker", "FB": "fluidized_bed"}
TURBINES = ("CA", "CS", "CT", "GT")  # prime movers, with the steam part of a combined cycle
COST = "Total Cost (Thousand Dollars)"


class Sheets(NamedTuple):
    """The rows of each file, under the agency's own headers."""

    equipment: list
    boiler_nox: list
    boiler_generator: list
    boilers: list
    multifuel: list
    crosswalk: list
    needs: list


class Boiler(NamedTuple):
    """A figure that is not known is 0."""

    id: str
    state: str
    year: int
    fuel: str  # empty for other fuels
    boiler_type: str
    is_hrsg: bool
    capacity_mw: float
    heat_rate_btu_per_kwh: float
    needs_control: tuple  # the technology and year that NEEDS gives


class Device(NamedTuple):
    plant_id: int
    plant: str
    technology: str
    status: str
    year: int
    cost_usd: int
    boilers: tuple
    cost_is_shared: bool  # the plant gives the same cost and year for a control that is not for NOx

    @property
    def capacity_mw(self):
        return sum(boiler.capacity_mw for boiler in self.boilers)

    @property
    def usd_per_kw(self):
        return self.cost_usd / self.capacity_mw / 1000


def devices(sheets):
    plants = Plants(sheets)
    served = _grouped(sheets.boiler_nox, "NOx Control ID", "Boiler ID")
    other_costs = {_outlay(row) for row in sheets.equipment if row["Equipment Type"] not in TECHNOLOGIES}
    for row in sheets.equipment:
        if row["Equipment Type"] in TECHNOLOGIES:
            plant, year, cost_usd = _outlay(row)
            control_id = row["NOx Control ID"] or row["Mercury Control ID"]  # an SCR also helps to remove mercury
            ids = [each for each in served[plant, control_id] if (plant, each) in plants.boilers]
            yield Device(
                plant_id=int(plant),
                plant=row["Plant Name"],
                technology=TECHNOLOGIES[row["Equipment Type"]],
                status=row["Status"],
                year=year,
                cost_usd=cost_usd,
                boilers=tuple(plants.boiler(plant, each, year) for each in ids),
                cost_is_shared=(plant, year, cost_usd) in other_costs,
            )


class Plants:
    """Boilers and generators, each by plant code and id."""

    def __init__(self, sheets):
        self.boilers = {(row["Plant Code"], row["Boiler ID"]): row for row in sheets.boilers}
        self.generators_of = _grouped(sheets.boiler_generator, "Boiler ID", "Generator ID")
        self.boilers_of = _grouped(sheets.boiler_generator, "Generator ID", "Boiler ID")
        self.needs = {row["UniqueID_Final"]: row for row in sheets.needs}
        self.generator_fuel, self.prime_mover, self.nameplate_mw = {}, {}, {}
        for row in sheets.crosswalk:
            generator = row["EIA_PLANT_ID"], row["EIA_GENERATOR_ID"]
            self.prime_mover[generator] = row["EIA_UNIT_TYPE"]
            self.generator_fuel[generator] = row["EIA_FUEL_TYPE"]
            self.nameplate_mw[generator] = number(row["EIA_NAMEPLATE_CAPACITY"])
        for row in sheets.multifuel:
            self.nameplate_mw[row["Plant Code"], row["Generator ID"]] = number(row["Nameplate Capacity (MW)"])

    def boiler(self, plant, boiler_id, year):
        """The boiler as it stood in the year of its retrofit."""
        row, needs = self.boilers[plant, boiler_id], self.needs.get(f"{plant}_B_{boiler_id}", {})
        generators = [(plant, each) for each in self.generators_of[plant, boiler_id]]
        feeders = [self._boilers_feeding(each, year) for each in generators]
        shares_mw = [self.nameplate_mw.get(each, 0) / count for each, count in zip(generators, feeders, strict=True)]
        # Where several boilers feed several generators, the nameplates do not say how big each boiler is.
        is_rated = shares_mw and all(shares_mw) and (len(generators) == 1 or max(feeders) == 1)
        # EIA dates a few new boilers from the plant's first unit.
        needs_year = number(needs.get("On Line Year", ""))
        built = max(number(row["Inservice Year"]), needs_year if needs_year <= year else 0)
        control = needs.get("NOx Post-Comb Control", "")
        return Boiler(
            id=boiler_id,
            state=row["State"],
            year=int(built),
            fuel=_fuel(row, [self.generator_fuel.get(each) for each in generators], needs.get("Modeled Fuels", "")),
            boiler_type=FIRING.get(row["Firing Type 1"], "other"),
            is_hrsg=row["HRSG"] == "Y" or any(self.prime_mover.get(each) in TURBINES for each in generators),
            capacity_mw=sum(shares_mw) if is_rated else number(needs.get("Capacity (MW)", "")),
            heat_rate_btu_per_kwh=number(needs.get("Heat Rate (Btu/kWh)", "")),
            needs_control=(control.lower(), number(needs.get(f"{control}_Online_Year", ""))),
        )

    def _boilers_feeding(self, generator, year):
        """A boiler and the one that replaced it are both listed, but never ran together."""
        rows = [self.boilers.get((generator[0], each)) for each in self.boilers_of[generator]]
        lives = [(number(row["Inservice Year"]), number(row["Retirement Year"]) or year) for row in rows if row]
        return max(1, sum(first <= year <= last for first, last in lives))


def _fuel(boiler, generator_fuels, modeled_fuels):
    """EIA gives today's fuel. A boiler that has since turned from coal to gas got its control while it burned coal."""
    codes = [boiler[f"Primary Fuel {n}"] for n in range(1, 5)] + generator_fuels
    main = next((code for code in codes if code), "")
    if main in RANKS:
        return RANKS[main]
    if main != REFINED_COAL and main not in OIL_AND_GAS:
        return ""
    ranks = [RANKS[code] for code in codes if code in RANKS]
    ranks += [name for name in modeled_fuels.lower().split(", ") if name in RANKS.values()]
    if ranks:
        return ranks[0]
    if REFINED_COAL in codes or number(boiler["Firing Rate Using Coal (0.1 Tons per Hour)"]):
        return "coal"
    return OIL_AND_GAS[main]


def _outlay(row):
    return row["Plant Code"], int(number(row["Inservice Year"])), round(1000 * number(row[COST]))


def _grouped(rows, key, member):
    groups = defaultdict(list)
    for row in rows:
        if row[key] and row[member] not in groups[row["Plant Code"], row[key]]:
            groups[row["Plant Code"], row[key]].append(row[member])
    return groups
