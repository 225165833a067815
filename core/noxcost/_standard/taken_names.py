"""A released plugin may have used a name before the core or our own plugins did. It keeps that name."""

from collections.abc import Collection, Iterable
from typing import Any

from noxcost import finance
from noxcost._engine.message import marked
from noxcost._standard import variants
from noxcost._standard.keys import OTHER_RATES, STANDARD, part
from noxcost._standard.slips import SLIPS
from noxcost.methodology import Methodology, declarations

UTILIZATION_KEYS = ("capacity_factor_pct", "annual_generation_mwh", "annual_heat_input_mmbtu")
# Keys that a user's object or frame may have had before they were keys, each with the older keys that come first.
NEWER_KEYS: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("source_type", "other_fuels", "reference_o2_pct", "dry_f_factor", "cost_as_fuel"), ()),
    **dict.fromkeys(OTHER_RATES, ("nox_lb_per_mmbtu",)),
    "nox_out_ppm": ("removal_pct", "nox_out_lb_per_mmbtu"),
}
_SHARED_RULES = {*declarations(STANDARD).rules, *declarations(SLIPS).rules}


def names_in(layer: Methodology) -> set[str]:
    declared = declarations(layer)
    return {*declared.inputs, *declared.equations} - _SHARED_RULES  # less the rules it replaces


def names_meant_alike(lineage: Iterable[Methodology]) -> set[str]:
    """A plugin's own equation for the F-factor stands in for the key of that name, and does not hide it."""
    name = "dry_f_factor"
    own = [declarations(layer) for layer in lineage if name in names_in(layer)]
    is_alike = all(name not in each.inputs and each.equations[name].unit in ("", "dscf/MMBtu") for each in own)
    return {name} if is_alike else set()


def unless_taken(site_figure: Methodology, taken: set[str]) -> Methodology | None:
    """A site figure's part. None if the plugin has its key, and a refusal of the key if it has another of its names."""
    keys = declarations(site_figure).inputs
    if not taken.isdisjoint(keys):
        return None
    if not (clashes := sorted(taken & {*names_in(site_figure), *variants.MADE_HERE.get(site_figure.id, ())})):
        return site_figure
    return refusal(keys, clashes[0])


def refusal(keys: Collection[str], own_name: str) -> Methodology:
    """A part that only refuses the keys."""
    layer = part("refusal", *keys)
    for key in keys:
        message = marked(f"It cannot take [[{key}]], since it has its own {own_name}.", "Its author can rename that.")
        declarations(layer).rules[key] = variants.while_given(key, f"{key}_refused", "error", "scope", message)
    return layer


def gives_way(own_module: Any, name: str) -> bool:
    """Whether one of our plugins lists a command or a format as newer than the first release."""
    return name in getattr(own_module, "NOXCOST_NEWER_NAMES", ())


def is_replaceable(own_item: object) -> bool:
    """Whether one of our methodologies or cost indexes is newer than the first release."""
    return own_item is finance.CEPCI_LINKED or (isinstance(own_item, Methodology) and own_item.on_request)


def is_hidden_by_key(own: Methodology, technology: str, keys: Collection[str]) -> bool:
    """A name cannot be both a key and a scope, so a plugin's key hides a newer methodology of ours."""
    return is_replaceable(own) and (own.id in keys or technology in keys)


def unread_attributes(unit: object, given: Collection[str], scenario_keys: Iterable[str]) -> set[str]:
    """An object may have had these for its own ends before they were keys. Each is read only where it can act."""
    unread = {"retirement_year", "baseline_tons_per_yr"}.difference(given)
    if "start_year" not in scenario_keys:
        unread.add("retirement_year")
    if any(getattr(unit, name, None) is not None for name in UTILIZATION_KEYS):
        unread.add("baseline_tons_per_yr")
    return unread
