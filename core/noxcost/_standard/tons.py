"""Two other ways to the tons removed: from a baseline alone, and by a change to the unit."""

import functools

import attrs

from noxcost._engine import alternatives
from noxcost._engine.declarations import Declared, Equation
from noxcost._engine.tree import GIVEN_SUFFIX, Node, all_of, any_of, negation, reference
from noxcost._standard import rules, variants
from noxcost._standard.defaults import OURS
from noxcost._standard.keys import BEFORE_CHANGE, OTHER_RATES, part
from noxcost.methodology import not_

TONS, BY_CONTROL = "nox_removed_tons_per_yr", "nox_removed_by_control_tons_per_yr"
NO_TONS = 1e-6
IS_CHANGED = BEFORE_CHANGE + GIVEN_SUFFIX
CHANGE = part("change", BEFORE_CHANGE)


def from_baseline_alone(declared: Declared) -> None:
    """A unit that lacks a size or a rate still has tons, of which the control removes its share."""
    rates = tuple(key for key in OTHER_RATES if key in declared.alternatives)
    variants.vary(declared, TONS, _is_known_by_tons_alone(rates), _as_share_of_baseline)


@functools.cache
def _is_known_by_tons_alone(other_rates: tuple[str, ...]) -> Node:
    def given(*keys: str) -> Node:
        return any_of(reference(key + GIVEN_SUFFIX) for key in keys)

    has_heat_rate = any_of([given("heat_rate_btu_per_kwh"), reference("heat_rate_has_default")])
    has_size = any_of([given("heat_input_mmbtu_per_hr"), all_of([given("capacity_mw"), has_heat_rate])])
    return all_of(
        [given("baseline_tons_per_yr"), negation(all_of([has_size, given("nox_lb_per_mmbtu", *other_rates)]))]
    )


def _as_share_of_baseline(own: Equation) -> Equation:
    def tons(baseline_tons_per_yr: float, removal_pct: float, operating_days: float) -> float:
        return baseline_tons_per_yr * removal_pct / 100 * operating_days / 365

    return attrs.evolve(variants.equation_of(tons), name=own.name)


def change(declared: Declared) -> None:
    """The case is of the unit as changed. What the change saved is added to what its control, if any, removes."""
    if "baseline_tons_per_yr" not in declared.alternatives:
        return
    if declared.equations.keys().isdisjoint(alternatives.groups(declared)["removal_pct"]):
        declared.equations["removal_pct"] = _NO_CONTROL
    variants.copy(declared, TONS, BY_CONTROL, "by the control alone")
    declared.variants[BY_CONTROL] = list(declared.variants.get(TONS, ()))
    variants.redirect(declared, variants.annual_lines(declared), IS_CHANGED, {TONS: BY_CONTROL}, "by the control")
    variants.vary(declared, TONS, IS_CHANGED, _with_the_change, overrides=True)
    # A change may save no tons, as when it only readies the unit for a later control.
    declared.equations["cost_usd_per_ton"] = _where_tons_differ(declared.equations["cost_usd_per_ton"])


@CHANGE.equation(unit="-", source=OURS, basis="assumed")
def has_cost_per_ton(nox_before_change_tons_per_yr_given: bool, nox_removed_tons_per_yr: float) -> bool:
    """There are tons to divide by."""
    return not_(nox_before_change_tons_per_yr_given) | (nox_removed_tons_per_yr > NO_TONS)


@CHANGE.replace(source=OURS)
def nothing_to_remove(nox_before_change_tons_per_yr_given: bool, target_is_an_outlet: bool, removal_pct: float) -> bool:
    is_without_control = nox_before_change_tons_per_yr_given & (removal_pct == 0)
    return rules.nothing_to_remove(target_is_an_outlet, removal_pct) & not_(is_without_control)


_NO_CONTROL = Equation(
    name="removal_pct",
    function=lambda: 0,
    arguments=(),
    source=f"{OURS}: the change to the unit has no control of its own",
    basis="assumed",
    when=(IS_CHANGED,),
)


def _with_the_change(own: Equation) -> Equation:
    def tons(
        nox_before_change_tons_per_yr: float, baseline_tons_per_yr: float, nox_removed_by_control_tons_per_yr: float
    ) -> float:
        return nox_before_change_tons_per_yr - baseline_tons_per_yr + nox_removed_by_control_tons_per_yr

    return attrs.evolve(variants.equation_of(tons, f"{OURS}: the tons before, less those after"), name=own.name)


@functools.lru_cache(maxsize=64)
def _where_tons_differ(cost_per_ton: Equation) -> Equation:
    return attrs.evolve(cost_per_ton, when=("has_cost_per_ton",))
