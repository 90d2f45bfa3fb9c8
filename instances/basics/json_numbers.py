"""Exact numbers as JSON numbers."""

import math
from fractions import Fraction

from instances.basics.numbers import parts, rational


def nearest(value: Fraction | None) -> float | None:
    """None for what is unknown, or too large for a float."""
    try:
        if type(value) is Fraction:
            top, bottom = parts(value)
            return float(top / bottom)
        return None if value is None else float(value)
    except OverflowError:
        return None


def outward(value: Fraction | None, direction: int) -> float | None:
    """Rounded up (1) or down (−1), whether it is read as a float or as the decimal it prints as."""
    result = nearest(value)
    while value is not None and result is not None:
        if not math.isfinite(result):
            return None
        if all(direction * (read - value) >= 0 for read in (Fraction(result), rational(result))):
            break
        result = math.nextafter(result, direction * math.inf)
    return result
