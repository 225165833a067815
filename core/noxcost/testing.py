"""The checks of `noxcost verify`, for a plugin's own tests."""

from noxcost._costing.verify import verify
from noxcost._engine.errors import InputError
from noxcost._plugins.registry import AnyMethodology, Registry, select

__all__ = ["check_methodology"]


def check_methodology(methodology: AnyMethodology, *, registry: Registry | None = None) -> None:
    """Raise AssertionError, listing every fault, unless the methodology loads and passes each check."""
    __tracebackhide__ = True
    try:
        registry, [model] = select([methodology], registry)
    except InputError as error:
        raise AssertionError(str(error)) from None
    if problems := verify(model, registry).problems:
        raise AssertionError("\n".join([f"{model.id} fails its checks:", *problems]))
