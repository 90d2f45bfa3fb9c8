"""Convex sums of powers in floating point, within a stated error."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from instances.costs.curve import Curve
from instances.costs.powers import Powers

ERROR = 2.0**-38
"""Eight times the relative error that a value or a slope can have.

In units of 2^−53: a load over its scale is within 6, which an exponent up to 64 makes 384; the
exponent's own rounding adds |ln of the power| ≤ 600; ``pow`` is trusted to 2,048, where libraries
keep to 8; and products and a sum of at most 64 positive terms add 80. That is under 2^12.
"""
_MOST_TERMS = 64


def suits_floats(curve: Curve, least: Fraction, most: Fraction) -> bool:
    """Whether this is a convex sum of powers, far from overflow and underflow at these loads."""
    if not isinstance(curve, Powers) or type(curve).value is not Powers.value or not curve.convex:
        return False
    shares = [_log(load) - _log(curve.scale) for load in (least, most)]
    return len(curve.terms) <= _MOST_TERMS and all(
        abs(share) < 60 and abs(k * share) < 250 and abs(_log(c) + k * share) < 95
        for c, k in curve.terms
        if c
        for share in shares
    )


def _log(value: Fraction) -> float:
    return math.log10(value.numerator) - math.log10(value.denominator)


class FloatCurves:
    """The cost of each link. ``links`` is one link, an array of them, or by default all."""

    def __init__(self, curves: Sequence[Powers]) -> None:
        self.rates = [
            sum((c for c, k in own.terms if k == 1), Fraction()) / own.scale for own in curves
        ]
        """The exact slope of each curve at no load."""
        bent = [[(c, k) for c, k in own.terms if c and k != 1] for own in curves]
        self.straight = [not own for own in bent]
        self._linear = np.array(self.rates, float)
        self._scale = np.array(
            [c.scale if b else 1 for c, b in zip(curves, bent, strict=True)], float
        )
        self._bent = [[(float(c), float(k)) for c, k in own] for own in bent]
        terms = np.zeros((max(map(len, bent)), 3, len(curves)))
        terms[:, 1] = 1
        for link, own in enumerate(bent):
            for place, (c, k) in enumerate(own):
                terms[place, :, link] = c, k, k - 1
        self._terms = [tuple(term) for term in terms]

    def values(self, loads: Any, links: Any = slice(None)) -> Any:
        share, total = loads / self._scale[links], self._linear[links] * loads
        for c, k, _ in self._terms:
            total = total + c[links] * share ** k[links]
        return total

    def slopes(self, loads: Any, links: Any = slice(None)) -> Any:
        scale = self._scale[links]
        share, total = loads / scale, self._linear[links] + 0 * loads
        for c, k, less in self._terms:
            total = total + c[links] * k[links] / scale * share ** less[links]
        return total

    def load_at(self, link: int, slope: float, least: float, most: float) -> float:
        """A guess at the load in [least, most] where the curve has this slope."""
        scale, terms = float(self._scale[link]), self._bent[link]
        wanted = (slope - float(self._linear[link])) * scale
        if wanted <= 0 or not terms:
            return least if wanted <= 0 else most
        # Newton's method on logarithms, where the slope is convex; one step does for one term.
        share = most / scale
        for _ in range(1 if len(terms) == 1 else 8):
            parts = [(c * k * share ** (k - 1), k - 1) for c, k in terms]
            found = sum(part for part, _ in parts)
            growth = sum(part * k for part, k in parts) / found
            if found <= wanted or not growth:
                break
            step = math.exp((math.log(wanted) - math.log(found)) / growth)
            share = max(share * step, least / scale)
        return min(max(share * scale, least), most)
