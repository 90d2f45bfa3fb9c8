"""The multilinear extension of a curve of a load: in closed form, on a grid, or by enumeration."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from instances.basics import clock
from instances.basics.vectors import Floats
from instances.costs.curve import Curve, Gradient

_MAX_GRID = 2**22
_SMALL_GRID = 2**14

_Point: TypeAlias = Mapping[Any, float]
_EnumeratedGradient: TypeAlias = Callable[[_Point, Sequence[Any]], Gradient]


@dataclass(frozen=True, eq=False)
class LoadExtension:
    """F for ``curve`` of the load Σ units[e]·step. ``enumerated`` answers when nothing else can."""

    curve: Curve
    units: Mapping[Any, int]
    step: Fraction
    shaped: Curve | None
    """A curve of known shape with the same values on the grid, if there is one."""
    slopes: Mapping[Any, Fraction] | None
    """The derivatives, if they are constant."""

    @cached_property
    def _top(self) -> int:
        return sum(self.units.values())

    @cached_property
    def _rises(self) -> Floats:
        return (self.shaped or self.curve).rises(self.step, self._top)

    @cached_property
    def _weights(self) -> dict[Any, float]:
        top, bottom = self.step.as_integer_ratio()
        return {name: count * top / bottom for name, count in self.units.items()}

    def _on_grid(self, elements: int) -> bool:
        """Whether averaging over the grid of loads beats enumerating the elements in play."""
        return self.shaped is not None and self._top <= min(_MAX_GRID, 2**elements + _SMALL_GRID)

    def expectation(self, x: _Point, enumerated: Callable[[_Point], float]) -> float:
        drawn = [name for name in self.units if x.get(name)]
        chances = np.array([x[name] for name in drawn])
        closed = self.curve.expectation(np.array([self._weights[e] for e in drawn]), chances)
        if closed is not None or not drawn:
            return closed or 0.0
        if self._on_grid(len(drawn)):
            units = [self.units[name] for name in drawn]
            values = np.concatenate(([0.0], self._rises[: sum(units)].cumsum()))
            return float(_average(values, units, chances)[0])
        return enumerated({name: x[name] for name in drawn})

    def gradient(
        self, x: _Point, active: Sequence[Any], enumerated: _EnumeratedGradient
    ) -> Gradient:
        if self.slopes is not None:
            constant = np.array([float(self.slopes.get(name, 0)) for name in active])
            return lambda point: constant.copy()
        places = [place for place, name in enumerate(active) if name in self.units]
        if not places:
            return np.zeros_like
        own = self._gradient(x, [active[place] for place in places], enumerated)
        if len(places) == len(active):
            return own
        return lambda point: np.asarray(np.bincount(places, own(point[places]), len(active)), float)

    def _gradient(self, x: _Point, active: list[Any], enumerated: _EnumeratedGradient) -> Gradient:
        moving = set(active)
        drawn = [name for name in self.units if x.get(name) and name not in moving]
        names, count = active + drawn, len(active)
        chances = np.array([x.get(name, 0.0) for name in names])
        weights = np.array([self._weights[name] for name in names])
        if closed := self.curve.gradient(weights, chances, count):
            return closed
        if self._on_grid(len(names)):
            units = [self.units[name] for name in names]
            rises = _average(self._rises[: sum(units)], units[count:], chances[count:])
            return lambda point: np.array(_leave_one_out(rises, units[:count], point))
        return enumerated({name: x[name] for name in drawn}, active)


def _average(table: Floats, units: Sequence[int], x: Floats) -> Floats:
    """The table y ↦ E[table[y + Y]], where Y is the random load of these elements."""
    clock.tick()
    for width, chance in zip(units, x.tolist(), strict=True):
        table = (1 - chance) * table[:-width] + chance * table[width:]
    return table


def _leave_one_out(rises: Floats, units: Sequence[int], x: Floats) -> list[float]:
    """Each element's derivative: its rises, once all the others are averaged out."""
    if len(units) == 1:
        return [float(rises.sum())]
    half = len(units) // 2
    left, right = (units[:half], x[:half]), (units[half:], x[half:])
    first = _leave_one_out(_average(rises, *right), *left)
    return first + _leave_one_out(_average(rises, *left), *right)
