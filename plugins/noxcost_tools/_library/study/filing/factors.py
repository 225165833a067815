"""What is weighed beside cost: energy and other impacts, the time to comply, and remaining useful life."""

from noxcost.document import ABSENT, Captioned, Cell, Paragraph, Part, Table
from noxcost_tools._library.study import prose, tables
from noxcost_tools._library.study.filing.texts import labeled, paragraphs
from noxcost_tools._library.study.impacts import IMPACTS, impacts_of, reagents_of
from noxcost_tools._library.study.results import CostedStudy, OptionResult, UnitResult
from noxcost_tools._library.study.study import Option


def _with_unit_column(analysis: CostedStudy, headers: list[str], rows: list[tuple[UnitResult, list[str]]]) -> Table:
    """A table of options, whose first column names the unit if there are several."""
    align = "l" + "r" * (len(headers) - 1)
    if len(analysis.units) == 1:
        return Table(headers, [row for _, row in rows], align)
    return Table(["Unit", *headers], [[unit.title, *row] for unit, row in rows], "l" + align)


def impacts(analysis: CostedStudy) -> list[Part]:
    figures = [(unit, option, impacts_of(option)) for unit, option in analysis.options() if option.is_costed]
    without = labeled(analysis, lambda _, option: option.is_costed and set(impacts_of(option).values()) == {None})
    figures = [(unit, option, found) for unit, option, found in figures if set(found.values()) != {None}]
    names = [name for name in IMPACTS if any(found[name] is not None for _, _, found in figures)]

    def cell(option: OptionResult, name: str, value: float | None) -> str:
        if value is None:
            return ABSENT
        reagents = f" {' and '.join(reagents_of(option))}".rstrip() if name == "reagent_tons_per_yr" else ""
        return Cell(f"{prose.three_digits(value):,.10g}{reagents}", value, IMPACTS[name][1], name)

    parts: list[Part] = []
    if names:
        rows = [
            (unit, [option.name, *(cell(option, name, found[name]) for name in names)])
            for unit, option, found in figures
        ]
        table = _with_unit_column(analysis, ["Option", *(", ".join(IMPACTS[name]) for name in names)], rows)
        notes = {
            "power_kw": "Power is at full load.",
            "reagent_tons_per_yr": "Reagent is as pure urea or dry ammonia.",
            "ammonia_slip_ppm": "Slip is the design value.",
            "catalyst_ft3_per_yr": "Catalyst is the yearly average to be replaced and disposed of.",
        }
        note = [notes[name] for name in names if name in notes]
        note += ["A dash means that the method gives no figure, not that there is no impact."] * any(
            ABSENT in row for _, row in rows
        )
        parts.append(
            Captioned("Energy and materials, as far as each option's method gives them", table, " ".join(note))
        )
        if without:
            parts.append(Paragraph(f"No such figures are estimated for {prose.options(name for name, _ in without)}."))
    for name, text in labeled(analysis, lambda planned, _: planned.impacts):
        parts += paragraphs(f"{name}: {text}")
    return parts


def time_to_comply(analysis: CostedStudy) -> list[Part]:
    def timing(planned: Option, option: OptionResult) -> tuple[str, ...]:
        if planned.infeasible:
            return ()
        start = max((step.given.get("start_year", 0) for step in option.steps), default=0)
        source = planned.sources.get("months_to_comply") or analysis.study.sources.get("months_to_comply")
        if planned.months_to_comply is None:
            return ABSENT, str(start or ABSENT), ABSENT
        return f"{planned.months_to_comply:g}", str(start or ABSENT), source or ABSENT

    rows = [[name, *found] for name, found in labeled(analysis, timing)]
    lacking = [row[0] for row in rows if row[1] == ABSENT]
    if len(lacking) == len(rows):
        return []
    headers = ["Option", "Time to comply, months", "Year of start in the estimate", "Source"]
    kept = [0, *(place for place in (1, 2, 3) if any(row[place] != ABSENT for row in rows))]
    rows = [[row[place] for place in kept] for row in rows if row[1] != ABSENT]
    table = Table([headers[place] for place in kept], rows, "".join("lrrl"[place] for place in kept))
    is_owed = lacking and analysis.study.filing.kind == "four_factor"
    unassessed = f"The time needed was not assessed for {prose.options(lacking)}." if is_owed else ""
    return [Captioned("Time needed to comply", table), Paragraph(unassessed)]


def useful_life(analysis: CostedStudy) -> list[Part]:
    with_capital = [(unit, option) for unit, option in analysis.options() if _years(option, "life_years") != ABSENT]
    retiring = [unit for unit in analysis.units if "retirement_year" in unit.unit.keys]
    others = [unit.title for unit in analysis.units if "retirement_year" not in unit.unit.keys]
    parts: list[Part] = []
    lives: dict[str, list[str]] = {}
    for unit, option in with_capital:
        if unit.title in others:
            lives.setdefault(_years(option, "life_years"), []).append(option.name)
    if lives:
        whose = (
            prose.units(others) if retiring or len(others) == 1 else "either unit" if len(others) == 2 else "any unit"
        )
        listed = "; ".join(f"{years} years for {prose.options(names)}" for years, names in lives.items())
        parts.append(
            Paragraph(
                f"No retirement date is assumed for {whose}, so capital is recovered over the full life "
                f"of the equipment: {listed}."
            )
        )
    for unit in retiring:
        parts.append(
            Paragraph(
                f"{prose.capitalized(prose.unit_in_sentence(unit.title))} is to retire in "
                f"{unit.unit.keys['retirement_year']}. Capital is recovered over the "
                "years from a control's start to then, where those are fewer than the life of the equipment."
            )
        )
    rows = [
        (
            unit,
            [
                option.name,
                str(max(step.given.get("start_year", 0) for step in option.steps) or ABSENT),
                _years(option, "life_years"),
                _years(option, "remaining_life_years"),
                *(tables.option_cell(analysis, unit, option, key) for key in ("cost_usd_per_ton", tables.FULL_LIFE)),
            ],
        )
        for unit, option in with_capital
        if unit.title not in others
    ]
    if rows:
        headers = [
            "Option",
            "Start",
            "Equipment life, yr",
            "Life used, yr",
            tables.header("cost_usd_per_ton"),
            tables.header(tables.FULL_LIFE),
        ]
        parts.append(Captioned("The effect of retirement on the cost", _with_unit_column(analysis, headers, rows)))
    return parts


def _years(option: OptionResult, name: str) -> str:
    """Of each step that recovers capital over a life."""
    found = (step.inputs.get(name) or step.values.get(name) for step in option.steps if step.capital_usd)
    return " and ".join(dict.fromkeys(f"{each.value:g}" for each in found if each)) or ABSENT
