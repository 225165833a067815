"""Shapley shares: the change that each switch makes, averaged over every order in which the switches can be thrown.

A mix is a row of booleans, one for each switch: False for A's setting and True for B's.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mixes = NDArray[np.bool_]

SAMPLED_ORDERS = 4000
SEED = 1


class Shares(NamedTuple):
    """Each array has one entry for each switch."""

    means: Floats
    standard_errors: Floats
    largest_changes: Floats  # in any one order, without sign


class EveryOrder:
    """Exact shares, from the results of all 2**count mixes. Bit i of a mix's index is switch i."""

    def __init__(self, count: int) -> None:
        self.mixes: Mixes = (np.arange(2**count)[:, None] >> np.arange(count)) & 1 == 1

    def shares(self, results: Floats) -> Shares:
        count = self.mixes.shape[1]
        # The chance, in a random order, that a switch is thrown just after one particular set of others.
        chance_by_size = np.array([1 / (count * math.comb(count - 1, size)) for size in range(count)])
        means, largest = np.zeros(count), np.zeros(count)
        for switch in range(count):
            before = np.flatnonzero(~self.mixes[:, switch])
            changes = results[before + 2**switch] - results[before]
            means[switch] = changes @ chance_by_size[self.mixes[before].sum(axis=1)]
            largest[switch] = np.abs(changes).max()
        return Shares(means, np.zeros(count), largest)


class SampledOrders:
    """Shares estimated from random orders. The changes along each order add up to the gap, so the shares do too.

    Each order is also taken backwards. That lessens the error, and swapping A and B then only changes the signs.
    """

    def __init__(self, count: int) -> None:
        forwards = np.random.default_rng(SEED).random((SAMPLED_ORDERS // 2, count)).argsort(axis=1)
        self.places = np.concatenate([forwards, count - 1 - forwards])  # of each switch, in each order
        self.mixes: Mixes = (self.places[:, None, :] < np.arange(count + 1)[:, None]).reshape(-1, count)

    def shares(self, results: Floats) -> Shares:
        changes_by_place = np.diff(results.reshape(SAMPLED_ORDERS, -1), axis=1)
        changes = np.take_along_axis(changes_by_place, self.places, axis=1)
        forwards, backwards = np.split(changes, 2)
        pairs = (forwards + backwards) / 2
        errors = pairs.std(axis=0, ddof=1) / math.sqrt(len(pairs))
        return Shares(pairs.mean(axis=0), errors, np.abs(changes).max(axis=0))
