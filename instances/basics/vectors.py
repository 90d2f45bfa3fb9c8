"""Vectors of exact rationals, as integers over one denominator.

Machine integers are used only where a bound on the result is known beforehand, since numpy
wraps silently. Everything else is an array of Python integers.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from instances.basics.numbers import parts

Integers: TypeAlias = NDArray[Any]
"""Either int64, or object with Python integers."""
Floats: TypeAlias = NDArray[np.float64]

MACHINE_LIMIT = 2**62


def integers(values: Any, peak: int) -> Integers:
    """An array that can hold any integer up to ``peak`` in size."""
    return np.asarray(values, dtype=np.int64 if peak < MACHINE_LIMIT else object)


def peak_of(values: Integers) -> int:
    """The largest size of an entry, and at least 1."""
    return max(1, int(values.max()), -int(values.min())) if values.size else 1


@dataclass(frozen=True, eq=False)
class RationalVector:
    """The rationals ``numerators / denominator``."""

    numerators: Integers
    denominator: int = 1

    @classmethod
    def of(cls, values: Iterable[Fraction | int]) -> "RationalVector":
        pairs = [parts(v) if type(v) is Fraction else (v.numerator, v.denominator) for v in values]
        common = math.lcm(*{bottom for _, bottom in pairs})
        tops = [top * (common // bottom) for top, bottom in pairs]
        return cls(integers(tops, max(map(abs, tops), default=0)), common)

    def __len__(self) -> int:
        return len(self.numerators)

    def at(self, index: int) -> Fraction:
        return Fraction(int(self.numerators[index]), self.denominator)

    def take(self, indices: Any) -> "RationalVector":
        return RationalVector(self.numerators[indices], self.denominator)

    def total(self, indices: Iterable[int]) -> Fraction:
        return Fraction(sum(self.numerators[list(indices)].tolist()), self.denominator)

    def fractions(self) -> list[Fraction]:
        return [Fraction(top, self.denominator) for top in self.numerators.tolist()]

    def times(self, factor: Fraction | int) -> "RationalVector":
        if factor == 1:
            return self
        factor = Fraction(factor, self.denominator)
        peak = peak_of(self.numerators) * max(1, abs(factor.numerator))
        tops = integers(self.numerators, peak) * factor.numerator
        return RationalVector(tops, factor.denominator)

    def plus(self, other: "RationalVector") -> "RationalVector":
        common = math.lcm(self.denominator, other.denominator)
        mine, theirs = common // self.denominator, common // other.denominator
        peak = peak_of(self.numerators) * mine + peak_of(other.numerators) * theirs
        total = integers(self.numerators, peak) * mine + integers(other.numerators, peak) * theirs
        return RationalVector(total, common)

    def reduced(self) -> "RationalVector":
        """The same numbers over their least denominator."""
        shared = math.gcd(self.denominator, *self.numerators.tolist())
        tops = self.numerators.astype(object) // shared
        return RationalVector(integers(tops, peak_of(tops)), self.denominator // shared)

    def floats(self, unit: Fraction | int = 1) -> Floats:
        """The numbers divided by ``unit``, each with at most three roundings."""
        top, bottom = unit.denominator, unit.numerator * self.denominator
        if self.numerators.dtype != object and abs(top.bit_length() - bottom.bit_length()) < 900:
            return np.multiply(self.numerators, top / bottom, dtype=np.float64)
        return np.asarray(self.numerators.astype(object) * top / bottom, dtype=np.float64)
