"""A curve applied to the total weight of a set."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from instances import costs
from instances.basics.errors import InputError, quote
from instances.basics.frozen import FrozenDict, amounts, assign
from instances.basics.numbers import ONE, ZERO, Number, common_step, rational, show, to_json
from instances.basics.vectors import Floats, Integers, RationalVector, integers
from instances.costs.curve import Curve, Gradient
from instances.costs.function import AsTable, Point, SetFunction, Structure
from instances.costs.layout import Layout, Tabulation

_MAX_SAMPLED_GRID = 2**14
_MAX_FLOAT_LOAD = 2**900


@dataclass(frozen=True, init=False)
class Weighted(SetFunction):
    """curve(Σ weights[e] for e in the set). A name left out weighs 0."""

    curve: Curve
    weights: Mapping[Any, Fraction]

    def __init__(self, curve: Curve, weights: Mapping[Any, Number]) -> None:
        if not isinstance(curve, Curve):
            raise InputError(f"expected a curve, got {quote(curve)}")
        assign(self, curve=curve, weights=amounts(weights, "weights"))

    def value(self, chosen: frozenset[Any]) -> Fraction:
        return self.at(sum(self.units.get(name, 0) for name in chosen))

    @cached_property
    def step(self) -> Fraction:
        """Every load is a whole multiple of this."""
        return common_step(self.weights.values())

    @cached_property
    def units(self) -> dict[Any, int]:
        """The positive weights, in steps."""
        top, bottom = self.step.as_integer_ratio()
        return FrozenDict(
            (name, weight.numerator * (bottom // weight.denominator) // top)
            for name, weight in self.weights.items()
            if weight
        )

    @cached_property
    def top(self) -> int:
        """The load of all elements, in steps."""
        return sum(self.units.values())

    def at(self, load: int) -> Fraction:
        """The value at a load given in steps."""
        return rational(self.curve.value(self.step * load))

    @cached_property
    def ceiling(self) -> Fraction:
        """A positive number that no value exceeds in size."""
        least, most = self.curve.extremes(self.top * self.step)
        return max(most, -least) or ONE

    @property
    def elements(self) -> Collection[Any]:
        return self.weights

    @cached_property
    def structure(self) -> Structure | None:
        affine = self.curve.affine
        if affine == (ZERO, ONE):
            return Structure({name: w for name, w in self.weights.items() if w}, ())
        if affine and not affine[0]:
            return Structure({name: affine[1] * w for name, w in self.weights.items() if w}, ())
        if not self.top:
            return Structure({}, ())
        if self.curve.bends is not None:
            return Structure({}, (self,))
        if self.top > _MAX_SAMPLED_GRID:
            return None
        # A curve of unknown shape is known completely by its values on a small grid.
        points = [(load * self.step, self.at(load)) for load in range(self.top + 1)]
        return Weighted(costs.Piecewise.computed(points), self.weights).structure

    @property
    def error(self) -> Fraction:
        return self.curve.error

    @property
    def _known(self) -> Curve:
        """The curve whose shape can be asked for."""
        if self.curve.bends is None and self.structure and self.structure.curves:
            return self.structure.curves[0].curve
        return self.curve

    @property
    def monotone(self) -> bool:
        return self.curve.monotone or self._known.monotone or self._is_linear

    @property
    def submodular(self) -> bool:
        return self._known.concave or self._is_linear

    @property
    def supermodular(self) -> bool:
        return self._known.convex or self._is_linear

    @property
    def _is_linear(self) -> bool:
        return self.structure is not None and not self.structure.curves

    @property
    def degree(self) -> Fraction | None:
        return self.curve.degree

    def over(self, names: Sequence[str], as_table: AsTable) -> SetFunction:
        if self.structure is None:
            return super().over(names, as_table)
        shaped = self.curve.bends is not None and self.curve.affine != (ZERO, ONE)
        if shaped and self.curve.extremes(self.top * self.step)[0] < 0:
            load = show(self.top * self.step)
            raise InputError(f"the curve falls below zero before the total weight, {load}")
        return self

    def exact(self, loads: Integers) -> RationalVector:
        return self.curve.exact(loads, self.step)

    def approximate(self, loads: Integers) -> Floats:
        """The values at ``loads`` over ``ceiling``."""
        if self.top >= _MAX_FLOAT_LOAD or not self.top:
            return self.exact(loads).floats(self.ceiling)
        if self.top < min(loads.size, _MAX_SAMPLED_GRID):
            return self._grid[np.asarray(loads, dtype=np.intp)]
        return self.curve.approximate(loads, self.step, self.top, self.ceiling)

    @cached_property
    def _grid(self) -> Floats:
        return self.curve.approximate(np.arange(self.top + 1), self.step, self.top, self.ceiling)

    def tabulate(self, layout: Layout) -> Tabulation:
        if self.curve.bends is None:
            return super().tabulate(layout)
        inner, outer = layout.sums(integers([self.units.get(k, 0) for k in layout.keys], self.top))
        return Tabulation(
            lambda block, positions: self.exact(inner[positions] + outer[block]),
            lambda block: self.approximate(inner + outer[block]),
            self.ceiling,
            self.curve.roundings + 3,
        )

    @cached_property
    def _extension(self) -> "costs.extensions.LoadExtension":
        form = self.structure
        shaped = self._known if form else None
        slopes = form.linear if form and not form.curves else None
        return costs.extensions.LoadExtension(self.curve, self.units, self.step, shaped, slopes)

    def expectation(self, x: Point) -> float:
        return self._extension.expectation(x, super().expectation)

    def gradient(self, x: Point, active: Sequence[Any]) -> Gradient:
        return self._extension.gradient(x, active, super().gradient)

    def to_json(self) -> dict[str, Any]:
        weights = {name: to_json(weight) for name, weight in self.weights.items()}
        return self.curve.to_json() | {"weights": weights}
