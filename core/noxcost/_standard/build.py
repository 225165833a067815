"""A plugin's methodology laid over the shared keys, equations and rules, and linked into a model."""

import functools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from noxcost._engine import alternatives
from noxcost._engine.declarations import CostIndex, Declared, Document, Equation, Rule
from noxcost._engine.errors import PluginError
from noxcost._engine.link import Linked, link
from noxcost._engine.merge import merge
from noxcost._engine.message import Message, as_template, marked, with_guessed_marks
from noxcost._engine.mistakes import is_name, name_mistakes
from noxcost._engine.model import Model
from noxcost._standard import quoted_lines, rates, site_figures, tons, variants
from noxcost._standard.coverage import Coverage, Covered, borrow_fuel
from noxcost._standard.defaults import COMMON_DOLLAR_YEAR, TECHNOLOGY_DEFAULTS, common_defaults
from noxcost._standard.document_dollars import cautions, document_dollars, dollar_mistakes
from noxcost._standard.escalation import from_document_year, to_dollar_year
from noxcost._standard.keys import COMMON_BASIS_KEY, FUELS, STANDARD, technology_label
from noxcost._standard.keys import part as keys_part
from noxcost._standard.rules import ON_RESULTS
from noxcost._standard.slips import SLIPS
from noxcost._standard.taken_names import names_in, names_meant_alike, refusal, unless_taken
from noxcost._standard.totals import CATEGORIES, SUMMARY, add_totals, cost_line_mistakes
from noxcost.methodology import Methodology, declarations

DROPPED_CHOICES = "dropped_choices"
ALWAYS_SHOWN = (
    "dollar_year",
    "heat_input_mmbtu_per_hr",
    "nox_out_lb_per_mmbtu",
    "baseline_tons_per_yr",
    "method_capital_usd",
)
# How each part reaches a methodology's own equations. The order matters: a later one must reach the copies that an
# earlier one makes, and a quoted line takes the place of all other forms.
_REACH_EQUATIONS = {
    "prices": variants.prices,
    "baseline": tons.from_baseline_alone,
    "quote": variants.quote,
    "added_capital": variants.added_capital,
    "taxes": variants.taxes,
    "change": tons.change,
    "retirement": variants.retirement,
    "quoted_lines": quoted_lines.replace_lines,
}


class Builder:
    """Builds the models of one registry, which share its cost indexes and most of their quantities."""

    def __init__(self, indexes: Mapping[str, CostIndex], coverage: Coverage) -> None:
        self.coverage = coverage
        self._ppm = rates.ppm(coverage.source_types, coverage.fuels)
        self._index = to_dollar_year(indexes)
        self._escalation = functools.cache(lambda document_year: from_document_year(document_year, indexes))
        self._site_figures = [tons.CHANGE, quoted_lines.LINES, *site_figures.parts(indexes)]
        self._linked: Linked = {}

    def build(self, lineage: Sequence[Methodology], plugin: str, *, common_basis: bool, check: bool) -> Model:
        """The model of the last methodology in `lineage`; those before it are its bases.

        On the common basis, the core's defaults take the place of its own. `check` looks for its author's mistakes.
        """
        location, about = declarations(lineage[-1]).location, describe(lineage)
        declared_by_plugin = {name for layer in lineage for name in names_in(layer)}
        taken = declared_by_plugin | {name for layer in lineage for name in declarations(layer).categories}
        covered = self.coverage.covered_by(lineage)
        parts = self._parts(covered, taken - names_meant_alike(lineage))
        ids = {part.id for part in parts}
        layers = [*self._shared(about["technology"], about["dollar_year"]), *parts, ON_RESULTS, *lineage]
        faults: list[str] = []
        declared = merge([*map(declarations, layers)], faults, made_later=SUMMARY)
        categories = {category.name: category for category in CATEGORIES} | declared.categories
        _raise_any([*faults, *cost_line_mistakes(declared, categories, location)])
        if common_basis:
            _use_common_defaults(declared, about["technology"])
        if "quoted_lines" in ids:
            quoted_lines.add_missing_totals(declared)
        used = add_totals(declared, categories.values())
        declared.dollar_years = dict.fromkeys(document_dollars(declared, declared_by_plugin), about["dollar_year"])
        variants.linked_index(declared)
        for name, reach_equations in _REACH_EQUATIONS.items():
            if name in ids:
                reach_equations(declared)
        borrow_fuel(declared, self._on_fuel_burned)
        if check:
            rules = {code for layer in lineage for code in declarations(layer).rules}
            _raise_any(name_mistakes(declared, declared_by_plugin | rules, location))
            _raise_any(dollar_mistakes(declared, about["dollar_year"], location))

        known = {*declared.inputs, *declared.equations}
        own = (declared_by_plugin & known) - declarations(STANDARD).inputs.keys()
        site_keys = [name for part in parts for name in declarations(part).inputs]
        wanted = [*SUMMARY, *own, *site_keys, *(category.total for category in used)]
        shown = [name for name in ALWAYS_SHOWN if name in known and name not in own]
        about |= {"source_types": covered.source_types, "fuels": covered.fuels}
        about |= {"plugin": plugin, "categories": used, "outputs": SUMMARY, "common_basis": common_basis}
        model = link(declared, wanted, own, self._linked, shown, **about)
        if check:
            _ = model.order  # which finds any cycle
            rules_marked = (rule._replace(message=with_guessed_marks(rule.message)) for rule in model.rules)
            model.rules = (*rules_marked, *cautions(model), *_dropped_choices(lineage))
        return model

    def basis_model(self, technology: str) -> Model:
        """The shared keys alone, with the defaults of the common basis."""
        _, borrowing = self.coverage.of_fuels(FUELS)
        parts = [*self._parts(self.coverage.everything, set()), borrowing, keys_part("basis", COMMON_BASIS_KEY)]
        declared = merge([*map(declarations, (*self._shared(technology, COMMON_DOLLAR_YEAR), *parts))], [])
        variants.linked_index(declared)
        variants.prices(declared)
        borrow_fuel(declared, self._on_fuel_burned)
        about: dict[str, Any] = {"id": "common basis", "technology": technology, "dollar_year": COMMON_DOLLAR_YEAR}
        about |= {"document": Document(title="noxcost"), "outputs": (), "common_basis": True}
        return link(declared, declared.inputs, set(), self._linked, **about)

    def _shared(self, technology: str, dollar_year: int) -> list[Methodology]:
        layers = [STANDARD, self.coverage.widened, SLIPS, self._index, self._escalation(dollar_year)]
        return layers + ([TECHNOLOGY_DEFAULTS[technology]] if technology in TECHNOLOGY_DEFAULTS else [])

    def _parts(self, covered: Covered, taken: set[str]) -> list[Methodology]:
        """What a methodology gets beside the shared keys, unless it has its own use for a name."""
        sources = self.coverage.of_sources(covered.source_types)
        parts = [sources, rates.PER_HOUR, rates.PER_MWH, *self._site_figures]
        if clashes := sorted(taken & {*names_in(sources), *declarations(self._ppm).inputs}):
            parts.insert(1, refusal(["nox_out_ppm"], clashes[0]))  # or its default target would be used unasked
        else:
            parts.insert(1, self._ppm)
        if not covered.takes_any_fuel:
            parts += self.coverage.of_fuels(covered.fuels)
        return [each for each in (unless_taken(part, taken) for part in parts) if each]

    @functools.cached_property
    def _on_fuel_burned(self) -> set[str]:
        """The equations and rules for which no other fuel stands in."""
        on_real_units = (code for layer in (SLIPS, *TECHNOLOGY_DEFAULTS.values()) for code in declarations(layer).rules)
        return {*declarations(self._ppm).equations, *on_real_units, "costed_fuel", "fuel_borrowed"}


def _use_common_defaults(declared: Declared, technology: str) -> None:
    groups = alternatives.groups(declared)
    for key, default in common_defaults(technology).items():
        for name in groups.get(key, (key,)):
            declared.equations.pop(name, None)
        declared.equations[key] = default


def _dropped_choices(lineage: Sequence[Methodology]) -> Iterator[Rule]:
    """A shared key keeps its choices, so a plugin's new ones can never be given."""
    for name, key in ((name, key) for layer in lineage for name, key in declarations(layer).inputs.items()):
        shared = declarations(STANDARD).inputs.get(name)
        if shared and name != "cost_index" and (new := [str(c) for c in key.choices if c not in shared.choices]):
            fact = f"{key.location}: {name} is a shared key, so its new choices are dropped: {', '.join(new)}."
            message = as_template(marked(Message(fact), "Declare a key of another name."))
            always = Equation(name=DROPPED_CHOICES, function=lambda: True, arguments=(), source="noxcost")
            yield Rule(DROPPED_CHOICES, "warning", "range", message, always)


def dropped_choices(model: Model) -> list[str]:
    return [rule.message.format() for rule in model.rules if rule.code == DROPPED_CHOICES]


def _raise_any(faults: Iterable[str]) -> None:
    if faults := list(faults):
        raise PluginError(*faults)


def describe(lineage: Sequence[Methodology]) -> dict[str, Any]:
    """The fields that describe a model. Four of them are inherited; a base's stated accuracy is not."""
    own, where = lineage[-1], declarations(lineage[-1]).location
    about: dict[str, Any] = {
        field: next((getattr(each, field) for each in reversed(lineage) if getattr(each, field)), "")
        for field in ("technology", "dollar_year", "document", "scope")
    }
    for field, name in (("id", own.id), ("technology", about["technology"])):
        if not is_name(name) and is_name(meant := str(name).lower().replace("-", "_").replace(" ", "_")):
            raise PluginError(f'{where}: {field} must be a lower-case name. Write {field}="{meant}", not "{name}".')
    if not (is_name(own.id) and is_name(about["technology"])) or own.id == about["technology"]:
        raise PluginError(f"{where}: id and technology must be two different lower-case names, such as acme_sncr.")
    if not isinstance(about["dollar_year"], int) or own.document is None:
        raise PluginError(f"{where}: {own.id} needs a dollar_year, such as 2016, and a document of its own to cite.")
    return about | {
        "id": own.id,
        "technology_label": technology_label(about["technology"]),
        "bases": tuple(base.id for base in lineage[:-1]),
        "title": own.title or own.document.short or own.document.title,
        "accuracy_pct": own.accuracy_pct,
        "on_request": own.on_request,
    }
