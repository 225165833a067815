"""The kinds of unit and the fuels for which no published cost curve is built in. A user's own figures cost them."""

from noxcost import Fuel, Register, SourceType, hookimpl

SOLID = ("bituminous", "subbituminous", "lignite", "natural_gas")

# fmt: off
SOURCE_TYPES = (
    SourceType(name="turbine", reference_o2_pct=15, high_nox_lb_per_mmbtu=1.5, spellings=(
        "combustion turbine", "gas turbine", "ct", "gt", "simple cycle", "simple cycle turbine", "combined cycle",
        "combined cycle turbine", "cc", "ngcc", "other turbine", "integrated gasification combined cycle", "igcc")),
    SourceType(name="engine", reference_o2_pct=15, high_nox_lb_per_mmbtu=6, spellings=(
        "ic engine", "internal combustion engine", "reciprocating engine", "rice", "diesel engine", "gas engine")),
    SourceType(name="process_heater", reference_o2_pct=3, high_nox_lb_per_mmbtu=2, spellings=(
        "heater", "fired heater", "refinery heater", "process furnace")),
    SourceType(name="kiln", spellings=("cement kiln", "lime kiln", "rotary kiln")),
    SourceType(name="other", label="other source"),
)

# The F-factors are those of 40 CFR Part 75, Appendix F.
FUELS = (
    Fuel(name="wood", dry_f_factor=9240, costed_like=SOLID, spellings=(
        "wood residue", "wood waste", "waste wood", "wood chips", "wood pellets", "sawdust", "biomass", "wds")),
    Fuel(name="bark", dry_f_factor=9600, costed_like=SOLID, spellings=("hog fuel", "hogged fuel", "wood bark")),
    Fuel(name="waste_coal", costed_like=SOLID[:3], spellings=("coal refuse", "culm", "gob", "wc")),
    Fuel(name="petroleum_coke", costed_like=(*SOLID[:2], "residual_oil"), spellings=("pet coke", "pc")),
    Fuel(name="process_gas", costed_like=("natural_gas", "distillate_oil"), spellings=(
        "refinery gas", "refinery fuel gas", "rfg", "fuel gas", "still gas", "coke oven gas", "cog",
        "blast furnace gas", "bfg")),
    Fuel(name="propane", dry_f_factor=8710, costed_like=("natural_gas", "distillate_oil"), spellings=(
        "lpg", "lp gas", "liquefied petroleum gas", "liquified petroleum gas")),
    Fuel(name="municipal_waste", costed_like=SOLID, spellings=(
        "municipal solid waste", "msw", "refuse", "refuse derived fuel", "rdf")),
    Fuel(name="other", label="other fuel", spellings=(
        "other gas", "other solid fuel", "tire derived fuel", "tdf", "tires", "waste liquid", "process sludge",
        "landfill gas", "black liquor", "fossil waste", "non-fossil waste")),
)
# fmt: on

# These came after the first release. If someone's plugin has one of the names, theirs keeps it.
NOXCOST_NEWER_NAMES = tuple(each.name for each in SOURCE_TYPES) + tuple(each.name for each in FUELS)


@hookimpl
def noxcost_register_source_types(register: Register) -> None:
    for source_type in SOURCE_TYPES:
        register(source_type)


@hookimpl
def noxcost_register_fuels(register: Register) -> None:
    for fuel in FUELS:
        register(fuel)
