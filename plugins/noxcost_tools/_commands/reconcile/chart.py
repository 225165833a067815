"""A bridge as a waterfall. Import it only after `require("matplotlib", extra="report")`."""

from noxcost.document import Chart
from noxcost.toolkit import SUMMARY_LABELS
from noxcost_tools._commands.reconcile import page, wording
from noxcost_tools._commands.reconcile.reconcile import Bridge, Share
from noxcost_tools._commands.reconcile.switches import METHOD
from noxcost_tools._library.estimates.charts import waterfall_figure

MOST_BARS = 14


def waterfall(bridge: Bridge) -> Chart:
    bars = [(_label(bridge, step), step.delta) for step in bridge.steps]
    if len(bars) > MOST_BARS:
        rest = bridge.steps[MOST_BARS - 1 :]
        bars[MOST_BARS - 1 :] = [(f"{len(rest)} smaller steps", sum(step.delta for step in rest))]
    name_a, name_b = page.end_names(bridge)
    labels = [name_a, *(label for label, _ in bars), name_b]
    values = [bridge.start, *(delta for _, delta in bars), bridge.end]
    texts = [wording.number(bridge, value, signed=0 < row <= len(bars)) for row, value in enumerate(values)]
    figure, is_cut = waterfall_figure(labels, values, texts, SUMMARY_LABELS[bridge.metric][1])
    description = "Each bar between A and B is one input's share of the gap."
    if bridge.sampled_orders:
        description += " The shares are sampled."
    if is_cut:
        description += " The axis does not start at zero."
    return Chart(page.caption(bridge), description, figure)


def _label(bridge: Bridge, step: Share) -> str:
    if len(step.changes) > 1 or step.input == METHOD.key:
        return wording.step_name(step)
    in_a, in_b = wording.values(bridge, step.changes[0], with_origin=False)
    if step.a is None or step.b is None:
        return f"{wording.step_name(step)}: " + (f"{in_b} in B only" if step.a is None else f"{in_a} in A only")
    return f"{wording.step_name(step)}: {in_a} to {in_b}"
