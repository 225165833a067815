"""The library's messages, as the page says them."""

from collections.abc import Iterable, Sequence
from typing import Any

from noxcost.document import Part, in_words
from noxcost.summaries import method_names
from noxcost.toolkit import Input, Model, Problem, current_registry
from noxcost_tools._formats.report.contents import typeset
from noxcost_tools._library.documents import shown_parts
from noxcost_tools._library.names import installed_models, value_in_words

OUT_OF_RANGE = "Cost a unit outside a document's range"
DOLLARS = "Dollar-year and financing"
WHAT_OPENS = 'Open what "Case", "Study" or "Workbook" downloaded. For EPA\'s files, choose "EPA plant".'
WHAT_NAMES_PLANTS = "Choose NEEDS, or CAMPD's emissions and facility attributes."
# By a problem's code: what the page advises in place of the terminal's advice, which is otherwise left out.
_ADVICE = {
    "out_of_range": f'(Tick "{OUT_OF_RANGE}" to cost it anyway.)',
    "unscoped": "Clear it, and give it for one technology or one option.",
    "quote_for_several": "Clear it, and give it in one unit's option.",
    "repeated_option": "Rename one.",
    "not_our_workbook": WHAT_OPENS,
    "missing_column": WHAT_NAMES_PLANTS,
    "unrecognised_table": WHAT_NAMES_PLANTS,
    "needs_both_files": "Choose both files together.",
    "assumed_utilisation": "Give each unit's own.",
}
# Likewise, where the cause itself speaks of a case file.
_CAUSES = {
    "retirement_without_start": "A retirement year needs the year in which the control would start. "
    f'Give it under "{DOLLARS}".'
}
# The faults that have no code, and speak of a study's file or of a flag.
_PHRASES = {
    "changes is empty. Name what changes: { capacity_factor_pct = 40 }.": "Give what changes about the unit.",
    "proposed_limit is for an option that is proposed. Add proposed = true.": 'It has a limit. Tick "Proposed".',
    "Give capital_usd, annual_usd_per_yr or both.": "Give its capital, its annual cost or both.",
    'infeasible needs the reason: write infeasible = "No room for a reactor".': "Say why it is infeasible.",
    "with --column.": 'under "Column of amounts".',
    "Add --set dollar_year=": "Make the dollar-year ",
}


def for_the_page(message: str) -> str:
    """With the page's own advice in place of the terminal's."""
    if not isinstance(message, Problem):
        return message
    plain = message.changed(cause=_CAUSES.get(message.code, message.cause), advice="")
    return plain + f" {_ADVICE[message.code]}" if message.code in _ADVICE else plain


def spoken(message: str, models: Sequence[Model] = ()) -> str:
    """In names and units."""
    said = in_words(for_the_page(message), models or installed_models())
    for old, new in _PHRASES.items():
        said = said.replace(old, new) if old in said else said
    return said


def on_screen(parts: Iterable[Part], *, in_report: bool = False) -> list[Any]:
    """Some of a document's parts, as the templates take them."""
    models = installed_models()
    return typeset(shown_parts(parts, in_report=in_report, say=lambda text: spoken(text, models)))


def file_warnings(problems: Iterable[Problem]) -> list[str]:
    """They keep the file's keys, since it is in the file that they are mended."""
    return [f"In the file: {problem.changed(file='')}" for problem in problems]


def scope_names() -> dict[str, str]:
    """The name of each technology and method, by its scope."""
    models = current_registry().models.values()
    return {model.technology: model.technology_label for model in models} | method_names(models)


def choice_label(value: Any, key: Input | None = None) -> str:
    if isinstance(value, bool):
        return "Yes" if value else "No"
    text = key.label_of(value) if key else value_in_words(value)
    return text[:1].upper() + text[1:]
