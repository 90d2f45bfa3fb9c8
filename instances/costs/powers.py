"""Non-negative sums of powers of the load, and a single power."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from instances import costs
from instances.basics.errors import InputError
from instances.basics.frozen import assign
from instances.basics.numbers import ONE, ZERO, Number, non_negative, positive, show, to_json
from instances.basics.vectors import Floats, Integers, RationalVector, integers, peak_of
from instances.costs.curve import Curve, Gradient

MAX_EXPONENT = 64


@dataclass(frozen=True, init=False)
class Powers(Curve):
    """The sum of c·(load/scale)^k over the terms [c, k].

    Each c is at least 0, and each k any real number above 0.
    """

    terms: tuple[tuple[Fraction, Fraction], ...]
    scale: Fraction
    monotone = True

    def __init__(self, terms: Iterable[tuple[Number, Number]], scale: Number = 1) -> None:
        read = tuple((non_negative(c, "coefficient"), _exponent(k)) for c, k in terms)
        assign(self, terms=read, scale=positive(scale, "scale"))

    @cached_property
    def _live(self) -> tuple[tuple[Fraction, Fraction], ...]:
        return tuple((c, k) for c, k in self.terms if c)

    @cached_property
    def _polynomial(self) -> tuple[list[int], int] | None:
        """Integer coefficients from the constant up, and their denominator."""
        if any(k.denominator != 1 for _, k in self._live):
            return None
        coefficients = [ZERO] * (max((int(k) for _, k in self._live), default=0) + 1)
        for c, k in self._live:
            coefficients[int(k)] += c / self.scale ** int(k)
        common = RationalVector.of(coefficients)
        return common.numerators.tolist(), common.denominator

    def value(self, load: Fraction) -> Fraction:
        if self._polynomial is None:
            return sum((c * power(load / self.scale, k) for c, k in self._live), ZERO)
        coefficients, denominator = self._polynomial
        total, bottom = 0, 1
        for coefficient in coefficients[:0:-1]:
            total = (total + coefficient * bottom) * load.numerator
            bottom *= load.denominator
        return Fraction(total, denominator * bottom)

    @property
    def error(self) -> Fraction:
        return ZERO if self._polynomial else costs.fractional_powers.ERROR

    @property
    def bends(self) -> tuple[Fraction, ...] | None:
        return () if self.convex or self.concave else None

    @cached_property
    def convex(self) -> bool:
        return all(k >= 1 for _, k in self._live)

    @cached_property
    def concave(self) -> bool:
        return all(k <= 1 for _, k in self._live)

    @property
    def degree(self) -> Fraction | None:
        return max((k for _, k in self._live), default=ONE) if self.convex else None

    @cached_property
    def affine(self) -> tuple[Fraction, Fraction] | None:
        return (ZERO, self.value(ONE)) if self.convex and self.concave else None

    def exact(self, loads: Integers, step: Fraction) -> RationalVector:
        if self._polynomial is None:
            return super().exact(loads, step)
        coefficients, denominator = self._polynomial
        k = len(coefficients) - 1
        tops = [
            c * step.numerator**j * step.denominator ** (k - j) for j, c in enumerate(coefficients)
        ]
        loads = integers(loads, (sum(tops) + 1) * peak_of(loads) ** max(k, 1))
        total = np.zeros_like(loads)
        for top in tops[:0:-1]:
            total = (total + top) * loads
        return RationalVector(total, denominator * step.denominator**k)

    def approximate(self, loads: Integers, step: Fraction, top: int, unit: Fraction) -> Floats:
        share = RationalVector(loads, top).floats()
        total = np.zeros_like(share)
        for c, k in self._live:
            total += float(c * power(top * step / self.scale, k) / unit) * _float_power(share, k)
        return total

    @property
    def roundings(self) -> int:
        # A share carries 3 roundings and each factor of it adds one; a fractional part has at
        # most 64 square roots and products, and dropping its later bits costs less than one.
        # No share underflows, since a tabulation refuses loads of over 900 bits.
        return sum(4 * math.ceil(k) + (4 if k.denominator == 1 else 200) for _, k in self._live)

    def _sizes(self, load: float) -> list[tuple[float, Fraction]]:
        """Each term's value at ``load``, with its exponent."""
        return [(float(c * power(Fraction(load) / self.scale, k)), k) for c, k in self._live]

    def expectation(self, weights: Floats, x: Floats) -> float | None:
        return costs.extensions.moments.expectation(self._sizes, weights, x)

    def gradient(self, weights: Floats, x: Floats, active: int) -> Gradient | None:
        return costs.extensions.moments.gradient(self._sizes, weights, x, active)

    def to_json(self) -> dict[str, Any]:
        terms = [[to_json(c), to_json(k)] for c, k in self.terms]
        return {"type": "powers", "terms": terms, "scale": to_json(self.scale)}


class Power(Powers):
    """coefficient·load^exponent."""

    def __init__(self, exponent: Number, coefficient: Number = 1) -> None:
        super().__init__([(coefficient, exponent)])

    def to_json(self) -> dict[str, Any]:
        c, k = self.terms[0]
        return {"type": "power", "exponent": to_json(k), "coefficient": to_json(c)}


def _exponent(value: Number) -> Fraction:
    exponent = positive(value, "exponent")
    if exponent > MAX_EXPONENT:
        raise InputError(f"must be at most {MAX_EXPONENT}, got {show(exponent)}", "exponent")
    return exponent


@lru_cache(maxsize=2**16)
def power(base: Fraction, exponent: Fraction) -> Fraction:
    """base^exponent: exact for a whole exponent, else the nearest number of 128 bits."""
    if exponent.denominator == 1 or not base:
        return base**exponent.numerator
    return costs.fractional_powers.nearest(base, exponent)


def _float_power(share: Floats, exponent: Fraction) -> Floats:
    """share^exponent on [0, 1] by products and square roots, whose rounding IEEE 754 bounds."""
    whole, part = divmod(exponent, 1)
    result = share if whole else np.sign(share)
    for _ in range(whole - 1):
        result = result * share
    return costs.fractional_powers.times_roots(result, share, part) if part else result
