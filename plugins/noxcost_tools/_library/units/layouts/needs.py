"""EPA's National Electric Energy Data System."""

import re
from collections.abc import Iterator, Mapping

import polars as pl

from noxcost import Registry
from noxcost_tools._library import controls
from noxcost_tools._library.units.files.headers import EPA_FIELDS, NEEDS
from noxcost_tools._library.units.files.numbers import Measure, joined
from noxcost_tools._library.units.files.sheet import Sheet
from noxcost_tools._library.units.layouts import fuels, ids, newer_columns, own, words
from noxcost_tools._library.units.layouts.campd.unit import CREDIBLE_HEAT_RATE_BTU_PER_KWH
from noxcost_tools._library.units.layouts.common import Units, non_unit_kinds, require_fields, with_text
from noxcost_tools._library.units.layouts.kinds import BOILER, Kinds

# The medians of the boilers that ran in 2017, from EPA's AMPD files: see docs/benchmarks/median_capacity_factors.py.
MEDIAN_CAPACITY_FACTOR_PCT = {"coal": 44.1, "gas": 5.3, "oil": 1.1}
MEDIAN = "_median_capacity_factor_pct"
IS_STEAM = "_is_steam"  # its plant type is Coal Steam or O/G Steam
ESSENTIAL = ("unit_id", "plant_type", "capacity_mw", "fuel", "nox_lb_per_mmbtu", "existing_control")
EXPECTED = {
    "heat_rate_btu_per_kwh": "each fuel's default heat rate is used",
    "firing": "no boiler counts as a fluidized bed",
    "so2_permit": "each coal's default SO2 rate is used",
    "scrubber": "no boiler counts as scrubbed, and the SO2 rate of one that is will be too low",
}
# Fields that are no key of a case, and are dropped once they are read.
SPENT = (
    *("plant_id", "boiler_id", "county", "plant_type", "prime_mover", "firing"),
    *("existing_control", "combustion_controls"),
    *("so2_permit", "scrubber", "sorbent_injection", "planned_retirement", "gas_conversion", "gas_conversion_year"),
)
NO_YEAR = "9999"
ASSUMED = (
    "NEEDS gives net MW and net heat rate, which stand in where a method means gross. The inlet NOx is the Mode 1 "
    "(baseline) rate. For coal, the SO2 permit rate stands in for the fuel's, but only where nothing removes SO2. "
    "NEEDS gives no elevation."
)
RETIRING = "NEEDS has it retiring in {}, but it is costed over the whole life of the control."
BY_GENERATOR = (
    "NEEDS lists a combined cycle by generator, steam turbines included, each with the heat rate of the whole. Its "
    "size and tons are this generator's share, and not those of a combustion turbine."
)
HAS_SNCR = "It has SNCR; tons are counted from the Mode 1 rate, and may include some that the SNCR removes already."


def read(sheet: Sheet, registry: Registry, given: Mapping[str, object], kinds: Kinds) -> Units:
    """Beside the usual columns, the frame has `MEDIAN`, and those that a join with CAMPD reads."""
    require_fields(sheet, ESSENTIAL, "Give the sheet of active units with all its columns.")
    not_units = non_unit_kinds(sheet, "plant_type")
    sheet, cautions = newer_columns.sifted(sheet, registry, kinds)
    frame = own.keyed(sheet, registry, {"so2_permit": Measure("lb/MMBtu", 0, 25)}, trusted=True)
    frame = with_text(frame, (*SPENT, "boiler_type", "so2_lb_per_mmbtu")).with_columns(_fuels=sheet.cells["fuel"])
    frame = frame.pipe(_with_ids).pipe(_with_kinds, registry, kinds)
    frame = frame.pipe(_with_controls, sheet).pipe(_with_firing).pipe(_with_so2)
    retires, converts = _year("planned_retirement"), _year("gas_conversion_year")
    when = pl.coalesce(
        pl.format(" in {}", converts), pl.when(pl.col("gas_conversion").str.contains("(?i)c2g|^y")).then(pl.lit(""))
    )
    conversion = pl.format("NEEDS has it converting to gas{}, but it is costed on coal.", when)
    untyped = pl.lit("PlantType is blank, so it may not be a boiler. Fill it in.")
    frame = frame.with_columns(
        state=words.translated(frame["state"], words.state_code),
        _kind=pl.coalesce(not_units, "_kind"),
        _skip=pl.coalesce("_skip", pl.when(~pl.col(IS_STEAM)).then(_placeholder(sheet, registry))),
        _error=joined(pl.col("_error"), pl.when(pl.col("plant_type").is_null()).then(untyped)),
        _unreadable=joined(pl.col("_unreadable"), *_faults(sheet, registry, given)),
        _warning=joined(
            pl.col("_warning"),
            pl.when(pl.col("fuel").is_in(words.COALS)).then(conversion),
            pl.when(pl.col("plant_type").str.contains("(?i)combined|igcc")).then(pl.lit(BY_GENERATOR)),
            pl.format(RETIRING, retires),
        ),
        _conversion=conversion,
        _retirement_year=retires,
    )
    medians = {fuel: MEDIAN_CAPACITY_FACTOR_PCT[group] for fuel, group in words.FUEL_GROUPS.items()}
    median = pl.when(pl.col("source_type") == BOILER).then(pl.col("fuel").replace_strict(medians, default=None))
    frame = frame.with_columns(median.alias(MEDIAN))
    if kinds.from_epa != (BOILER,) and "prime_mover" not in sheet.header.places:
        column = EPA_FIELDS[NEEDS]["prime_mover"][0]
        cautions.append(f"{sheet.label} has no column {column}, so its engines count as combustion turbines.")
    cautions += [
        f"{sheet.label} has no column {EPA_FIELDS[NEEDS][field][0]}, so {effect}."
        for field, effect in EXPECTED.items()
        if field not in sheet.header.places
    ]
    return Units(frame.drop(SPENT), [ASSUMED], cautions)


def _year(field: str) -> pl.Expr:
    return pl.col(field).str.extract(r"^(\d{4})\b").replace(NO_YEAR, None)


def _with_ids(frame: pl.DataFrame) -> pl.DataFrame:
    """The unique id is the plant, B or G for a boiler or a generator, and the unit. No spreadsheet mangles it."""
    plant, boiler = (pl.col("unit_id").str.extract(r"^(\d+)_[A-Z]_(.+)$", group) for group in (1, 2))
    return frame.with_columns(
        name=joined(pl.col("name"), pl.col("boiler_id").str.strip_suffix(".0")),
        _plant_id=pl.coalesce(plant, words.translated(frame["plant_id"], ids.plant)),
        _plant_name="name",
        _county="county",
        _boiler_id=pl.coalesce(boiler, "boiler_id"),
    )


def _with_kinds(frame: pl.DataFrame, registry: Registry, kinds: Kinds) -> pl.DataFrame:
    """A plant type is a kind of unit, or else a fuel such as Biomass, and then the id tells a boiler."""
    read_fuel, plant_type = fuels.reader(registry, trusted=True), frame["plant_type"]

    def if_steam(text: str) -> str | None:
        is_steam = re.fullmatch(r"(coal|og|oil(and)?gas|oil|gas)steam", re.sub(r"[\W_]", "", text.lower()))
        return BOILER if is_steam else None

    def if_fuel(text: str) -> str | None:
        return BOILER if read_fuel(text).name and not read_fuel(text).unknown else None

    steam = pl.when(plant_type.is_null()).then(pl.lit(BOILER)).otherwise(words.translated(plant_type, if_steam))
    source_type = pl.coalesce(
        "source_type",
        steam,
        words.translated(frame["prime_mover"], kinds.named),
        words.translated(plant_type, kinds.named),
        pl.when(pl.col("unit_id").str.contains(r"^\d+_B_")).then(words.translated(plant_type, if_fuel)),
    )
    # NEEDS files its engines under Combustion Turbine, which matters only once turbines may be among the rows.
    label = pl.coalesce(*(["prime_mover"] if kinds.from_epa != (BOILER,) else []), "plant_type", source_type)
    return frame.with_columns(
        (steam.is_not_null() & (source_type == BOILER)).alias(IS_STEAM),
        source_type=source_type,
        _kind=pl.when(~source_type.is_in(kinds.from_epa).fill_null(False)).then(label),
    )


def _placeholder(sheet: Sheet, registry: Registry) -> pl.Expr:
    """Beyond its steam units, NEEDS has figures that only suit its own model. They are no slips of the user's."""
    unusable = [pl.when(pl.col("nox_lb_per_mmbtu") == 0).then(pl.lit("NEEDS gives it no NOx rate."))]
    if "heat_rate_btu_per_kwh" in sheet.header.places:
        key = registry.unit_keys["heat_rate_btu_per_kwh"][0]
        text = "Its heat rate in NEEDS, {} Btu/kWh, is not credible, so its heat input is unknown."
        # A mill's may leave out the fuel that makes process steam.
        low = pl.when(pl.col("source_type") == BOILER).then(CREDIBLE_HEAT_RATE_BTU_PER_KWH[0]).otherwise(key.low)
        is_outside = ~pl.col(key.name).is_between(low, key.high)
        unusable.append(pl.when(is_outside).then(pl.format(text, pl.lit(sheet.cells[key.name]))))
    return pl.coalesce(unusable)


def _with_controls(frame: pl.DataFrame, sheet: Sheet) -> pl.DataFrame:
    def fault(text: str) -> str | None:
        if controls.read(text).unknown:
            return f'{sheet.header.title("existing_control")} = "{text[:60]}" is not SCR or SNCR. Correct or clear it.'
        return None

    def combustion(text: str) -> str | None:  # in this column, "other" can only be a combustion control
        return controls.combustion(text) or ("other" if text.lower() == "other" else None)

    in_furnace, ammonia = own.controls_of(frame["combustion_controls"], frame["source_type"] == BOILER)
    fitted = words.translated(frame["existing_control"], controls.post_combustion)
    control = pl.coalesce(fitted, words.translated(in_furnace, controls.post_combustion))
    doubt = words.translated(in_furnace, controls.doubt)
    return frame.with_columns(
        _control=control,
        _combustion_controls=words.translated(in_furnace, combustion),
        _unreadable=joined(pl.col("_unreadable"), pl.lit(words.translated(frame["existing_control"], fault))),
        _warning=joined(
            pl.col("_warning"),
            pl.lit(doubt),
            pl.when(fitted.is_null()).then(ammonia),
            pl.lit(words.translated(frame["existing_control"], controls.doubt)),
        ),
        _note=joined(pl.col("_note"), pl.when(control == "sncr").then(pl.lit(HAS_SNCR))),
    )


def _with_firing(frame: pl.DataFrame) -> pl.DataFrame:
    def doubt(firing: str) -> str | None:
        if words.boiler_type(firing) != "other" or re.search("(?i)other|unknown|vertical|turbo|arch", firing):
            return None
        return f"{words.not_known('firing', [firing])} It is costed as no fluidized bed."

    is_open = pl.col("boiler_type").is_null() & (pl.col("source_type") == BOILER)
    return frame.with_columns(
        boiler_type=pl.when(is_open)
        .then(words.translated(frame["firing"], words.boiler_type))
        .otherwise("boiler_type"),
        _warning=joined(pl.col("_warning"), pl.when(is_open).then(words.translated(frame["firing"], doubt))),
    )


def _with_so2(frame: pl.DataFrame) -> pl.DataFrame:
    """A permit limits what leaves the stack, which is the fuel's SO2 only where nothing removes any."""

    def has(field: str) -> pl.Expr:
        return ~pl.col(field).str.contains(r"(?i)^(no?|none|false|0|-+)$")

    removal = pl.coalesce(
        pl.when(has("scrubber")).then("scrubber"),
        pl.when(has("sorbent_injection")).then(pl.lit("Dry Sorbent Injection")),
        pl.when(pl.col("boiler_type") == "fluidized_bed").then(pl.lit("a fluidized bed")),
    )
    is_coal, own_rate = pl.col("fuel").is_in(words.COALS), pl.col("so2_lb_per_mmbtu").cast(pl.Float64)
    permit = pl.when(is_coal & own_rate.is_null()).then(pl.col("so2_permit").cast(pl.Float64))
    is_too_low = permit < words.LEAST_COAL_SO2_LB_PER_MMBTU
    unused = pl.coalesce(
        pl.format("Its permit limits the SO2 left after {}, so is not taken for the coal's.", removal),
        pl.when(is_too_low).then(pl.lit(f"Its permit's SO2 limit {words.TOO_LITTLE_SO2}")),
    )
    return frame.with_columns(
        so2_lb_per_mmbtu=own_rate,
        so2_permit=pl.when(removal.is_null() & ~is_too_low).then(permit),
        _so2_control=removal,
        _is_so2_given=own_rate.is_not_null(),
        _note=joined(pl.col("_note"), pl.when(permit.is_not_null()).then(unused)),
    ).with_columns(so2_lb_per_mmbtu=pl.coalesce("so2_lb_per_mmbtu", "so2_permit"))


def _faults(sheet: Sheet, registry: Registry, given: Mapping[str, object]) -> Iterator[pl.Expr]:
    """What the estimate would refuse, said by EPA's headers and not by our keys."""
    shared, present = registry.basis_model(""), sheet.header.places
    for field in ("fuel", "capacity_mw", "nox_lb_per_mmbtu"):
        alternatives = set(shared.group(field))
        if alternatives.isdisjoint(given) and alternatives & present.keys() == {field}:
            blank = f"{sheet.header.title(field)} is blank. Fill it in."
            yield pl.when(sheet.cells[field].is_null()).then(pl.lit(blank))
    for field in ("capacity_mw", "heat_rate_btu_per_kwh", "nox_lb_per_mmbtu", "so2_permit"):
        if field in present:
            key = shared.inputs["so2_lb_per_mmbtu" if field == "so2_permit" else field]
            fault = pl.concat_str(
                pl.lit(f"{sheet.header.title(field)} = "),
                pl.lit(sheet.cells[field]),
                pl.lit(f" is outside {key.low:,g} to {key.high:,g} {key.unit}. Correct it."),
            )
            yield pl.when(~pl.col(field).is_between(key.low, key.high)).then(fault)
