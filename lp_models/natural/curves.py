"""One curve of a fractional load, as a mixture of some of its points."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache

from instances.basics.numbers import ZERO
from instances.costs.configuration_set import ConfigurationSet
from instances.costs.function import SetFunction
from instances.costs.piecewise import Piecewise
from instances.costs.weighted import Weighted
from instances.problems.formulation import Item
from lp_models.solving.growing_lp import GrowingLP, Point
from lp_models.solving.scaling import unit_near

_MOST_HALVINGS = 60


def is_relaxable(function: SetFunction, sign: int) -> bool:
    """Whether this is a curve of a load, with sign·curve convex and no jump at zero."""
    if not isinstance(function, Weighted):
        return False
    curve = function.curve
    if not function.top:
        return True
    return curve.convex if sign > 0 else curve.concave and ZERO not in (curve.bends or ())


class CurveTerm:
    """The convex function sign·curve, of the load that the items of one cost put on it."""

    def __init__(self, function: Weighted, cost: ConfigurationSet, index: int) -> None:
        self.function, self.sign = function, cost.sign
        own = [function.weights.get(key, ZERO) for key in cost.layout.keys]
        self.weights: dict[Item, Fraction] = {(index, i): w for i, w in enumerate(own) if w}
        self.top = sum((max(own[item] for item in group) for group in cost.layout.groups), ZERO)
        self.scale = unit_near(max(own, default=1) or 1)
        self.straight = isinstance(function.curve, Piecewise)
        bends = [bend for bend in function.curve.bends or () if bend < self.top]
        spread = [] if self.straight else [self.top / 2**k for k in range(1, 8)]
        self.knots = dict.fromkeys([ZERO, self.top, *bends, *spread])
        self.height = cache(lambda load: cost.sign * function.curve.value(load))

    def build(self, model: GrowingLP, footprints: Mapping[Item, dict[int, Fraction]]) -> None:
        self.model, self.one, self.row = model, model.add_row("=", 1), model.add_row("=", 0)
        for item, weight in self.weights.items():
            footprints[item][self.row] = -weight / self.scale
        for load in self.knots:
            model.add_column(*self._column(load))

    def _column(self, load: Fraction) -> tuple[Fraction, dict[int, Fraction | int]]:
        return self.height(load), {self.one: 1, self.row: load / self.scale}

    def reached(self, shares: Mapping[Item, Fraction]) -> Fraction:
        """The height at these shares, or just above it if it is irrational."""
        load = sum((w * shares[item] for item, w in self.weights.items() if item in shares), ZERO)
        height = self.height(load)
        return height + abs(height) * self.function.error

    def priced(self, point: Point, precision: Fraction) -> tuple[Fraction, Fraction]:
        """A unit of load's price at ``point``, and a floor under height − price·load."""
        rate = point.duals.total([self.row]) / self.scale
        if self.sign > 0:  # a cost never falls, and the strategies' oracles take no negative price
            rate = max(rate, ZERO)
        if self.straight:
            return rate, min(self.height(load) - rate * load for load in self.knots)
        load, floor = self._bisect(rate, precision)
        strict = replace(point, exact=True)  # so that any negative reduced cost counts
        if load not in self.knots and self.model.improves(*self._column(load), strict):
            self.knots[load] = None
            self.model.add_column(*self._column(load))
        return rate, floor - 16 * self.function.error * self.function.ceiling

    def _bisect(self, rate: Fraction, precision: Fraction) -> tuple[Fraction, Fraction]:
        """A convex function lies above each of its chords, outside the chord's own range."""
        low, step = ZERO, self.top / 4
        for _ in range(_MOST_HALVINGS):
            loads = [low + k * step for k in range(5)]
            values = [self.height(load) - rate * load for load in loads]
            best = min(range(5), key=values.__getitem__)
            centre = min(max(best, 1), 3)
            beyond = max(values[best - 1], values[best + 1]) if best == centre else values[2]
            floor = min(values[best], 2 * values[centre] - beyond)
            if values[best] - floor <= precision:
                break
            low, step = loads[centre - 1], step / 2
        return loads[best], floor
