"""Listed strategies on curves, as in scheduling: the prices of the convex relaxation.

Frank and Wolfe's method splits each request among its strategies, with each curve replaced by its
lower hull. The hull's slope at a resource's load is then its price for a unit of load.
"""

from contextlib import suppress
from fractions import Fraction

import numpy as np
from scipy.sparse import csr_array

from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.vectors import Floats, RationalVector
from instances.costs.curve import Curve
from instances.problems.allocation import Allocation
from instances.problems.use_pricing import UsePricing
from lp_models.results import HeadStart
from lp_models.solving.scaling import scaled, unit_near

_POINTS = 120
_MOST_CURVES = 500
_STEPS = 400
_GRID = 2**30


def for_convex_loads(instance: Allocation) -> HeadStart | None:
    """None unless every strategy is listed, and the resources are a few hundred curves at most."""
    curves = [cost for cost in instance.resources.values() if isinstance(cost, Curve)]
    if not _MOST_CURVES >= len(curves) == len(instance.resources):
        return None
    if any(request.strategies.implicit for request in instance.requests):
        return None
    loads, firsts = _strategies(instance)
    columns = loads.tocsc()
    hulls = list(map(_Hull, curves, np.split(columns.data, columns.indptr[1:-1])))
    with clock.limit(clock.remaining() / 4):
        prices = _best_prices(hulls, loads, firsts)
    if not np.isfinite(prices).all() or not prices.any():
        return None
    unit = unit_near(Fraction(np.median(prices[prices > 0]))) / _GRID
    rates = dict(zip(instance.resources, (int(Fraction(p) / unit) for p in prices), strict=True))
    uses = [use for request in instance.requests for use in request.strategies.uses]
    whole = RationalVector.of(use.load for use in uses)
    tops = iter(whole.numerators.tolist())
    beta = [[rates[e] * next(tops) for e, _ in r.strategies.uses] for r in instance.requests]
    return HeadStart(None, UsePricing(instance, beta, unit / whole.denominator).prove())


def _strategies(instance: Allocation) -> tuple["csr_array[np.float64]", list[int]]:
    """Each strategy's loads as a row, and the first row of each request."""
    column = {name: e for e, name in enumerate(instance.resources)}
    starts, firsts, resources, loads = [0], [], [], []
    for request in clock.ticking(instance.requests):
        firsts.append(len(starts) - 1)
        for choice in request.strategies.listing or ():
            for resource, load in (request.strategies.uses[use] for use in choice):
                resources.append(column[resource])
                loads.append(scaled(load))
            starts.append(len(loads))
    return csr_array((loads, resources, starts), (len(starts) - 1, len(column))), firsts


class _Hull:
    """The lower hull of a curve at some loads, from 0 to the most that it can be given."""

    def __init__(self, curve: Curve, loads: Floats) -> None:
        clock.tick()
        given = loads[loads > 0]
        tried = np.unique(np.geomspace(given.min(), given.sum(), _POINTS)) if len(given) else [1.0]
        hull = [(0.0, 0.0)]
        for x, y in ((x, scaled(curve.value(Fraction(x)))) for x in map(float, tried)):
            while len(hull) > 1 and _slope(*hull[-2:]) >= _slope(hull[-1], (x, y)):
                hull.pop()
            hull.append((x, y))
        self.x, self.y = np.array(hull).T
        self.slopes = np.diff(self.y) / np.diff(self.x)

    def slope(self, load: float) -> float:
        return float(np.interp(load, (self.x[1:] + self.x[:-1]) / 2, self.slopes))

    def gamma(self, price: float) -> float:
        return float((self.y - price * self.x).min())


def _slope(left: tuple[float, float], right: tuple[float, float]) -> float:
    return (right[1] - left[1]) / (right[0] - left[0])


def _best_prices(hulls: list[_Hull], loads: "csr_array[np.float64]", firsts: list[int]) -> Floats:
    owners = np.repeat(np.arange(len(firsts)), np.diff([*firsts, loads.shape[0]]))
    total = best = np.zeros(len(hulls))
    highest = -np.inf
    with suppress(UnfinishedError):
        for step in range(_STEPS):
            clock.tick()
            prices = np.array([own.slope(load) for own, load in zip(hulls, total, strict=True)])
            costs = loads @ prices
            least = np.minimum.reduceat(costs, firsts)
            bound = least.sum() + sum(map(_Hull.gamma, hulls, prices))
            if bound > highest:
                best, highest = prices, bound
            cheapest = costs <= least[owners]
            shares = cheapest / np.bincount(owners, cheapest)[owners]
            total = total + 2 / (step + 2) * (loads.T @ shares - total)
    return best
