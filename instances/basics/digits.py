"""Rounding in a chosen direction, so that a bound stays a bound."""

import math
from fractions import Fraction


def round_significant(value: Fraction, digits: int, *, up: bool) -> Fraction:
    """Round towards +∞ or −∞, keeping ``digits`` significant decimal digits."""
    if not value:
        return value
    size = math.floor(math.log10(abs(value.numerator)) - math.log10(value.denominator))
    unit = Fraction(10) ** (size - digits + 1)
    return unit * (math.ceil(value / unit) if up else math.floor(value / unit))
