"""The tables of an analysis."""

from collections.abc import Iterator, Sequence

from noxcost import ResultRecord
from noxcost.document import ABSENT, Captioned, Cell, Chart, Table, rounded
from noxcost.summaries import DOMINATED
from noxcost_tools._library.names import has_quote
from noxcost_tools._library.study import wording
from noxcost_tools._library.study.data import MEASURES, is_under
from noxcost_tools._library.study.results import CostedStudy, OptionResult, PlantResult, UnitResult
from noxcost_tools._library.study.study import plain_name

Owner = UnitResult | PlantResult
MOST_UNITS_ACROSS = 4  # of a printed page
FULL_LIFE = "full_life_usd_per_ton"
# An option's figures, each with its label and its unit.
COLUMNS = {
    "nox_out_lb_per_mmbtu": ("Outlet", "lb/MMBtu"),
    "nox_out_ppm": ("Outlet", "ppm"),
    "nox_removed_tons_per_yr": ("Removed", "ton/yr"),
    "capital_usd": ("Capital", "$"),
    "annual_cost_usd_per_yr": ("Annual cost", "$/yr"),
    "cost_usd_per_ton": ("Average", "$/ton"),
    FULL_LIFE: ("At full life", "$/ton"),
    "incremental_usd_per_ton": ("Envelope increment", "$/ton"),
    "next_step_usd_per_ton": ("Next-step increment", "$/ton"),
}
MEASURE_NAMES = dict(zip(MEASURES, ("average cost", "envelope increment", "next-step increment"), strict=True))


def header(key: str) -> str:
    return ", ".join(COLUMNS[key])


def figure_owner(owner_id: int | str, option_name: str, step: int | str = "") -> str:
    """A cell's `owner`: an option of a unit's place or of the "plant", or one of its steps."""
    return f"{owner_id}/{step}/{plain_name(option_name)}"


def option_cell(analysis: CostedStudy, owner: Owner, option: OptionResult, key: str, mark: str = "") -> Cell:
    value, unit = getattr(option, key), COLUMNS[key][1]
    if value is None:
        return Cell(ABSENT)
    is_marked = key in MEASURES and bool(is_under(option, key, analysis.threshold_usd_per_ton))
    known_as = figure_owner(analysis.owner_id(owner), option.name)
    return Cell(mark + rounded(value, unit), value, unit, key, owner=known_as, is_marked=is_marked)


def name_and_fuel(option: OptionResult) -> str:
    return f"{option.name} ({fuels})" if (fuels := wording.borrowed_fuels(option)) else option.name


def of_options(analysis: CostedStudy, owner: Owner, options: Sequence[OptionResult], keys: Sequence[str]) -> Table:
    """A row for each option. A column in which none has a figure is left out."""

    def cell(option: OptionResult, key: str) -> str:
        says_why = key == "incremental_usd_per_ton" and not option.on_envelope
        return wording.short_standing(option) if says_why else option_cell(analysis, owner, option, key)

    keys = [key for key in keys if key != "nox_out_ppm" or (isinstance(owner, UnitResult) and owner.is_in_ppm)]
    columns = {key: [cell(option, key) for option in options] for key in keys}
    columns = {key: cells for key, cells in columns.items() if set(cells) != {ABSENT}}
    rows = list(zip(map(name_and_fuel, options), *columns.values(), strict=True))
    return Table(["Option", *map(header, columns)], rows, "l" + "r" * len(columns))


def chart(analysis: CostedStudy, owner: Owner) -> list[Chart]:
    from noxcost_tools._library.study.chart import envelope_chart  # it loads matplotlib

    return [drawn] if (drawn := envelope_chart(owner, analysis)) else []


def ranking(analysis: CostedStudy, owner: Owner) -> Captioned:
    table = of_options(analysis, owner, owner.options, list(COLUMNS))
    note = "Outlet rates are annual averages." if header("nox_out_lb_per_mmbtu") in table.headers else ""
    if header(FULL_LIFE) in table.headers:
        note += " The cost at full life disregards the retirement date; the ranking does not."
    if any(option.dominated_by for option in owner.options):
        note += f" {DOMINATED}"
    return Captioned(f"{owner.title}: options by tons removed, in {analysis.dollar_year} dollars", table, note.strip())


def average_costs(analysis: CostedStudy, owners: Sequence[Owner]) -> Captioned:
    """A row for each option, with its cost per ton for each owner and its totals for the plant."""

    def cell(owner: Owner, name: str) -> str:
        option = next((each for each in owner.options if each.name == name), None)
        if option is None or not option.is_costed:
            return wording.short_standing(option) if option else ABSENT
        mark = "\N{DAGGER} " if option.reason else "* " if option.dominated_by else ""
        return option_cell(
            analysis, owner, option, "cost_usd_per_ton", "\N{DOUBLE DAGGER} " * is_borrowed(option) + mark
        )

    def is_borrowed(option: OptionResult) -> bool:
        parts = (each for unit in analysis.units if unit.name in option.units for each in unit.options)
        return any(each.name == option.name and wording.borrowed_fuels(each) for each in parts)

    plant, totals = analysis.plant, ("nox_removed_tons_per_yr", "capital_usd")
    rows = [
        [
            each.name,
            *(cell(owner, each.name) for owner in owners),
            *(option_cell(analysis, plant, each, key) for key in totals),
        ]
        for each in plant.options
    ]
    headers = ["Option", *(f"{'Plant' if owner is plant else owner.title}, $/ton" for owner in owners)]
    headers += [f"Plant: {header(key).lower()}" if len(analysis.units) > 1 else header(key) for key in totals]
    marks = {"*": DOMINATED, "\N{DAGGER}": "Lacks a unit, and is not ranked."}
    marks["\N{DOUBLE DAGGER}"] = "Rests on the equations for another fuel than the unit burns."
    notes = [f"{mark} {text}" for mark, text in marks.items() if any(mark in c for row in rows for c in row[1:])]
    table = Table(headers, rows, "l" + "r" * (len(headers) - 1))
    return Captioned(f"Average cost of each option, in {analysis.dollar_year} dollars", table, " ".join(notes))


def under_threshold(owners: Sequence[Owner], threshold_usd_per_ton: float) -> Captioned:
    def cell(owner: Owner, measure: str) -> str:
        costed = [option for option in owner.options if option.is_costed]
        # An option that lacks a unit has an average cost, but no increment.
        names = [
            option.name + (" (not on every unit)" if option.reason else "")
            for option in costed
            if is_under(option, measure, threshold_usd_per_ton)
        ]
        unranked = [option.name for option in costed if option.reason and measure != "cost_usd_per_ton"]
        if not costed or len(unranked) == len(costed):
            return "not ranked" if costed else "no option is costed"
        return wording.listing(names) + (f" (not ranked: {wording.listing(unranked)})" if unranked else "")

    rows = [[owner.title, *(cell(owner, measure) for measure in MEASURES)] for owner in owners]
    table = Table(["For", *(f"By {name}" for name in MEASURE_NAMES.values())], rows, "llll")
    note = f"{wording.INCREMENTS} {wording.NO_DETERMINATION}"
    return Captioned(f"Options at or under {wording.dollars(threshold_usd_per_ton)}/ton", table, note)


def build_up(unit: UnitResult) -> list[Captioned]:
    rows: list[list[str]] = []
    totals = []
    for option in unit.options:
        if option.steps:
            totals.append(len(rows))
            lines = list(_lines(option))
            recovery_usd = sum(step.capital_recovery_usd_per_yr for step in option.steps)
            life = _life(option.steps[0]) if len(lines) == 1 else ""
            rows.append(_row(option.name, life, option.capital_usd, recovery_usd, sum(map(_running_usd, option.steps))))
            if len(lines) > 1 or has_quote(option.steps[0]):
                rows += lines
    if not rows:
        return []
    headers = ("Option and its parts", "Life, yr", header("capital_usd"), "Capital recovery, $/yr", "O&M, $/yr")
    table = Table((*headers, header("annual_cost_usd_per_yr")), rows, "lrrrrr", totals)
    return [Captioned(f"{unit.title}: the parts of each option's cost", table)]


def _lines(option: OptionResult) -> Iterator[list[str]]:
    """Each step without what is added to it, and then each addition under its own label."""
    for step in option.steps:
        recovery_factor = step.capital_recovery_usd_per_yr / step.capital_usd if step.capital_usd else 0.0
        added = wording.added_to(option, step)
        capital_usd = step.capital_usd - sum(each.capital_usd for each in added)
        running_usd = _running_usd(step) - sum(each.annual_usd_per_yr for each in added)
        label = wording.step_in_short(step) + (", as quoted" if has_quote(step) else "")
        added_recovery_usd = (step.capital_usd - capital_usd) * recovery_factor
        yield _row(label, _life(step), capital_usd, step.capital_recovery_usd_per_yr - added_recovery_usd, running_usd)
        for each in added:
            life = _life(step) if each.capital_usd else ABSENT
            yield _row(each.label, life, each.capital_usd, each.capital_usd * recovery_factor, each.annual_usd_per_yr)


def _running_usd(step: ResultRecord) -> float:
    return step.annual_cost_usd_per_yr - step.capital_recovery_usd_per_yr


def _row(label: str, life: str, capital_usd: float | None, recovery_usd: float, running_usd: float) -> list[str]:
    return [
        label,
        life,
        *(Cell.of(usd, "$") for usd in (capital_usd or 0, recovery_usd, running_usd, recovery_usd + running_usd)),
    ]


def _life(step: ResultRecord) -> str:
    """Capital that is recovered at a flat rate has none."""
    life = step.values.get("remaining_life_years") or step.inputs.get("life_years")
    return f"{life.value:g}" if life else ABSENT
