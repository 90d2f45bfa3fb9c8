"""A rigorous floor under f(load of A) − price(A) over the sets A of one link, in floating point.

Two facts about a convex f with f(0) = 0 give it. An item adds at least f(its load) to any set, so
one priced at no more than that can be left out. And with s the slope at any load z, any rate r ≤ s,
and a set whose load is at least a,

    f(load) − price ≥ f(z) − s·z + (s − r)·a − Σ over all items of max(0, price − r·load).

Sets are split by the load of their heaviest item, which gives a, and leaves out heavier items.
Each float is moved to its safe side by ``ERROR``, and a sum of n terms by n roundings more.
"""

import heapq
from fractions import Fraction

import numpy as np

from instances.applications.bulk.curves import ERROR, FloatCurves
from instances.basics.vectors import Floats

_SPLITS = 6
_SPLITS_WITH_GOAL = 60
_CLOSE = 1e-3


class LinkItems:
    """A link's items, with ceilings on their marginal costs, in falling order of those per load."""

    def __init__(self, curves: FloatCurves, link: int, weights: Floats, before: Floats) -> None:
        self._curves, self._link = curves, link
        after = curves.values(before + weights, link)
        marginals = after - curves.values(before, link) + ERROR * after
        order = np.argsort(-marginals / weights)
        self._weights, self._marginals = weights[order], marginals[order]
        self._alone = curves.values(self._weights, link) * (1 - ERROR)
        self.total = float(marginals.sum())

    def _kept(self, factor: float) -> tuple[Floats, Floats]:
        prices = self._marginals * (factor * (1 + ERROR))
        kept = prices > self._alone
        return self._weights[kept], prices[kept]

    def estimate(self, factor: float) -> float:
        """About the least slack: that of the best prefix. This bounds nothing."""
        weights, prices = self._kept(factor)
        slacks = self._curves.values(weights.cumsum(), self._link) - prices.cumsum()
        return float(slacks.min(initial=0))

    def floor(self, factor: float, goal: Fraction | None) -> float:
        """For prices of ``factor`` times the marginals. A ``goal`` is given more splits."""
        weights, prices = self._kept(factor)
        if not len(weights):
            return 0
        floor, found = self._tangent(weights, prices, float(weights.min()))
        waiting, sizes = [(floor, 0, -1)], None
        for _ in range(_SPLITS if goal is None else _SPLITS_WITH_GOAL):
            floor, first, last = waiting[0]
            if floor >= (found * (1 + _CLOSE) if goal is None else goal):
                break
            sizes = np.unique(weights) if sizes is None else sizes
            if first == (last := last % len(sizes)):
                break
            heapq.heappop(waiting)
            middle = (first + last) // 2
            for low, high in ((first, middle), (middle + 1, last)):
                light = weights <= sizes[high]
                own, slack = self._tangent(weights[light], prices[light], float(sizes[low]))
                heapq.heappush(waiting, (max(own, floor), low, high))
                found = min(found, slack)
        return min(waiting[0][0], 0)

    def _tangent(self, weights: Floats, prices: Floats, least: float) -> tuple[float, float]:
        """A floor for the sets of load ``least`` or more; and about the slack of some set."""
        curves, link = self._curves, self._link
        loads, rates = weights.cumsum(), prices / weights
        # Any z and r are valid. The best are where the slope meets the falling price per load.
        stops = (loads >= least) & (curves.slopes(loads, link) >= rates)
        stop = int(stops.argmax()) if stops.any() else len(loads)
        start = max(least, float(loads[stop - 1]) if stop else 0)
        z, rate = start, np.inf
        if stop < len(loads):
            z = curves.load_at(link, float(rates[stop]), start, max(start, float(loads[stop])))
            rate = float(rates[stop]) if z == least else rate
        value, slope = float(curves.values(z, link)), float(curves.slopes(z, link))
        rate = min(rate, slope * (1 - ERROR))
        gains = float(np.maximum(prices - rate * (1 - ERROR) * weights, 0).sum())
        allowance = 4 * ERROR * slope * z + (ERROR + len(weights) * 2.0**-52) * gains
        floor = value - slope * z + (slope - rate) * least - gains - allowance
        whole = float(curves.values(loads[stop - 1], link) - prices[:stop].sum()) if stop else 0
        return floor, min(whole, 0)
