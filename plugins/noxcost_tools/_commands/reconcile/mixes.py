"""Costing mixes of A and B, and finding the inputs that cannot be mixed."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from noxcost import estimate_many
from noxcost_tools._commands.reconcile.shapley import Floats, Mixes
from noxcost_tools._commands.reconcile.sides import Side
from noxcost_tools._commands.reconcile.switches import METHOD, Setting, Switch, in_order, models_of


def cost_mixes(a: Side, b: Side, switches: Sequence[Switch], mixes: Mixes, metric: str) -> Floats:
    """Each mix's result, or NaN where `run` would refuse it. An input that is in no switch keeps A's value."""
    is_b = {setting: mixes[:, index] for index, switch in enumerate(switches) for setting in switch.settings}
    never = np.zeros(len(mixes), bool)
    allowed = a.result.allow_out_of_range or b.result.allow_out_of_range
    results = np.full(len(mixes), np.nan)
    for model, by_b in zip(models_of(a, b), (False, True), strict=False):
        rows = is_b.get(METHOD, never) == by_b
        of_a, of_b = a.given_to(model), b.given_to(model)
        columns = {}
        for key in model.inputs.keys() & {*of_a, *of_b}:
            takes_b = is_b.get(Setting(key, model), is_b.get(Setting(key), never))
            columns[key] = _column(of_a.get(key), of_b.get(key), takes_b[rows])
        if rows.any():
            results[rows] = estimate_many(model, columns, allow_out_of_range=allowed)[metric]
    return results


def _column(value_a: Any, value_b: Any, takes_b: Mixes) -> Any:
    """None, or NaN among numbers, is a blank: the key is not given, and takes its default in that mix."""
    is_numeric = not any(isinstance(value, str | bool) for value in (value_a, value_b))
    return np.array([value_a, value_b], float if is_numeric else object)[takes_b.astype(int)]


def join_worst_pair(switches: Sequence[Switch], mixes: Mixes, refused: Mixes) -> list[Switch]:
    """Make one switch of the two that are most often refused when the first is B's and the second A's."""

    def pair_counts(rows: Mixes) -> Any:
        return rows.T.astype(float) @ (~rows).astype(float)

    rates = pair_counts(mixes[refused]) / np.maximum(pair_counts(mixes), 1)
    # Either way round, so that a tie is settled alike whichever side is A.
    i, j = divmod(int(np.maximum(rates, rates.T).argmax()), len(switches))
    first, second = (switches[i], switches[j]) if rates[i, j] >= rates[j, i] else (switches[j], switches[i])
    settings = sorted(first.settings + second.settings, key=lambda setting: setting != METHOD)
    joined = Switch(tuple(settings), (*first.clashes, *second.clashes, (first, second)))
    return in_order([*(switch for switch in switches if switch not in (first, second)), joined])
