"""The library's messages, as the page says them."""

from noxcost.toolkit import current_registry
from noxcost_tools._filing import in_words, installed_models, method_names

OUT_OF_RANGE = "Cost a unit outside a document's range"
# Advice that is meant for the terminal, and its counterpart here.
_ADVICE = {
    "(--allow-out-of-range costs it anyway.)": f'(Tick "{OUT_OF_RANGE}" to cost it anyway.)',
    ", or leave the key out": ", or leave it blank",
    ": noxcost fleet EMISSIONS FACILITY": ", and choose both files together",
    "add a capacity_factor_pct column, or --set it": "give each unit's own",
    "; choose with --year": "",
    " Choose with --year.": "",
}


def for_the_page(message: str) -> str:
    for terminal, page in _ADVICE.items():
        message = message.replace(terminal, page)
    return message


def spoken(message: str) -> str:
    """In names and units. Not for a message that holds a file's name, which might look like a key."""
    text = in_words(for_the_page(message), installed_models())
    return text[:1].upper() + text[1:]


def scope_names() -> dict[str, str]:
    """The name of each technology and method, by its scope."""
    models = current_registry().models.values()
    return {model.technology: model.technology_label for model in models} | method_names(models)
