"""A bridge as a waterfall. Import it only after `require("matplotlib", extra="report")`."""

import functools

from noxcost.document import Chart
from noxcost.toolkit import SUMMARY_LABELS
from noxcost_tools._commands.reconcile import page, wording
from noxcost_tools._commands.reconcile.reconcile import Bridge, Share
from noxcost_tools._commands.reconcile.switches import METHOD
from noxcost_tools._library.waterfall import waterfall


def chart(bridge: Bridge) -> Chart:
    name_a, name_b = page.end_names(bridge)
    steps = [(_label(bridge, step), step.delta) for step in bridge.steps]
    description = "Each bar between A and B is one input's share of the gap."
    if bridge.sampled_orders:
        description += " The shares are sampled."
    bars = [(name_a, bridge.start), *steps, (name_b, bridge.end)]
    unit = SUMMARY_LABELS[bridge.metric][1]
    return waterfall(page.caption(bridge), description, bars, unit, functools.partial(wording.number, bridge))


def _label(bridge: Bridge, step: Share) -> str:
    if len(step.changes) > 1 or step.input == METHOD.key:
        return wording.step_name(step)
    in_a, in_b = wording.values(bridge, step.changes[0], with_origin=False)
    if step.a is None or step.b is None:
        return f"{wording.step_name(step)}: " + (f"{in_b} in B only" if step.a is None else f"{in_a} in A only")
    return f"{wording.step_name(step)}: {in_a} to {in_b}"
