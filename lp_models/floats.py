"""Exact numbers, brought into the range where HiGHS's absolute tolerances make sense."""

import math
from fractions import Fraction

from lp_models.program import Exact, Relation

_FAR = 1e9


def unit_near(size: Exact) -> Fraction:
    """A power of two near ``size``, so that dividing by it rounds nothing."""
    return Fraction(2) ** (abs(size.numerator).bit_length() - size.denominator.bit_length())


def scaled(value: Exact, unit: Exact = 1) -> float:
    """value/unit. What is far larger than the unit is as good as forbidden, and is clipped."""
    top, bottom = value.numerator * unit.denominator, value.denominator * unit.numerator
    if top.bit_length() - bottom.bit_length() > 64:
        return _FAR if top > 0 else -_FAR
    return max(-_FAR, min(_FAR, top / bottom))


def limits(relation: Relation, rhs: float) -> tuple[float, float]:
    """The least and the most that a row's activity may be."""
    return -math.inf if relation == "<=" else rhs, math.inf if relation == ">=" else rhs
