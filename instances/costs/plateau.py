"""The non-convex cost of the paper's section 3: a power that is flat between two loads."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from instances.basics.errors import InputError
from instances.basics.frozen import assign
from instances.basics.numbers import Number, non_negative, show, to_json
from instances.basics.vectors import Floats, Integers, RationalVector
from instances.costs.curve import Curve
from instances.costs.powers import Power


@dataclass(frozen=True, init=False)
class Plateau(Curve):
    """coefficient·load^exponent, but flat from m1 to just below m2."""

    power: Power
    m1: Fraction
    m2: Fraction
    monotone = True

    def __init__(self, exponent: Number, m1: Number, m2: Number, coefficient: Number = 1) -> None:
        low, high = non_negative(m1, "m1"), non_negative(m2, "m2")
        if low > high:
            raise InputError(f"must be at least m1 = {show(low)}, got {show(high)}", "m2")
        assign(self, power=Power(exponent, coefficient), m1=low, m2=high)

    def value(self, load: Fraction) -> Fraction:
        return self.power.value(self.m1 if self.m1 <= load < self.m2 else load)

    @property
    def error(self) -> Fraction:
        return self.power.error

    @property
    def bends(self) -> tuple[Fraction, ...]:
        return self.m1, self.m2

    def _flat(self, loads: Integers, step: Fraction) -> Any:
        return (loads >= math.ceil(self.m1 / step)) & (loads < math.ceil(self.m2 / step))

    def exact(self, loads: Integers, step: Fraction) -> RationalVector:
        flat = self._flat(loads, step)
        level = RationalVector(flat.astype(np.int64)).times(self.power.value(self.m1))
        return self.power.exact(np.where(flat, 0, loads), step).plus(level)

    def approximate(self, loads: Integers, step: Fraction, top: int, unit: Fraction) -> Floats:
        flat = self._flat(loads, step)
        level = float(self.power.value(min(self.m1, top * step)) / unit)
        if self.m1 <= top * step < self.m2:  # the power at `top` would exceed the unit
            top = max(1, math.floor(self.m1 / step))
            if step > self.m1:
                return np.where(flat, level, 0.0)
        rising = self.power.approximate(np.where(flat, 0, loads), step, top, unit)
        return np.where(flat, level, rising)

    @property
    def roundings(self) -> int:
        return self.power.roundings + 1

    def to_json(self) -> dict[str, Any]:
        ends = {"m1": to_json(self.m1), "m2": to_json(self.m2)}
        return self.power.to_json() | {"type": "plateau"} | ends
