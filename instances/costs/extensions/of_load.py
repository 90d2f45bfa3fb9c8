"""The multilinear extension of a curve of a load: in closed form, on a grid, or by enumeration."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from instances.basics.vectors import Floats
from instances.costs.curve import Curve, Gradient
from instances.costs.extensions import convolution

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
            return convolution.expectation(self._rises, [self.units[e] for e in drawn], chances)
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
        names = active + drawn
        chances = np.array([x.get(name, 0.0) for name in names])
        weights = np.array([self._weights[name] for name in names])
        if closed := self.curve.gradient(weights, chances, len(active)):
            return closed
        if self._on_grid(len(names)):
            units = [self.units[name] for name in names]
            return convolution.gradient(self._rises, units, chances, len(active))
        return enumerated({name: x[name] for name in drawn}, active)
