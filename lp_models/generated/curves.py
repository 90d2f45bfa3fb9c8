"""Compact descriptions of one curve of a load. Each is never above sign·curve at a whole load."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

from instances.basics import clock
from instances.costs.oracles.whole_loads import first_load, least_over_loads, pieces
from instances.costs.weighted import Weighted
from lp_models.solving.growing_lp import GrowingLP, Point
from lp_models.solving.linear_program import Exact
from lp_models.solving.scaling import unit_near

Groups = Sequence[Mapping[int, int]]
"""The load, in steps, of each item of each group."""
Footprints = Sequence[dict[int, Exact]]

_WHOLE_GRID = 160
_HEIGHT = 2**14
"""A curve's height is measured in this fraction of the optimum, to dwarf absolute tolerances."""


def add_charge(
    model: GrowingLP, sign: int, charge: Fraction, groups: Groups, footprints: Footprints
) -> None:
    """A variable that is 1 when any item is used."""
    # A cost must open for each group; a value may open for any.
    sets = groups if sign > 0 else [[item for group in groups for item in group]]
    rows = [model.add_row(">=", 0) for _ in sets]
    for row, items in zip(rows, sets, strict=True):
        for item in items:
            footprints[item][row] = -sign
    model.add_column(sign * charge, dict.fromkeys(rows, sign), None if sign > 0 else 1)


class ModelledCurve:
    """A curve, through a row that adds up its load. It is exact at the loads in ``knots``."""

    def __init__(
        self, model: GrowingLP, sign: int, term: Weighted, groups: Groups, cap: Fraction | None
    ) -> None:
        self.model, self.sign, self.term = model, sign, term
        self.units = {item: units for group in groups for item, units in group.items()}
        self.capped = cap is not None
        self.top = self.last = sum(max(group.values()) for group in groups)
        if cap is not None:
            self.last = first_load(lambda load: term.at(load) > cap, 0, self.top)
        self.scale = unit_near(min(self.last, max(self.units.values())))

    def build(self, footprints: Footprints, knots: set[int]) -> None:
        # A capped curve only rises, so its load may be overstated, and a huge item clipped.
        self.knots, self.row = knots, self.model.add_row(">=" if self.capped else "=", 0)
        for item, units in self.units.items():
            footprints[item][self.row] = -units / self.scale

    def height(self, load: int) -> Fraction:
        return self.sign * self.term.at(load)

    def first_knots(self, centre: int) -> set[int]:
        """Every load of a small grid; else a spread, which thickens towards ``centre``."""
        if self.last <= _WHOLE_GRID:
            return set(range(self.last + 1))
        near = {centre + side * round(centre / 1.6**k) for k in range(10) for side in (-1, 1)}
        spread = {self.last * k // 6 for k in range(7)}
        return {load for load in near | spread | {centre} if 0 <= load <= self.last}

    def add_knot(self, items: Iterable[int]) -> bool:
        """Make the next model exact for these items. False if this one already is."""
        load = min(self.last, sum(self.units.get(item, 0) for item in items))
        new = load not in self.knots
        self.knots.add(load)
        return new

    def tighten(self, point: Point) -> bool:
        """Add a row that ``point`` violates, if there is one."""
        return False


class Secants(ModelledCurve):
    """For a convex sign·curve: its height is at least each secant through two adjacent loads."""

    def build(self, footprints: Footprints, knots: set[int]) -> None:
        super().build(footprints, knots)
        self.cut: set[int] = set()
        self.step = self.model.unit / _HEIGHT
        self.load = self.model.add_column(0, {self.row: 1})
        self.value = self.model.add_column(self.sign * self.step, {})
        for knot in sorted(self.knots):
            self._add(min(knot, self.top - 1))

    def _secant(self, load: int) -> tuple[Fraction, Fraction]:
        slope = self.height(load + 1) - self.height(load)
        return (self.height(load) - slope * load) / self.step, slope * self.scale / self.step

    def _add(self, load: int) -> None:
        if load not in self.cut:
            clock.tick()
            self.cut.add(load)
            intercept, slope = self._secant(load)
            self.model.add_row(">=", intercept, {self.value: self.sign, self.load: -slope})

    def tighten(self, point: Point) -> bool:
        at = point.x[self.load]
        load = min(math.floor(at * self.scale), self.last, self.top - 1)
        intercept, slope = self._secant(load)
        short = intercept + slope * at - self.sign * point.x[self.value]
        if load in self.cut or short <= point.tolerance:
            return False
        self.knots.add(load)
        self._add(load)
        return True


class Segments(ModelledCurve):
    """For any curve: the load lies in one of several ranges, each with a line under the curve."""

    def build(self, footprints: Footprints, knots: set[int]) -> None:
        super().build(footprints, knots)
        one = self.model.add_row("=", 1)
        for first, last in self._ranges():
            clock.tick()
            entries: dict[int, Exact] = {one: 1, self.row: first / self.scale}
            if first == last:
                self.model.add_column(self.height(first), entries, 1, integer=True)
                continue
            slope = (self.height(last) - self.height(first)) / (last - first)
            start = least_over_loads(self.term, self.sign, slope, first, last)[0] + slope * first
            chosen = self.model.add_column(start, entries, 1, integer=True)
            along = self.model.add_column(
                slope * (last - first), {self.row: (last - first) / self.scale}
            )
            self.model.add_row(">=", 0, {chosen: 1, along: -1})

    def _ranges(self) -> Iterable[tuple[int, int]]:
        knots = sorted(self.knots | {0, self.last})
        yield from ((knot, knot) for knot in knots)
        for low, high in pairwise(knots):
            yield from pieces(self.term, low + 1, high - 1)
