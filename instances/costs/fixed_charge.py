"""A charge for opening a resource, on top of any curve."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from instances.basics.errors import InputError, quote
from instances.basics.frozen import assign
from instances.basics.numbers import ZERO, Number, non_negative, to_json
from instances.basics.vectors import Floats, Integers, RationalVector
from instances.costs.curve import Curve, Gradient
from instances.costs.linear import Linear

_FREE = Linear(0)


@dataclass(frozen=True, init=False)
class FixedCharge(Curve):
    """charge + then(load) for any positive load."""

    charge: Fraction
    then: Curve

    def __init__(self, charge: Number, then: Curve = _FREE) -> None:
        if not isinstance(then, Curve):
            raise InputError(f"expected a curve, got {quote(then)}", "then")
        assign(self, charge=non_negative(charge, "charge"), then=then)

    def value(self, load: Fraction) -> Fraction:
        return self.charge + self.then.value(load) if load else ZERO

    @property
    def error(self) -> Fraction:
        return self.then.error

    @property
    def bends(self) -> tuple[Fraction, ...] | None:
        return None if self.then.bends is None else (ZERO, *self.then.bends)

    @property
    def monotone(self) -> bool:
        return self.then.monotone

    @property
    def convex(self) -> bool:
        return not self.charge and self.then.convex

    @property
    def concave(self) -> bool:
        return self.then.concave

    @property
    def degree(self) -> Fraction | None:
        return None if self.charge else self.then.degree

    @property
    def affine(self) -> tuple[Fraction, Fraction] | None:
        inner = self.then.affine
        return inner and (self.charge + inner[0], inner[1])

    def extremes(self, top: Fraction) -> tuple[Fraction, Fraction]:
        least, most = self.then.extremes(top)
        return min(ZERO, self.charge + least), self.charge + most

    def exact(self, loads: Integers, step: Fraction) -> RationalVector:
        opened = RationalVector((loads > 0).astype(np.int64)).times(self.charge)
        return opened if self.then == _FREE else opened.plus(self.then.exact(loads, step))

    def approximate(self, loads: Integers, step: Fraction, top: int, unit: Fraction) -> Floats:
        opened = np.multiply(loads > 0, float(self.charge / unit), dtype=np.float64)
        if self.then == _FREE:
            return opened
        return opened + self.then.approximate(loads, step, top, unit)

    @property
    def roundings(self) -> int:
        return self.then.roundings + 2

    def rises(self, step: Fraction, top: int) -> Floats:
        rises = self.then.rises(step, top)
        rises[:1] += float(self.charge)
        return rises

    def expectation(self, weights: Floats, x: Floats) -> float | None:
        rest = self.then.expectation(weights, x)
        first_to_open = x * _none_before(x)
        return None if rest is None else rest + float(self.charge) * float(first_to_open.sum())

    def gradient(self, weights: Floats, x: Floats, active: int) -> Gradient | None:
        rest = self.then.gradient(weights, x, active)
        if rest is None:
            return None
        due = float(self.charge) * float(np.prod(1 - x[active:]))
        return lambda at: rest(at) + due * _none_before(at) * _none_before(at[::-1])[::-1]

    def to_json(self) -> dict[str, Any]:
        return {"type": "fixed_charge", "charge": to_json(self.charge), "then": self.then.to_json()}


def _none_before(x: Floats) -> Floats:
    """For each element, the chance that no earlier one is drawn."""
    return np.concatenate(([1.0], 1 - x)).cumprod()[:-1]
