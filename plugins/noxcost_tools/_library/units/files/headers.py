"""Which layout a row of headers belongs to, and where its fields stand."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from noxcost import InputError, Registry
from noxcost.toolkit import NEWER_KEYS, Problem
from noxcost_tools._library.units.files.other_sources import refuse_other_source

OWN, NEEDS, CAMPD = "own", "NEEDS", "CAMPD"
LABELS = ("unit_id", "name", "state", "existing_control")
SEARCHED_ROWS = 100
UNRECOGNISED = Problem(
    f"no row among its first {SEARCHED_ROWS} has headers that noxcost knows.",
    advice="Give NEEDS, a CAMPD or AMPD export, or a table with the case file's keys as columns "
    "(`noxcost init -o fleet.csv` writes one).",
    code="unrecognised_table",
)

# A field, EPA's header for it, and the pattern of that header's squeezed spellings in other editions.
EPA_FIELDS = {
    NEEDS: {
        "unit_id": ("UniqueID_Final", "(needs)?uniqueid(final)?"),
        "name": ("Plant Name", "plantname"),
        "plant_id": ("ORIS Plant Code", "oris(plant)?code"),
        "boiler_id": ("Unit ID", "unitid"),
        "state": ("State Name", "state(name)?"),
        "county": ("County", "county(name)?"),
        "plant_type": ("PlantType", "planttype"),
        "prime_mover": ("Combustion Turbine/IC Engine", "combustionturbine(per)?icengine"),
        "capacity_mw": ("Capacity (MW)", "(net|summer|dependable)*capacity(mw)?"),
        "heat_rate_btu_per_kwh": ("Heat Rate (Btu/kWh)", "(net)?heatrate(btu(per)?kwh)?"),
        "firing": ("Firing", "firing(type)?"),
        "fuel": ("Modeled Fuels", "modell?edfuels?"),
        "existing_control": ("NOx Post-Comb Control", "(noxpostcomb(ustion)?|postcomb(ustion)?nox)controls?"),
        "combustion_controls": ("NOx Comb Control", "noxcomb(ustion)?controls?"),
        "scrubber": ("Wet/DryScrubber", "wet(per)?dryscrubber"),
        "sorbent_injection": ("DSI Unit", "dsiunit"),
        "gas_conversion": ("C2G", "c2g"),
        "gas_conversion_year": ("C2G Online Year", "c2gonlineyear"),
        "so2_permit": ("SO2 Permit Rate", "so2permitrate(lbs?(per)?mmbtu)?"),
        "nox_lb_per_mmbtu": (
            "Mode 1 NOx Rate",
            "(m(ode)?1(nox)?(rate)?|noxm(ode)?1(rate)?|(mode1)?uncontrolled(nox)?base(nox)?rate)(lbs?(per)?mmbtu)?",
        ),
        "planned_retirement": ("Retirement Year", "retirementyear"),  # a note; not our enforceable date
    },
    CAMPD: {
        "state": ("State", "state(code)?"),
        "name": ("Facility Name", "facilityname"),
        "county": ("County", "county(name)?"),
        "facility_id": ("Facility ID", "facilityid(orispl)?|orispl(code)?|oriscode"),
        "boiler_id": ("Unit ID", "unitid"),
        "year": ("Year", "(op)?year"),
        "period": ("Month", "(op)?(month|quarter|date|hour)"),
        "hours": ("Sum of the Operating Time", "(sumofthe)?operatingtime|sumoptime"),
        "months": ("# of Months Reported", "(number|no|x)?ofmonthsreported|nummonthsreported"),
        "gross_mwh": ("Gross Load (MWh)", "grossload(mwh)?|gload(mwh)?"),
        "steam_klb": ("Steam Load (1000 lb)", "steamload(1000lbs?)?|sload(1000lbs?)?"),
        "so2_tons": ("SO2 Mass (short tons)", "so2mass|so2(mass)?(short)?tons"),
        "co2_tons": ("CO2 Mass (short tons)", "co2mass|co2(mass)?(short)?tons"),
        "nox_tons": ("NOx Mass (short tons)", "noxmass|nox(mass)?(short)?tons"),
        "heat_mmbtu": ("Heat Input (mmBtu)", "heatinput(mmbtu)?"),
        "fuel": ("Primary Fuel Type", "primaryfuel(type|info)?|fueltypeprimary"),
        "secondary_fuel": ("Secondary Fuel Type", "secondaryfuel(type|info)?|fueltypesecondary"),
        "unit_type": ("Unit Type", "unittype(info)?"),
        "so2_controls": ("SO2 Controls", "so2control(s|info)?"),
        "nox_controls": ("NOx Controls", "noxcontrol(s|info)?"),
        "stacks": ("Associated Stacks", "assoc(iated)?stacks"),
        "programs": ("Program Code", "(program|prg)(s|code(info)?)"),
        "first_operated": ("Commercial Operation Date", "commercialoperationdate|comropdate"),
        "category": ("Source Category", "sourcecat(egory)?"),
        "operating_status": ("Operating Status", "op(erating)?status"),
        "max_mmbtu_per_hr": ("Max Hourly HI Rate", "maxhourlyhirate(mmbtu(per)?hr)?"),
        "generators": (
            "Associated Generators & Nameplate Capacity",
            "associatedgenerators(and)?nameplatecapacity(mwe)?",
        ),
    },
}
_FEWEST_FIELDS = {OWN: 2, NEEDS: 4, CAMPD: 4}
_INSTEAD_OF_RATE = ("baseline_tons_per_yr", *(key for key, older in NEWER_KEYS.items() if "nox_lb_per_mmbtu" in older))
# A table with one of these fields is of that layout, whatever columns it has taken from other sources.
_TELLING_FIELDS = {
    OWN: ("fuel", "capacity_mw", "nox_lb_per_mmbtu", *_INSTEAD_OF_RATE),
    NEEDS: ("plant_type", "nox_lb_per_mmbtu"),
    CAMPD: ("heat_mmbtu", "max_mmbtu_per_hr", "generators"),
}
API_RECORD_KEY = "unit_id"


class UnrecognisedError(InputError):
    """The file has no headers that we know."""


class Header(NamedTuple):
    layout: str
    row: int  # from 0; -1 if the table has no header
    titles: Sequence[str]
    places: Mapping[str, list[int]]  # a field: the columns that claim it

    def columns(self) -> dict[str, int]:
        """Each field's one column."""
        twice = [
            f"columns {' and '.join(f'{i + 1} ({self.titles[i]})' for i in places[:5])} both give {field}. Keep one."
            for field, places in self.places.items()
            if len(places) > 1 and (self.layout == OWN or field not in ("period", "state", "county"))
        ]
        if twice:
            raise InputError(*twice)
        return {field: places[0] for field, places in self.places.items()}

    def title(self, field: str) -> str:
        return self.titles[self.places[field][0]]


def squeezed(title: str) -> str:
    """`Heat Rate (Btu/kWh)` and `heat_rate_btu_per_kwh` come out the same."""
    text = unicodedata.normalize("NFKC", title[:200]).lower()
    return re.sub(r"[\W_]", "", text.replace("/", "per").replace("%", "pct").replace("$", "usd"))


def _without_record_key(header: Header) -> Header:
    """CAMPD's API gives a key of its database, `unit_id`, beside the Unit ID by which a plant knows the unit."""
    others = [place for place in header.places.get("boiler_id", ()) if header.titles[place].lower() != API_RECORD_KEY]
    return header._replace(places={**header.places, "boiler_id": others}) if others else header


class Recogniser:
    """Knows EPA's headers, and the keys of what is installed."""

    def __init__(self, registry: Registry) -> None:
        scenario = list(registry.scenario_keys())
        self.keys = [*LABELS, *registry.unit_keys, *scenario]
        self._scopes = registry.scopes
        scoped = [f"{scope}.{key}" for scope in registry.scopes for key in scenario]
        self._own = {squeezed(f"scenario.{key}"): key for key in (*scoped, *scenario)}
        self._own |= {squeezed(f"unit.{key}"): key for key in ("name", *registry.unit_keys)}
        self._own |= {squeezed(key): key for key in (*scoped, *self.keys)}
        self._epa = {
            layout: re.compile("|".join(f"(?P<{field}>{pattern})" for field, (_, pattern) in fields.items()))
            for layout, fields in EPA_FIELDS.items()
        }

    def own_key(self, title: str) -> str | None:
        return self._own.get(squeezed(title))

    def similar_keys(self, title: str) -> list[str]:
        """The keys that a header may be, but for a missing unit or a slip of the pen. Each has every word of it."""

        def is_alike(word: str, other: str) -> bool:  # a short word may be a unit, in which every letter counts
            return word == other or (len(word) > 4 and difflib.SequenceMatcher(None, word, other).ratio() >= 0.8)

        scope, _, rest = title[:200].partition(".")
        if rest and scope.lower() in self._scopes:
            return [f"{scope.lower()}.{key}" for key in self.similar_keys(rest)]
        spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", title[:200]).replace("/", " per ").replace("%", " pct ")
        words = re.findall(r"[a-z0-9]+", spaced.replace("$", " usd ").lower())
        return [
            key
            for key in dict.fromkeys(self.keys)
            if words
            and is_alike(words[0], (own := key.split("_"))[0])
            and all(any(is_alike(word, other) for other in own) for word in words)
        ]

    def find(self, rows: Sequence[Sequence[object]]) -> Header | None:
        """The row that names the most fields of one layout. Raises if the rows are of a source that we do not read."""
        found = [header for index, row in enumerate(rows) for header in self._readings(index, row)]
        best = max(found, key=lambda header: len(header.places), default=None)
        if not best or best.places.keys().isdisjoint(_TELLING_FIELDS[best.layout]):
            refuse_other_source({squeezed(str(cell)) for cell in row} for row in rows)
        if best and best.layout == CAMPD:
            if "period" in best.places and not best.places.keys().isdisjoint(("heat_mmbtu", "nox_tons", "gross_mwh")):
                finest = best.titles[best.places["period"][-1]]
                raise InputError(
                    f"it has a row for each {finest}: it is hourly, daily, monthly or quarterly, and costs need whole "
                    "years. In CAMPD, export annual emissions."
                )
            return _without_record_key(best)
        if best and best.layout == NEEDS:  # analysts add columns of their own, such as a capacity factor
            places = {field: list(columns) for field, columns in best.places.items()}
            taken = {place for columns in places.values() for place in columns}
            for place, title in enumerate(best.titles):
                if place not in taken and (key := self.own_key(title)) and key not in LABELS:
                    places.setdefault(key, []).append(place)
            return best._replace(places=places)
        return best

    def _readings(self, index: int, row: Sequence[object]) -> Iterable[Header]:
        titles = [" ".join(str(cell).split()) for cell in row]
        words = [(place, squeezed(title)) for place, title in enumerate(titles) if title]
        readings: dict[str, dict[str, list[int]]] = {layout: {} for layout in _FEWEST_FIELDS}
        for place, word in words:
            if word in self._own:
                readings[OWN].setdefault(self._own[word], []).append(place)
            for layout, pattern in self._epa.items():
                if match := pattern.fullmatch(word):
                    readings[layout].setdefault(str(match.lastgroup), []).append(place)
        # A table of our own keys may carry many of EPA's columns along.
        is_own = {"fuel", "nox_lb_per_mmbtu"} <= readings[OWN].keys()
        may_be_own = not readings[OWN].keys().isdisjoint(_INSTEAD_OF_RATE)
        for layout, places in readings.items():
            gives_way = is_own or (may_be_own and places.keys().isdisjoint(_TELLING_FIELDS[layout]))
            if len(places) >= _FEWEST_FIELDS[layout] and (layout == OWN or not gives_way):
                yield Header(layout, index, titles, places)
