"""The facility, its units and their baseline."""

from collections.abc import Iterator

from noxcost import Registry
from noxcost.document import ABSENT, Captioned, Paragraph, Part, Table, rounded, with_unit
from noxcost_tools._library.names import value_in_words
from noxcost_tools._library.study import prose, provenance, wording
from noxcost_tools._library.study.changed_unit import OTHER_MEASURES_OF_USE, TONS
from noxcost_tools._library.study.filing.texts import paragraphs
from noxcost_tools._library.study.results import CostedStudy, UnitResult
from noxcost_tools._library.study.tables import MOST_UNITS_ACROSS

FIRST = ("source_type", "service", "boiler_type", "fuel", "other_fuels", "capacity_mw")
IN_BASELINE = (
    "heat_input_mmbtu_per_hr",
    "capacity_factor_pct",
    "nox_lb_per_mmbtu",
    "nox_ppm",
    "reference_o2_pct",
    TONS,
)
CLOSING = ("Existing NOx controls", "Capacity factor", "NOx rate", "NOx concentration, dry", "Baseline NOx")


def parts(analysis: CostedStudy, registry: Registry) -> list[Part]:
    study = analysis.study
    about_baseline = " ".join([*provenance.baseline_sources(study), "Emission rates are taken as annual averages."])
    return [
        *paragraphs(study.filing.site),
        *map(Paragraph, study.notes),
        *paragraphs(study.filing.baseline),
        Paragraph(about_baseline),
        *_tables(analysis, registry),
        *(Paragraph(f"{unit.title}: {' '.join(unit.unit.notes)}") for unit in analysis.units if unit.unit.notes),
    ]


def _tables(analysis: CostedStudy, registry: Registry) -> Iterator[Captioned]:
    for start in range(0, len(analysis.units), MOST_UNITS_ACROSS):
        batch = analysis.units[start : start + MOST_UNITS_ACROSS]
        facts = [_facts(unit, registry) for unit in batch]
        order = [*(registry.unit_keys[key][0].label for key in FIRST), "Heat input at full load"]
        labels = [*order, *(label for each in facts for label in each if label not in CLOSING), *CLOSING]
        labels = [label for label in dict.fromkeys(labels) if any(label in each for each in facts)]
        rows = [[label, *(each.get(label, ABSENT) for each in facts)] for label in labels]
        table = Table(["Quantity", *(unit.title for unit in batch)], rows, "l" * (1 + len(batch)), [len(rows) - 1])
        yield Captioned(
            f"The unit{'s and their' if len(analysis.units) > 1 else ' and its'} baseline"
            + " (continued)" * bool(start),
            table,
            "A figure that the basis of the estimates does not list as given is calculated from those that it does.",
        )


def _facts(unit: UnitResult, registry: Registry) -> dict[str, str]:
    keys, baseline, facts = {"source_type": "boiler", **unit.unit.keys}, unit.baseline, {}
    for name, value in keys.items():
        if name in registry.unit_keys and name not in IN_BASELINE:
            key = registry.unit_keys[name][0]
            is_new = ", new" * (name == "source_type" and unit.unit.is_new)
            facts[key.label] = prose.capitalized(value_in_words(value, key.unit, 4, key=key)) + is_new
    if baseline.heat_input_mmbtu_per_hr:
        facts["Heat input at full load"] = with_unit(baseline.heat_input_mmbtu_per_hr, "MMBtu/hr", 4)
    is_use_given = not keys.keys().isdisjoint((*OTHER_MEASURES_OF_USE, TONS))
    closing = (
        "; ".join(unit.unit.existing_controls),
        baseline.capacity_factor_pct and f"{baseline.capacity_factor_pct:.3g} %" + " (assumed)" * (not is_use_given),
        baseline.nox_lb_per_mmbtu and f"{rounded(baseline.nox_lb_per_mmbtu, 'lb/MMBtu')} lb/MMBtu",
        unit.is_in_ppm and wording.in_ppm(unit),
        f"{rounded(baseline.tons_per_yr, 'ton/yr')} ton/yr",
    )
    return facts | {label: str(text) for label, text in zip(CLOSING, closing, strict=True) if text}
