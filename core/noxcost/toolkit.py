"""For plugins that add a command or an output format. A methodology needs none of this."""

from noxcost._cases.case import naming, override, split_key
from noxcost._cases.layers import refuse_unscoped
from noxcost._cases.records import AnyScenario, AnyUnit
from noxcost._cases.tables import UNIT_KEYS
from noxcost._cases.text import decode
from noxcost._cli.options import case_options, choose_format, current_registry, emit, output_options, say, set_option
from noxcost._engine.declarations import Category, Rule
from noxcost._engine.formula import formula, show
from noxcost._engine.inputs import Input
from noxcost._engine.model import SUMMARY, Model, Quantity, Way, dated
from noxcost._engine.reach import Usage, unconfirmed_rules
from noxcost._engine.scalar import operate
from noxcost._engine.tree import Node
from noxcost._errors import did_you_mean, require
from noxcost._output.files import refuse_to_overwrite, replacing
from noxcost._output.markup import html
from noxcost._output.output import Format, Output
from noxcost._output.page import Block, Heading, Items, Lines, Page, Paragraph, Table, printable
from noxcost._registry import AnyMethodology
from noxcost._standard.keys import REQUIRED_KEYS, TECHNOLOGY_SPECIFIC_KEYS
from noxcost._views.common import SUMMARY_LABELS, figure, plain_unit
from noxcost._views.comparison import categories
from noxcost._views.outputs import output_of

__all__ = [
    "REQUIRED_KEYS",
    "SUMMARY",
    "SUMMARY_LABELS",
    "TECHNOLOGY_SPECIFIC_KEYS",
    "UNIT_KEYS",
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
    "Model",
    "Node",
    "Output",
    "Page",
    "Paragraph",
    "Quantity",
    "Rule",
    "Table",
    "Usage",
    "Way",
    "case_options",
    "categories",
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
    "operate",
    "output_of",
    "output_options",
    "override",
    "plain_unit",
    "printable",
    "refuse_to_overwrite",
    "refuse_unscoped",
    "replacing",
    "require",
    "say",
    "set_option",
    "show",
    "split_key",
    "unconfirmed_rules",
]
