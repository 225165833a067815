"""What an option uses and emits beside NOx. A methodology takes part by having quantities of these names and units."""

from noxcost import ResultRecord
from noxcost_tools._library.study.results import OptionResult

SLIP = "ammonia_slip_ppm"
IMPACTS = {
    "power_kw": ("Power", "kW"),
    "added_fuel_mmbtu_per_yr": ("Added fuel", "MMBtu/yr"),
    "reagent_tons_per_yr": ("Reagent", "ton/yr"),
    SLIP: ("Ammonia slip", "ppm"),
    "catalyst_ft3_per_yr": ("Spent catalyst", "ft3/yr"),
}


def impacts_of(option: OptionResult) -> dict[str, float | None]:
    """The sums over the steps that give each, but for slip, which is that of the last. None where no step does."""
    found: dict[str, float | None] = {}
    for name, (_, unit) in IMPACTS.items():
        shown = (step.values.get(name) or step.inputs.get(name) for step in option.steps)
        values = [each.value for each in shown if each and each.unit == unit]
        found[name] = None if not values else values[-1] if name == SLIP else sum(values)
    return found


def reagents_of(option: OptionResult) -> list[str]:
    return list(dict.fromkeys(filter(None, map(_reagent, option.steps))))


def _reagent(step: ResultRecord) -> str:
    named = (step.inputs.get(name) or step.values.get(name) for name in ("reagent_used", "reagent"))
    is_used = "reagent_tons_per_yr" in step.values
    return next(
        (each.value.replace("_", " ") for each in named if is_used and each and isinstance(each.value, str)), ""
    )
