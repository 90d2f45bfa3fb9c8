"""A curve given by the points where it bends."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from instances.basics.errors import InputError
from instances.basics.frozen import assign
from instances.basics.numbers import ONE, ZERO, Number, non_negative, show, to_json
from instances.basics.vectors import Integers, RationalVector, integers, peak_of
from instances.costs.curve import Curve

_FEW_BENDS = 64


@dataclass(frozen=True, init=False)
class Piecewise(Curve):
    """Linear between the points [load, cost], from [0, 0]; the last segment goes on."""

    points: tuple[tuple[Fraction, Fraction], ...]

    def __init__(self, points: Iterable[tuple[Number, Number]]) -> None:
        read = [(ZERO, ZERO)]
        for index, (x, y) in enumerate(points):
            place = f"points[{index}]"
            load, cost = non_negative(x, place), non_negative(y, place)
            if index == 0 and not load:
                if cost:
                    raise InputError("the cost of no load must be 0; see fixed_charge", place)
            elif load <= read[-1][0]:
                raise InputError(
                    f"loads must rise: {show(load)} follows {show(read[-1][0])}", place
                )
            else:
                read.append((load, cost))
        if len(read) < 2:
            raise InputError("expected at least one point with a positive load", "points")
        assign(self, points=tuple(read))

    @classmethod
    def computed(cls, points: Iterable[tuple[Fraction, Fraction]]) -> "Piecewise":
        """Through the values of another curve, which the limits on written numbers do not bind."""
        curve = cls.__new__(cls)
        assign(curve, points=tuple(points))
        if any(curve.points[0]) or min(cost for _, cost in curve.points) < 0:
            raise InputError("a curve must be 0 at no load, and never negative")
        return curve

    @cached_property
    def _slopes(self) -> list[Fraction]:
        return [(y2 - y1) / (x2 - x1) for (x1, y1), (x2, y2) in pairwise(self.points)]

    def value(self, load: Fraction) -> Fraction:
        segment = bisect_right(self.bends, load)
        x, y = self.points[segment]
        return y + self._slopes[segment] * (load - x)

    @cached_property
    def bends(self) -> tuple[Fraction, ...]:
        return tuple(x for x, _ in self.points[1:-1])

    @cached_property
    def monotone(self) -> bool:
        return min(self._slopes) >= 0

    @cached_property
    def convex(self) -> bool:
        return all(a <= b for a, b in pairwise(self._slopes))

    @cached_property
    def concave(self) -> bool:
        return all(a >= b for a, b in pairwise(self._slopes))

    @property
    def degree(self) -> Fraction | None:
        return ONE if self.affine else None

    @property
    def affine(self) -> tuple[Fraction, Fraction] | None:
        return (ZERO, self._slopes[0]) if self.convex and self.concave else None

    def extremes(self, top: Fraction) -> tuple[Fraction, Fraction]:
        values = [y for x, y in self.points if x <= top] + [self.value(top)]
        return min(values), max(values)

    def exact(self, loads: Integers, step: Fraction) -> RationalVector:
        if len(self.bends) > _FEW_BENDS:
            return super().exact(loads, step)
        starts = [math.ceil(x / step) for x in self.bends]
        segment = sum((loads >= start for start in starts), np.zeros(loads.shape, np.int64))
        lines = zip(self.points, self._slopes, strict=False)
        both = RationalVector.of(part for (x, y), m in lines for part in (y - m * x, m * step))
        peak = peak_of(both.numerators) * (peak_of(loads) + 1)
        tops = integers(both.numerators, peak)
        values = tops[2 * segment] + tops[2 * segment + 1] * integers(loads, peak)
        return RationalVector(values, both.denominator)

    def to_json(self) -> dict[str, Any]:
        return {"type": "piecewise", "points": [[to_json(x), to_json(y)] for x, y in self.points]}
