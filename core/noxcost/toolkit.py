"""For plugins that add a command or an output format. A methodology needs none of this."""

from noxcost._cli.files import refuse_to_overwrite, replacing
from noxcost._cli.options import (
    case_options,
    choose_format,
    current_registry,
    emit,
    output_options,
    say,
    set_option,
    template_option,
)
from noxcost._costing.case import check_case, naming, override, read_document, split_key
from noxcost._costing.case_text import decode
from noxcost._costing.layers import overlay, refuse_unscoped, resolve
from noxcost._costing.records import AnyScenario, AnyUnit
from noxcost._costing.tables import UNIT_KEYS, WAYS_TO_GIVE
from noxcost._engine.declarations import Category, Rule
from noxcost._engine.errors import Problem, did_you_mean, require
from noxcost._engine.formula import formula
from noxcost._engine.inputs import Input
from noxcost._engine.model import Model, Quantity, Way, dated
from noxcost._engine.numbers import figure, plain_unit, show
from noxcost._engine.scalar import MissingInputError, operate
from noxcost._engine.tree import Node
from noxcost._engine.usage import Usage, unconfirmed_rules
from noxcost._pages.markup import html
from noxcost._pages.output_of import output_of
from noxcost._pages.results import omissions, stand_in_field
from noxcost._plugins.format import Format
from noxcost._plugins.registry import AnyMethodology
from noxcost._standard.keys import BEFORE_CHANGE, FUELS, QUOTED_LINES, REQUIRED_KEYS, TECHNOLOGY_SPECIFIC_KEYS
from noxcost._standard.taken_names import NEWER_KEYS
from noxcost._standard.totals import CATEGORIES, SUMMARY, SUMMARY_LABELS
from noxcost.document import Block, Heading, Items, Lines, Output, Page, Paragraph, Table, printable
from noxcost.summaries import categories

__all__ = [
    "BEFORE_CHANGE",
    "CATEGORIES",
    "FUELS",
    "NEWER_KEYS",
    "QUOTED_LINES",
    "REQUIRED_KEYS",
    "SUMMARY",
    "SUMMARY_LABELS",
    "TECHNOLOGY_SPECIFIC_KEYS",
    "UNIT_KEYS",
    "WAYS_TO_GIVE",
    "AnyMethodology",
    "AnyScenario",
    "AnyUnit",
    "Block",
    "Category",
    "Format",
    "Heading",
    "Input",
    "Items",
    "Lines",
    "MissingInputError",
    "Model",
    "Node",
    "Output",
    "Page",
    "Paragraph",
    "Problem",
    "Quantity",
    "Rule",
    "Table",
    "Usage",
    "Way",
    "case_options",
    "categories",
    "check_case",
    "choose_format",
    "current_registry",
    "dated",
    "decode",
    "did_you_mean",
    "emit",
    "figure",
    "formula",
    "html",
    "naming",
    "omissions",
    "operate",
    "output_of",
    "output_options",
    "overlay",
    "override",
    "plain_unit",
    "printable",
    "read_document",
    "refuse_to_overwrite",
    "refuse_unscoped",
    "replacing",
    "require",
    "resolve",
    "say",
    "set_option",
    "show",
    "split_key",
    "stand_in_field",
    "template_option",
    "unconfirmed_rules",
]
