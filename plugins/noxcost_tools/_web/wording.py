"""The library's messages, as the page says them."""

from noxcost.toolkit import current_registry
from noxcost_tools._filing import in_words, installed_models, method_names

OUT_OF_RANGE = "Cost a unit outside a document's range"
# Advice that is meant for the terminal, and its counterpart here.
_ADVICE = {
    "(--allow-out-of-range costs it anyway.)": f'(Tick "{OUT_OF_RANGE}" to cost it anyway.)',
    ", or leave the key out": ", or leave it blank",
}


def spoken(message: str) -> str:
    for terminal, page in _ADVICE.items():
        message = message.replace(terminal, page)
    text = in_words(message, installed_models())
    return text[:1].upper() + text[1:]


def scope_names() -> dict[str, str]:
    """The name of each technology and method, by its scope."""
    models = current_registry().models.values()
    return {model.technology: model.technology_label for model in models} | method_names(models)
