"""The library's messages, as the page says them."""

import re

from noxcost.toolkit import current_registry
from noxcost_tools._filing import in_words, installed_models, method_names

OUT_OF_RANGE = "Cost a unit outside a document's range"
DOLLARS = "Dollar-year and financing"
WHAT_OPENS = 'Open what "Case", "Study" or "Workbook" downloaded. For EPA\'s files, choose "EPA plant".'
WHAT_NAMES_PLANTS = "Choose NEEDS, or CAMPD's emissions and facility attributes."
# Advice that is meant for the terminal, and its counterpart here.
_ADVICE = {
    "(--allow-out-of-range costs it anyway.)": f'(Tick "{OUT_OF_RANGE}" to cost it anyway.)',
    ", or leave the key out": ", or leave it blank",
    "a retirement_year,": "a retirement year,",
    "start_year, the year": "the year",
    "start. Give it under [scenario], or in each option": f'start. Give it under "{DOLLARS}"',
    "start. Give it under [scenario]": f'start. Give it under "{DOLLARS}"',
    ": noxcost fleet EMISSIONS FACILITY": ", and choose both files together",
    "add a capacity_factor_pct column, or --set it": "give each unit's own",
    "; choose with --year": "",
    " Choose with --year.": "",
    "Give a workbook that `noxcost run`, `compare` or `analyze` wrote, or a TOML file.": WHAT_OPENS,
    "Add it, or give one value for all with --set.": WHAT_NAMES_PLANTS,
    ", or a table with the case file's keys as columns (`noxcost init -o fleet.csv` writes one)": "",
    " `noxcost show ID` lists a methodology's keys.": "",
    ", or start from `noxcost init --study`": "",
    'such as name = "SCR"': 'such as "SCR"',
    "Rename one, or give each its own units": "Rename one",
}


def for_the_page(message: str) -> str:
    for terminal, page in _ADVICE.items():
        message = message.replace(terminal, page)
    return message


def spoken(message: str) -> str:
    """In names and units. Not for a message that holds a file's name, which might look like a key."""
    without_tables = re.sub(r"(?<=Give it) under \[[\w.]+\]", "", for_the_page(message))
    text = in_words(without_tables, installed_models())
    return text[:1].upper() + text[1:]


def scope_names() -> dict[str, str]:
    """The name of each technology and method, by its scope."""
    models = current_registry().models.values()
    return {model.technology: model.technology_label for model in models} | method_names(models)
