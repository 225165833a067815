"""Which key stands where. A key that the draft holds always has a control, so nothing unseen moves a figure."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from noxcost.toolkit import BEFORE_CHANGE, QUOTED_LINES, TECHNOLOGY_SPECIFIC_KEYS, Model, current_registry
from noxcost_tools._web import case, review
from noxcost_tools._web.draft import ANALYSIS, COMPARE, REVIEW, Draft
from noxcost_tools._web.form import kept
from noxcost_tools._web.form.fields import Field, Group, Tick, declared, input_field, text_field
from noxcost_tools._web.form.filing import filing_groups, plant_groups
from noxcost_tools._web.form.options import OptionForm, option_forms
from noxcost_tools._web.form.steps import STAND_IN, VENDORS_LINES, refuses_fuel
from noxcost_tools._web.form.unit import unit_groups
from noxcost_tools._web.wording import DOLLARS, OUT_OF_RANGE, scope_names

_IN_PLAIN_VIEW = ("dollar_year", "escalate_prices", "interest_rate_pct")
_FOLDED_FINANCING = ("life_years", "start_year", "capital_recovery_pct")
_FINANCING = (*_IN_PLAIN_VIEW, *_FOLDED_FINANCING)
_BY_TECHNOLOGY = (
    *("removal_pct", "nox_out_lb_per_mmbtu", "nox_out_ppm", "life_years", "retrofit_factor"),
    *("quoted_capital_usd", "quote_year", "added_capital_usd", "added_annual_usd_per_yr"),
)
_BY_METHOD = ("base_cost_index_value",)
_LINES = "added"  # a case's labeled lines


class Form(NamedTuple):
    """Its cards. The first group of each is in view."""

    unit: Sequence[Group]
    dollars: Sequence[Group]
    scenario: Sequence[Group]
    first: Sequence[Group] = ()  # the plant, or the table to review
    options: Sequence[OptionForm] = ()
    filing: Sequence[Group] = ()

    def walk(self) -> Iterator[Group]:
        of_options = [group for option in self.options for group in (*option.steps, option.fold)]
        for group in (*self.first, *self.unit, *of_options, *self.dollars, *self.scenario, *self.filing):
            yield from group.walk()


def form_of(draft: Draft) -> Form:
    dollars = [
        Group("dollars", DOLLARS, _fields(draft, "", _IN_PLAIN_VIEW)),
        Group("financing", "Life, start year and capital recovery", _fields(draft, "", _FOLDED_FINANCING)),
    ]
    unit, tables = unit_groups(draft), {"uncertainty": draft.uncertainty} | draft.case_tables
    if draft.mode == ANALYSIS:
        others = kept.group("tables", tables | draft.study_tables, ("filing", "sources"))
        scenario = _scenario_groups(draft) + others
        return Form(unit, dollars, scenario, plant_groups(draft), option_forms(draft), filing_groups(draft))
    if _needs_stand_in(draft):
        unit[0] = unit[0]._replace(fields=[*unit[0].fields, *_fields(draft, "", [STAND_IN])])
    scenario = _scenario_groups(draft) + kept.group("tables", tables)
    return Form(unit, dollars, scenario, [_review(draft)] if draft.mode == REVIEW else ())


def _needs_stand_in(draft: Draft) -> bool:
    """A study offers it in each option instead."""
    return draft.mode != ANALYSIS and any(refuses_fuel(each, draft.unit) for each in current_registry().models.values())


def _review(draft: Draft) -> Group:
    table, names = draft.review | {"methodology": review.method_of(draft)}, scope_names()
    methods = [(each, names.get(each, each)) for each in (*(m.id for m in _usual_first()), table["methodology"])]

    def field(key: str, label: str, rows: int = 0) -> Field:
        return text_field(key, label, table, ("review",), "review", rows)

    fields = [
        field("table", "Paste it from a spreadsheet, Word or a PDF", rows=8),
        field("column", "Column of amounts, if there are several")._replace(placeholder="Its title or letter"),
        field("methodology", "Method of your own estimate", rows=2)._replace(
            choices=list(dict.fromkeys(methods)), is_required=True
        ),
    ]
    return Group("review", "The submitted cost table", fields)


def _scenario_groups(draft: Draft) -> list[Group]:
    registry, names = current_registry(), scope_names()
    shared = [key for key in registry.basis_model("").inputs.values() if key.table == "scenario"]
    prices = [key.name for key in shared if key.unit.startswith("$/") and key.unit != "$/yr"]
    elsewhere = {*_FINANCING, *prices, *TECHNOLOGY_SPECIFIC_KEYS, *_BY_METHOD, case.COMMON_BASIS, BEFORE_CHANGE}
    others = [key.name for key in shared if key.name not in elsewhere]
    others += [key for key in draft.scenario if key not in (*_FINANCING, *prices, *registry.scopes)]
    others = [key for key in others if key != STAND_IN or not _needs_stand_in(draft)]
    by_technology = [_technology(draft, scope) for scope in dict.fromkeys(each.technology for each in _usual_first())]
    by_method = []
    for model in _usual_first():
        own = [name for name, key in model.inputs.items() if key.location and key.table == "scenario"]
        fields = _scoped_fields(draft, model.id, [*own, *_BY_METHOD])
        by_method.append(Group(f"scope-{model.id}", names[model.id], fields, kept=_lines(draft, model.id)))
    common = [
        Group("prices", "Prices", _fields(draft, "", prices), note="Give your own in the dollars of the dollar-year."),
        Group("others", "Other terms, for all controls", _fields(draft, "", others), kept=_lines(draft, "")),
    ]
    own_inputs = Group("own", "Each method's own inputs", groups=by_method)
    if draft.mode == ANALYSIS:
        note = "These reach each option of that technology, unless the option gives its own."
        technologies = Group("technologies", "For each technology", groups=by_technology, note=note)
        return [*common, technologies, Group("methods", "Methods", ticks=[_out_of_range(draft)]), own_inputs]
    methods = _methods(draft) if draft.mode == COMPARE else Group("methods", "Methods", ticks=[_out_of_range(draft)])
    return [*by_technology, *common, methods, own_inputs]


def _technology(draft: Draft, scope: str) -> Group:
    name, quoted = "Burners" if scope == "combustion" else scope_names()[scope], list(QUOTED_LINES.values())
    fields = [each for each in _scoped_fields(draft, scope, _BY_TECHNOLOGY) if each.path[-1] not in quoted]
    lines = Group(f"quoted-{scope}", "A vendor's annual lines", _fields(draft, scope, quoted), note=VENDORS_LINES)
    return Group(f"scope-{scope}", f"{name}: target and quote", fields, groups=[lines], kept=_lines(draft, scope))


def _lines(draft: Draft, scope: str) -> list[str]:
    lines = (draft.scenario.get(scope, {}) if scope else draft.scenario).get(_LINES)
    return [f"Added: {kept.added_line(line)}" for line in lines] if isinstance(lines, list) else []


def _usual_first() -> list[Model]:
    return sorted(current_registry().models.values(), key=lambda model: model.on_request)


def _methods(draft: Draft) -> Group:
    names = scope_names()
    ticks = [
        Tick(
            f"method-{model.id}",
            ("methods", model.id),
            names[model.id],
            case.is_ticked(draft, model),
            not model.on_request,
        )
        for model in _usual_first()
    ]
    label = "Leave each method its own defaults and dollar-year"
    ticks += [Tick("as-published", ("as_published",), label, draft.as_published), _out_of_range(draft)]
    return Group("methods", "Methods", ticks=ticks)


def _out_of_range(draft: Draft) -> Tick:
    return Tick("allow-out-of-range", ("allow_out_of_range",), OUT_OF_RANGE, draft.allow_out_of_range)


def _scoped_fields(draft: Draft, scope: str, keys: Sequence[str]) -> list[Field]:
    return _fields(draft, scope, [*keys, *draft.scenario.get(scope, ())])


def _fields(draft: Draft, scope: str, keys: Sequence[str]) -> list[Field]:
    registry = current_registry()
    model = registry.models.get(scope) or registry.basis_model("")
    table = draft.scenario.get(scope, {}) if scope else draft.scenario
    path = ("scenario", scope) if scope else ("scenario",)
    names = [name for name in dict.fromkeys(keys) if name != _LINES or not isinstance(table.get(name), list)]
    return [input_field(declared(name, scope), model, table, path, scope) for name in names]
