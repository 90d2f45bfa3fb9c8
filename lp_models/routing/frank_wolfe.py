"""Prices for the links, from the relaxation in which a demand may be split among its strategies."""

from collections import defaultdict
from fractions import Fraction

import numpy as np

from instances.applications.bulk.load_prices import LoadPrices
from instances.applications.bulk.table import UseTable
from instances.basics import clock
from instances.basics.vectors import Floats

_GAP = 1e-3
"""The search ends when its bound is this near the relaxation's optimum."""
_MOST_ROUNDS = 1000
_TREE_ENTRIES = 2**22


def relaxed_prices(table: UseTable) -> LoadPrices:
    """The best slopes that conjugate Frank-Wolfe finds in the time left."""
    curves, shortest = table.curves, _AllShortest(table)
    best, highest = curves.slopes(np.zeros(len(table.costs))), -np.inf
    x = aim = shortest.loads(best)
    for _ in range(_MOST_ROUNDS):
        slopes, cost = curves.slopes(x), curves.values(x).sum()
        y = shortest.loads(slopes)
        if (bound := cost + slopes @ (y - x)) > highest:
            best, highest = slopes, bound
        if highest >= (1 - _GAP) * cost or clock.remaining() <= 0:
            break
        # The change of the slopes along the last direction stands in for the Hessian.
        bent = curves.slopes(x + 1e-4 * (aim - x)) - slopes
        top, bottom = bent @ (y - x), bent @ (y - aim)
        kept = min(top / bottom, 0.95) if np.sign(top) * np.sign(bottom) > 0 else 0
        aim = kept * aim + (1 - kept) * y
        aim = aim if slopes @ (aim - x) < 0 else y
        x = x + _step(table, x, aim - x) * (aim - x)
    # A link in use carries at least the lightest demand, so up to this price its γ stays 0.
    lightest = table.weights.min()
    best = np.maximum(best, curves.values(lightest) / lightest * (1 - 1e-11))
    pairs = zip(curves.straight, curves.rates, best.tolist(), strict=True)
    return LoadPrices(table, [rate if flat else Fraction(f"{p:.11e}") for flat, rate, p in pairs])


def _step(table: UseTable, x: Floats, direction: Floats) -> float:
    """The step in [0, 1] of least cost, by bisection on its derivative."""
    low, high = 0.0, 1.0
    while high - low > 1e-3 * high > 1e-15:
        middle = (low + high) / 2
        rising = table.curves.slopes(x + middle * direction) @ direction > 0
        low, high = (low, middle) if rising else (middle, high)
    return (low + high) / 2


class _AllShortest:
    """The loads when every demand takes its shortest strategy."""

    def __init__(self, table: UseTable) -> None:
        self._table, graph = table, table.graph
        single = [trip.paths == 1 for trip in table.trips]
        ends = np.array([(graph.start[t.source], t.target) for t in table.trips])[single]
        self._sources, self._tree = np.unique(ends[:, 0], return_inverse=True)
        self._targets, self._weights = ends[:, 1], table.weights[single]
        self._several: dict[tuple[int, int, int], list[int]] = defaultdict(list)
        for demand, trip in enumerate(table.trips):
            if trip.paths > 1:
                self._several[trip.source, trip.target, trip.paths].append(demand)

    def loads(self, lengths: Floats) -> Floats:
        table, graph = self._table, self._table.graph
        loads, by_arc = np.zeros(len(lengths)), lengths[graph.link]
        at_once = max(1, _TREE_ENTRIES // graph.size)
        for first in range(0, len(self._sources), at_once):
            sources = self._sources[first : first + at_once]
            before = graph.search(by_arc, sources, trees=True)[1]
            own = (self._tree >= first) & (self._tree < first + at_once)
            tree, node, weight = self._tree[own] - first, self._targets[own], self._weights[own]
            steps = []
            while len(node):
                tail = before[tree, node]
                steps.append((tail, node, weight))
                going = tail != sources[tree]
                tree, node, weight = tree[going], tail[going], weight[going]
            tails, heads, weights = map(np.concatenate, zip(*steps, strict=True))
            loads += np.bincount(graph.links_between(by_arc, tails, heads), weights, len(loads))
        for demands in self._several.values():
            loads[table.strategies[demands[0]].proposal(lengths)] += table.weights[demands].sum()
        return loads
