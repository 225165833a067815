"""Public files that are often taken for those that noxcost reads."""

from collections.abc import Iterable

from noxcost import InputError

INSTEAD = (
    "Download instead the unit-level annual emissions and the facility attributes from campd.epa.gov, or NEEDS from "
    "epa.gov/power-sector-modeling."
)
# What a file is and what it lacks; then sets of squeezed headers, any one of which gives it away.
_SOURCES = {
    "eGRID, which does not give a boiler's size beside its emissions": (
        "pstatabb",
        "pname orispl",
        "doepereiaorisplantorfacilitycode",
        "doeeiaorisplantorfacilitycode",
    ),
    "Form EIA-923, which does not give a boiler's size": (
        "plantid reportedprimemover",
        "plantid reportedfueltypecode",
        "plantid combinedheatandpowerplant",
        "plantid operatorid",
        "plantid noxcontrolid",
        "plantid fuelgroup",
        "plantid noxemissionrateentireyearlbspermmbtu",
    ),
    "Form EIA-860, which gives no emissions": (
        "utilityid plantcode",
        "utilityid utilityname",
        "entityid plantid generatorid",
        "plantcode generatorid",
        "plantcode boilerid",
    ),
    "the National Emissions Inventory (NEI), which gives no heat input": (
        "eisfacilityid",
        "eisfacilitysiteid",
        "eisidentifier",
        "pollutantcode totalemissions",
        "pollutantcd totalemissions",
        "regioncd poll annvalue",
    ),
    "the EPA-EIA crosswalk, which gives no emissions": ("camdplantid eiaplantid",),
}


class OtherSourceError(InputError):
    """The file is one of these."""


def refuse_other_source(rows: Iterable[set[str]]) -> None:
    """`rows` has the squeezed cells of each of a file's first rows."""
    for cells in rows:
        for source, signatures in _SOURCES.items():
            if any(cells.issuperset(signature.split()) for signature in signatures):
                raise OtherSourceError(f"it is from {source}. {INSTEAD}")
