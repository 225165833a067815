"""How the estimates were made, where each figure came from, their limits, and the references."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping

from noxcost import Registry, ResultRecord, Value, __version__, finance
from noxcost.document import Captioned, Items, Message, Paragraph, Part, Section, Table, joined
from noxcost.summaries import borrowed_fuel, has_cost_data, in_sentence
from noxcost.toolkit import Input
from noxcost_tools._library.names import has_quote, value_in_words
from noxcost_tools._library.study import prose, sources
from noxcost_tools._library.study.baseline import known_figure
from noxcost_tools._library.study.checklist.api import Checklist
from noxcost_tools._library.study.places import Places, Where
from noxcost_tools._library.study.results import CostedStudy

Stated = tuple[str, str]  # a label and a value
Entry = tuple[str, str, str]  # for whom, what, and its source
NO_SOURCE, GENERAL = "The preparer", "General"
# Defaults that are stated elsewhere, or that say only that nothing is adjusted.
NOT_LISTED = (
    *sources.CHOICES_OF_BASIS,
    "removal_pct",
    "source_type",
    "capital_multiplier",
    "operating_days",
    "combustion_control",
)
NOT_ABOUT_THE_METHOD = (
    "ignored_input",
    "idle_under_quote",
    "not_computed",
    "unconfirmed",
    "coal_rank_unknown",
    "burners_alone_remove_more",
)
SPREADSHEETS = (
    "US EPA, Air Pollution Control Cost Manual, seventh edition, Section 4, spreadsheets for SCR and SNCR, as printed "
    "in a state agency's runs."
)
F_FACTORS = "40 CFR Part 75, Appendix F, Conversion Procedures."
REGULATIONS = (
    "Clean Air Act, 42 U.S.C. 7491(g)(1).",
    "Regional Haze Rule, 40 CFR 51.308(f)(2)(i).",
)


def parts(analysis: CostedStudy, registry: Registry) -> list[Part]:
    places = Places(analysis)
    return [Paragraph(" ".join(_method(analysis))), *_given(analysis, places, registry), *_defaults(places)]


def _method(analysis: CostedStudy) -> Iterator[str]:
    steps, options = [step for _, _, step in analysis.steps()], [option for _, option in analysis.options()]
    if not steps:
        return
    yield (
        "The total annual cost is operation and maintenance (O&M) plus the recovery of capital, with interest, over "
        f"the life of the equipment. Costs are in {analysis.dollar_year} dollars."
    )
    if indexes := {_index(step) for step in steps} - {""}:
        values = prose.listed(f"{value:,.1f} in {year}" for year, value in sorted(_index_values(steps)))
        yield f"Capital of another year is escalated by the {prose.listed(sorted(indexes))}, at {values}."
    yield f"Site-specific prices and undated quotes are taken to be in {analysis.dollar_year} dollars."
    if any("default_prices_deflator" in step.values for step in steps):
        yield "Default prices are escalated by the GDP deflator."
    if any(len(option.steps) > 1 for option in options):
        yield "Each step of an option is sized on what the one before leaves, and has its own life."
    if any(option.changes_the_unit for option in options):
        yield "A change to a unit is credited with the emissions avoided. Fuel saved or added counts only as listed."
    if sharers := [unit for unit, option in analysis.options() if any(each.line.shared for each in option.added)]:
        is_sized = all(unit.baseline.heat_input_mmbtu_per_hr for unit in sharers)
        by_tons = "" if is_sized else ", or by their baseline tons where that of any is not known"
        yield f"A shared cost is split among the units by their heat input at full load{by_tons}."
    if any("lb_per_mmbtu_per_ppm" in step.values for step in steps):
        yield "Concentrations are by volume, dry, and are converted by the F-factors of 40 CFR Part 75, Appendix F."


def _index(step: ResultRecord) -> str:
    """The index that escalates a published method's capital, or a price of another year."""
    is_dated = step.given.get("quote_year", step.dollar_year) != step.dollar_year
    is_escalated = has_cost_data(step.model) and not has_quote(step) and step.dollar_year != step.model.dollar_year
    if not (is_dated or is_escalated) or "cost_index" not in step.inputs:
        return ""
    label = step.model.inputs["cost_index"].label_of(step.inputs["cost_index"].value)
    names = {
        "CEPCI": "Chemical Engineering Plant Cost Index (CEPCI)",
        "linked CEPCI": "Chemical Engineering Plant Cost Index (CEPCI), extended by the Open Plant Cost Index",
    }
    return names.get(label, label)


def _index_values(steps: Iterable[ResultRecord]) -> set[tuple[int, float]]:
    """The index in each year that it carries a cost from or to."""
    found = set()
    for step in filter(_index, steps):
        years = {"cost_index_value": step.dollar_year}
        if step.given.get("quote_year", step.dollar_year) != step.dollar_year:
            years["quote_index_value"] = step.given["quote_year"]
        if has_cost_data(step.model) and not has_quote(step):
            years["base_cost_index_value"] = step.model.dollar_year
        found |= {(year, value) for name, year in years.items() if (value := known_figure(step, name))}
    return found


def _stated(key: Input, value: object, unit: str | None = None) -> Stated:
    label = "installation" if key.name == "project" else in_sentence(key.label.partition(" (")[0])
    return label, key.label_of(value) if isinstance(value, int | float) and value in key.labels else value_in_words(
        value, unit or key.unit, 4, key=key
    )


def _given(analysis: CostedStudy, places: Places, registry: Registry) -> list[Part]:
    """A unit's figures are in the table of the units, so only their names are repeated."""
    of_units: dict[tuple[str, str], list[str]] = defaultdict(list)
    for unit in analysis.units:
        for figure in sources.of_unit(unit, analysis.study, registry):
            if figure.source or figure.needs_source:
                of_units[in_sentence(figure.key.label), figure.source].append(unit.title)
        source = unit.unit.sources.get("existing_controls") or analysis.study.sources.get("existing_controls")
        if source and unit.unit.existing_controls:
            of_units["existing controls", source].append(unit.title)
    entries = [
        ("Each unit" if len(titles) == len(analysis.units) > 1 else ", ".join(titles), label, source)
        for (label, source), titles in of_units.items()
    ]
    of_steps: dict[tuple[Stated, str], list[Where]] = defaultdict(list)
    for at, figure in sources.of_steps(analysis, places, registry):
        of_steps[_stated(figure.key, figure.value), figure.source].append(at)
    return _table(
        "The figures given, and their sources", "Figures", [*entries, *_entries(of_steps, places, by_option=True)]
    )


def _defaults(places: Places) -> list[Part]:
    found: dict[tuple[Stated, str], list[Where]] = defaultdict(list)
    for at, (_, _, step) in places.steps.items():
        material = step.depends_on("annual_cost_usd_per_yr", "nox_removed_tons_per_yr").difference(NOT_LISTED)
        for name, used in step.inputs.items():
            if used.origin == "default" and name in material and (used.value or name == "elevation_ft"):
                found[
                    _stated(step.model.inputs[name], used.value, used.unit),
                    _cited(used, step) + _for_stand_in(name, step),
                ].append(at)
    entries = _entries(found, places, by_option=False)
    note = "A year in parentheses is that of the price." * any(re.search(r"\(\d{4}\)", text) for _, text, _ in entries)
    if any("operator_hr_per_day" in step.inputs and "labor" not in step.costs for _, _, step in places.steps.values()):
        note += " Operator time enters only the administrative charge; the method has no line for operating labor."
    return _table("The defaults used, and their sources", "Defaults", entries, note.strip())


def _cited(used: Value, step: ResultRecord) -> str:
    """A default's source, without any remark in parentheses at its end."""
    source = re.sub(r" \([^()]*\)$", "", used.source)
    if not has_cost_data(step.model):  # which is no publication
        source = source.removeprefix(f"{step.model.document.short}, ")
    if source.startswith("noxcost"):
        return "Assumed" + source.removeprefix("noxcost")
    is_own_choice = used.basis == "assumed" and "deflator" not in source and has_cost_data(step.model)
    return "Assumed" if is_own_choice else source + " (not checked)" * (used.basis == "unconfirmed")


def _for_stand_in(name: str, step: ResultRecord) -> str:
    """What to add to the source of a default that is another fuel's."""
    if not borrowed_fuel(step) or "costed_fuel" not in step.depends_on(name):
        return ""
    label = step.model.inputs["fuel"].label_of
    return f", for {label(step.given['cost_as_fuel'])} in place of {label(step.given['fuel'])}"


def _entries(found: Mapping[tuple[Stated, str], list[Where]], places: Places, by_option: bool) -> list[Entry]:
    """A figure that is the same for all the options that use it, by more than one method, is general."""
    uses = Counter(label for (label, _), _ in found)
    entries = [
        (
            GENERAL
            if uses[label] == 1 and len({at.method for at in where}) > 1
            else places.whose(where, by_option=by_option) or GENERAL,
            f"{label}: {value}",
            source,
        )
        for ((label, value), source), where in found.items()
    ]
    return sorted(entries, key=lambda entry: entry[0] != GENERAL)


def _table(caption: str, header: str, entries: list[Entry], note: str = "") -> list[Part]:
    """Figures that are for the same units or options stand together, with a row for each source."""
    grouped: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for whose, text, source in entries:
        grouped[whose][source].append(text)
    rows = [
        ["" if place else whose, prose.capitalized("; ".join(texts)), prose.capitalized(source) or NO_SOURCE]
        for whose, by_source in grouped.items()
        for place, (source, texts) in enumerate(by_source.items())
    ]
    return [Captioned(caption, Table(("For", header, "Source"), rows, "lll"), note)] if rows else []


def limits(analysis: CostedStudy, listed: Checklist) -> list[Part]:
    places = Places(analysis)
    models = {step.methodology: step.model for _, _, step in analysis.steps()}.values()
    opening = ["The costs are study-level estimates, and are not based on a detailed design."]
    opening += [
        f"{model.title} states an accuracy of \N{PLUS-MINUS SIGN}{model.accuracy_pct:g} %."
        for model in models
        if model.accuracy_pct
    ]
    if analysis.allow_out_of_range:
        opening.append("A method was allowed to cost a unit outside its range.")
    notes: dict[str, list[Where]] = defaultdict(list)
    for at, (_, _, step) in places.steps.items():
        for finding in step.findings:  # a note with advice is an item of the checklist
            if (
                finding.severity == "note"
                and finding.code not in NOT_ABOUT_THE_METHOD
                and not Message(finding.message).to_do
            ):
                notes[finding.message].append(at)
    by_whose: dict[str, list[str]] = defaultdict(list)
    for text, where in notes.items():
        by_whose[places.whose(where)].append(text)
    of_methods = [Message(whose and f"{whose}: ", joined(" ", texts)) for whose, texts in by_whose.items()]
    confirmed = {f"{item.subject}: " * bool(item.subject) + text: None for item, text in listed.confirmed}
    return [
        Paragraph(" ".join(opening)),
        Items([*dict.fromkeys(item.limit for item in listed.open if item.limit), *of_methods]),
        Section("Confirmed by the preparer", [Items(list(confirmed))]),
    ]


def references(analysis: CostedStudy) -> list[str]:
    steps = [step for _, _, step in analysis.steps()]
    documents = dict.fromkeys(step.model.document for step in steps if has_cost_data(step.model))
    cited, said = [], set[str]()
    for document in documents:  # two chapters of one book may end with the same remark
        sentences = [each for each in document.citation.split(". ") if each not in said or len(each) < 60]
        said.update(sentences)
        cited.append(". ".join(sentences) + ".")
    if not any("Cost Manual" in each for each in cited) and any(
        "Cost Manual" in each.source for step in steps for each in step.inputs.values() if each.origin == "default"
    ):
        cited.append(SPREADSHEETS)
    for index in finance.INDEXES:
        is_for_prices = index is finance.GDP_DEFLATOR and any("default_prices_deflator" in s.values for s in steps)
        if is_for_prices or any(_index(step) and step.inputs["cost_index"].value == index.name for step in steps):
            cited += [f"{each.source}." for each in ([finance.CEPCI] * (index is finance.CEPCI_LINKED) + [index])]
    defaults = (each.source for step in steps for each in step.inputs.values() if each.origin == "default")
    cited += [f"{prose.capitalized(each.partition('factor from ')[2])}." for each in defaults if "factor from " in each]
    cited += [F_FACTORS] * any("lb_per_mmbtu_per_ppm" in step.values for step in steps)
    data = {
        name
        for unit in analysis.study.units
        for each in unit.read_from
        for name in re.split(" and (?=EPA)", each.source)
    }
    fullest = [name for name in sorted(data) if not any(other.startswith(f"{name} ") for other in data)]
    cited += [f"{prose.capitalized(name)}." for name in fullest]
    regulations = REGULATIONS if analysis.study.filing.kind == "four_factor" else ()
    return [
        *regulations,
        *dict.fromkeys(cited),
        f"noxcost, version {__version__}, with which the calculations were made.",
    ]
