"""The sections of a filing that say what was costed, and on what basis."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from noxcost import ResultRecord, Value
from noxcost.document import ABSENT, Captioned, InReport, Part, Section, rounded, with_unit
from noxcost.summaries import DOMINATED
from noxcost.toolkit import SUMMARY, Items, Paragraph, Table, dated
from noxcost_tools._library.names import has_quote, installed_models, is_price, key_label, value_in_words
from noxcost_tools._library.study import caveats, wording
from noxcost_tools._library.study.baseline import figure_of
from noxcost_tools._library.study.consistency import QUOTE
from noxcost_tools._library.study.layers import ADDED_KEYS
from noxcost_tools._library.study.results import CostedStudy, OptionResult, UnitResult
from noxcost_tools._library.study.tables import MOST_UNITS_ACROSS

IN_BASELINE = ("capacity_mw", "heat_input_mmbtu_per_hr", "capacity_factor_pct", "nox_lb_per_mmbtu")
FINANCE = ("cost_index", "interest_rate_pct", "capital_recovery_pct", "taxes_insurance_pct", "retrofit_factor")
SHOWN_ELSEWHERE = ("removal_pct", "nox_out_lb_per_mmbtu", QUOTE, "quote_year", "start_year", *ADDED_KEYS)
METHOD = (
    "Annual cost is operation and maintenance plus the recovery of capital over the equipment's life. Average cost is "
    "the annual cost over the tons removed from the baseline.",
    "In an option of several steps, each step is sized on the outlet of the one before, and its capital is recovered "
    "over its own life. Added capital is recovered at the last step's rate. A shared cost is split among the units by "
    "their heat input at full load.",
    f"{DOMINATED} The least-cost envelope is the lower convex hull of annual cost against tons removed, from no "
    "further control.",
    "Unless it rests on a quote, a cost is a study-level estimate from a published method. Its equations and sources "
    f"are in the appendices. {wording.NO_DETERMINATION}",
)


def units(analysis: CostedStudy) -> Section:
    notes = Items([f"{unit.title}: {note}" for unit in analysis.units for note in unit.unit.notes])
    return Section(
        "The units", [*map(Paragraph, analysis.study.notes), InReport(lambda: _unit_tables(analysis)), notes], "units"
    )


def _unit_tables(analysis: CostedStudy) -> Iterator[Captioned]:
    for start in range(0, len(analysis.units), MOST_UNITS_ACROSS):
        batch = analysis.units[start : start + MOST_UNITS_ACROSS]
        facts = [_facts(unit) for unit in batch]
        labels = dict.fromkeys(label for each in facts for label in each)
        rows = [[label, *(each.get(label, ABSENT) for each in facts)] for label in labels]
        table = Table(["Quantity", *(unit.title for unit in batch)], rows, "l" + "r" * len(batch))
        yield Captioned("The units and their baseline" + (" (continued)" if start else ""), table)


def options(analysis: CostedStudy) -> Section:
    notes = Section("Other impacts, and time to comply", [Items(list(_option_notes(analysis)))])
    return Section("The options", [InReport(lambda: [_option_table(analysis)]), notes], "options")


def _option_table(analysis: CostedStudy) -> Part:
    rows = []
    for name in dict.fromkeys(option.name for option in analysis.study.options):
        described = defaultdict(list)
        for unit in analysis.units:
            for option in unit.options:
                if option.name == name:
                    described[_how_costed(option, analysis)].append(unit.name)
        rows += [[name, ", ".join(names), text] for text, names in described.items()]
    if not rows:
        return Paragraph("The study has no option.")
    return Captioned("The options considered", Table(("Option", "Units", "Method and target"), rows, "lll"))


def basis(analysis: CostedStudy) -> Section:
    notes = Section("Notes", [Items([*caveats.notes(analysis), wording.INCREMENTS])], "notes")
    return Section("Basis and method", [InReport(lambda: _method(analysis)), notes])


def _method(analysis: CostedStudy) -> Iterator[Part]:
    if rows := _basis_rows([step for _, _, step in analysis.steps()]):
        note = "Where there are several values, they differ by unit or option; the appendices give each estimate's."
        table = Table(("Quantity", "Value", "Origin"), rows, "lll")
        yield Captioned("Rates, factors and prices", table, note if any(";" in row[1] for row in rows) else "")
    yield Section("How the options are compared", list(map(Paragraph, METHOD)))


def _facts(unit: UnitResult) -> dict[str, str]:
    baseline, models = unit.baseline, installed_models()
    facts = {
        "Baseline NOx": f"{rounded(baseline.tons_per_yr, 'ton/yr')} ton/yr",
        "Baseline rate, annual average": f"{rounded(baseline.nox_lb_per_mmbtu, 'lb/MMBtu')} lb/MMBtu",
        "Heat input at full load": f"{baseline.heat_input_mmbtu_per_hr:,.0f} MMBtu/hr",
        "Capacity factor": f"{baseline.capacity_factor_pct:.3g} %",
    }
    if "capacity_mw" in unit.unit.keys:
        facts["Rating"] = with_unit(baseline.capacity_mw, "MW")
    declared = {key: each for model in models for key, each in model.inputs.items() if each.table == "unit"}
    for key, value in unit.unit.keys.items():
        if key in declared and key not in (*IN_BASELINE, "baseline_tons_per_yr"):
            facts[key_label(key, models)] = value_in_words(value, declared[key].unit, 3, models)
    if unit.unit.existing_controls:
        facts["Existing controls"] = "; ".join(unit.unit.existing_controls)
    return facts


def _how_costed(option: OptionResult, analysis: CostedStudy) -> str:
    if not option.steps:
        return f"Infeasible: {option.reason}" if option.is_infeasible else "Not costed; see the unit's section."
    steps = " Then ".join(f"{_step(step, analysis.study.scenario)}." for step in option.steps)
    start = max(step.given.get("start_year", 0) for step in option.steps)
    return f"{steps} It would start in {start}." if start else steps


def _step(step: ResultRecord, for_all: Mapping[str, Any]) -> str:
    """Its method and target, and whatever else it is given that the other options are not."""
    if "nox_out_lb_per_mmbtu" in step.given:
        target = f"to {step.given['nox_out_lb_per_mmbtu']:g} lb/MMBtu"
    else:
        is_given = not step.given.keys().isdisjoint(step.model.group("removal_pct"))
        target = f"{figure_of(step, 'removal_pct'):.3g} % removal{'' if is_given else ' (the default)'}"
    sentences = [f"{step.model.title}, {target}"]
    if has_quote(step):
        year = step.given.get("quote_year", step.dollar_year)
        sentences.append(f"The capital is from a quote of {wording.dollars(step.given[QUOTE])} in {year} dollars")
    for key, value in step.scenario.items():
        is_its_own = for_all.get(key) != value or key == "operating_days"
        if is_its_own and key in step.inputs and key not in SHOWN_ELSEWHERE:
            sentences.append(
                f"{step.inputs[key].label}: {value_in_words(value, step.inputs[key].unit, 6, [step.model])}"
            )
    return ". ".join(sentences)


def _option_notes(analysis: CostedStudy) -> Iterator[str]:
    for option in analysis.plant.options:
        members = [(unit, each) for unit in analysis.units for each in unit.options if each.name == option.name]
        for note in option.notes:
            whose = [unit.title for unit, each in members if note in each.notes]
            yield f"{option.name}{'' if len(whose) == len(members) else ' (' + ', '.join(whose) + ')'}: {note}"


def _basis_rows(steps: Sequence[ResultRecord]) -> list[list[str]]:
    """The rates and prices that move a figure, with each value that any step uses. Defaults have their own rows."""
    found: dict[tuple[str, str], list[Value]] = defaultdict(list)
    for step in steps:
        material = step.depends_on(*SUMMARY)
        for key, used in step.inputs.items():
            is_rate_or_price = key in FINANCE or (is_price(used.unit) and used.value)
            if is_rate_or_price and used.origin != "derived" and key in material:
                found[key, used.origin].append(used._replace(unit=dated(used.unit, step.dollar_year)))
    rows = []
    for key, origin in sorted(found, key=lambda each: (each[0] not in FINANCE, found[each][0].label)):
        uses = found[key, origin]
        values = dict.fromkeys(value_in_words(used.value, used.unit, 4) for used in uses)
        sources = ["The study"] if origin == "given" else dict.fromkeys(used.source for used in uses)
        rows.append([uses[0].label, "; ".join(values), "; ".join(sources)])
    return rows
