"""Search for the top of a concave piecewise-linear function of t ≥ 0, by crossing tangents."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

from instances.basics.digits import round_significant

_MOST_PROBES = 80
_LONGEST_BITS = 256


class Tangent(NamedTuple):
    """A line on or above the function. If ``exact``, it touches where it was asked for."""

    intercept: Fraction
    slope: Fraction
    exact: bool

    def at(self, t: Fraction) -> Fraction:
        return self.intercept + self.slope * t


def climb(probe: Callable[[Fraction], Tangent], starts: Iterable[Fraction]) -> None:
    """Call ``probe`` at ``starts``, then until it has been called at the top. It keeps the best.

    The top is found exactly, unless its t is very long or the tangents are inexact.
    """
    rising: tuple[Fraction, Tangent] | None = None
    falling: tuple[Fraction, Tangent] | None = None
    seen = set()

    def visit(t: Fraction) -> Tangent:
        nonlocal rising, falling
        seen.add(t)
        tangent = probe(t)
        if tangent.slope > 0:
            rising = (t, tangent) if rising is None or t > rising[0] else rising
        elif falling is None or t < falling[0]:
            falling = t, tangent
        return tangent

    for t in dict.fromkeys(starts):
        visit(t)
    growth = 2
    while rising and len(seen) < _MOST_PROBES:
        if falling is None:
            if growth > 2**_LONGEST_BITS:
                return
            growth *= growth
            visit(max(rising[0], Fraction(1)) * growth)
            continue
        left, right = rising[1], falling[1]
        t = (right.intercept - left.intercept) / (left.slope - right.slope)
        top, slack = left.at(t), Fraction(0)
        if max(t.numerator, t.denominator).bit_length() > _LONGEST_BITS:
            t, slack = round_significant(t, 16, up=False), Fraction(1, 10**13)
        if t in seen or t < 0:
            return
        tangent = visit(t)
        if top - tangent.at(t) <= abs(top) * (slack if tangent.exact else Fraction(1, 10**3)):
            return
