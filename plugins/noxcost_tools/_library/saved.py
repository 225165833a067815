"""How a saved result or comparison was costed, so that a tool can give the same estimates."""

from noxcost import Case, Registry


def saved_ids(case: Case, registry: Registry) -> list[str]:
    """Its methodologies, as far as they are still installed. As in `compare`, none stands for the usual ones."""
    if not case.saved:  # a plain case, for which no model need be built
        return []
    parts = [part for key in ("results", "not_applicable") if isinstance(part := case.saved.get(key), list)]
    compared = [each.get("methodology") for part in parts for each in part if isinstance(each, dict)]
    had_on_request = any(model.on_request and name in compared for name, model in registry.models.items())
    saved = case.saved.get("methodologies") or (compared if had_on_request else [case.saved.get("methodology")])
    return [name for name in registry.models if isinstance(saved, list) and name in saved]


def was_as_published(case: Case) -> bool:
    """A saved `run` always has its method's own defaults."""
    return case.saved.get("as_published") is True or "methodology" in case.saved
