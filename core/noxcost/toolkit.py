"""For plugins that add a command or an output format. A methodology needs none of this."""

from noxcost._cases.case import naming, override, split_key
from noxcost._cases.layers import refuse_unscoped
from noxcost._cases.tables import UNIT_KEYS
from noxcost._cases.text import decode
from noxcost._cli.options import case_options, current_registry, emit, output_options, say, set_option
from noxcost._engine.formula import formula
from noxcost._engine.model import SUMMARY, Model
from noxcost._engine.reach import unconfirmed_rules
from noxcost._engine.tree import Node
from noxcost._errors import did_you_mean, require
from noxcost._output.files import refuse_to_overwrite, replacing
from noxcost._output.markup import html
from noxcost._output.output import Format, Output
from noxcost._output.page import Heading, Items, Lines, Page, Paragraph, Table
from noxcost._views.common import SUMMARY_LABELS, figure
from noxcost._views.comparison import basis_items
from noxcost._views.outputs import output_of

__all__ = [
    "SUMMARY",
    "SUMMARY_LABELS",
    "UNIT_KEYS",
    "Format",
    "Heading",
    "Items",
    "Lines",
    "Model",
    "Node",
    "Output",
    "Page",
    "Paragraph",
    "Table",
    "basis_items",
    "case_options",
    "current_registry",
    "decode",
    "did_you_mean",
    "emit",
    "figure",
    "formula",
    "html",
    "naming",
    "output_of",
    "output_options",
    "override",
    "refuse_to_overwrite",
    "refuse_unscoped",
    "replacing",
    "require",
    "say",
    "set_option",
    "split_key",
    "unconfirmed_rules",
]
