"""Every pair (λ, μ) with μ ≥ 0 that satisfies a table of inequalities, exactly.

For a cost (sign 1) an inequality reads  gain ≤ λ·own + μ·base,  and for a value (sign −1)
gain ≥ λ·own − μ·base.  Each is a line in the plane, and only those of the envelope are kept.
"""

from bisect import bisect
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, partial
from itertools import pairwise
from typing import Any, Protocol, TypeAlias

import numpy as np

from certify.smoothness.envelope import Lines
from instances.basics import clock
from instances.basics.digits import round_significant
from instances.basics.numbers import ONE, ZERO
from instances.basics.vectors import Integers, RationalVector

IRRATIONAL_TOLERANCE = Fraction(1, 10**30)
"""Irrational costs are known to 128 bits, and judged within this share of the terms."""

_CHUNK = 2**19
_DIGITS = 10

Point: TypeAlias = tuple[Fraction, Fraction]
"""(λ, μ)."""
Ratio: TypeAlias = Callable[[Fraction, Fraction], Fraction | None]


@dataclass(frozen=True)
class Inequality:
    """One case of a definition. ``sets`` names it, as data for a witness."""

    sign: int
    gain: Fraction
    own: Fraction
    base: Fraction
    sets: Callable[[], dict[str, Any]]

    def allowed(self, lam: Fraction, mu: Fraction) -> Fraction:
        """The right-hand side."""
        return lam * self.own + self.sign * mu * self.base

    def excess(self, lam: Fraction, mu: Fraction) -> Fraction:
        return self.sign * (self.gain - self.allowed(lam, mu))

    def fails(self, lam: Fraction, mu: Fraction, tolerance: Fraction) -> bool:
        size = abs(self.gain) + lam * self.own + (1 + mu) * self.base
        return self.excess(lam, mu) > tolerance * size

    def lam_at(self, mu: Fraction) -> Fraction:
        """The λ that makes it tight."""
        return (self.gain - self.sign * mu * self.base) / self.own


@dataclass(frozen=True)
class Gains:
    """The inequalities (gain[i, j], own[i], base[j]), in multiples of ``unit``. base[0] is 0."""

    gain: Integers
    own: Integers
    base: Integers
    unit: Fraction
    sets: Callable[[int, int], dict[str, Any]]

    def binding(self, sign: int) -> Iterator[Inequality]:
        """A few inequalities that imply all the others."""
        order = np.argsort(self.base, kind="stable")
        height = max(1, _CHUNK // len(order))
        for first in range(0, len(self.own), height):
            clock.tick()
            block = sign * self.gain[first : first + height][:, order]
            # Within a row, a larger base matters only with a larger gain.
            record = np.ones(block.shape, bool)
            record[:, 1:] = block[:, 1:] > np.maximum.accumulate(block, axis=1)[:, :-1]
            rows, columns = np.nonzero(record)
            rows, columns, gains = rows + first, order[columns], block[record]
            for k in _binding(gains, self.own[rows], self.base[columns]):
                i, j = int(rows[k]), int(columns[k])
                gain, own, base = (
                    self.unit * int(v) for v in (self.gain[i, j], self.own[i], self.base[j])
                )
                yield Inequality(sign, gain, own, base, partial(self.sets, i, j))


class Cases(Protocol):
    """The inequalities of one cost, whose ``work`` is known before they are computed."""

    work: int

    def gains(self) -> Gains: ...


def _binding(gain: Integers, own: Integers, base: Integers) -> list[int]:
    """The envelope in order of μ, then the one that asks most of μ where λ cannot help."""
    sloped = np.flatnonzero(own > 0)
    found = sloped[Lines(gain[sloped], own[sloped], base[sloped]).envelope()].tolist()
    upright = np.flatnonzero((own == 0) & (gain > 0))
    if (hopeless := upright[base[upright] == 0]).size:
        return [*found, int(hopeless[0])]
    demands = Lines(gain[upright], base[upright], own[upright])
    return [*found, *upright[demands.envelope()].tolist()]


class Frontier:
    """The pairs that satisfy all the given inequalities, of which some has a base of 0."""

    def __init__(self, sign: int, inequalities: Iterable[Inequality], exact: bool) -> None:
        self.sign = sign
        self.tolerance = ZERO if exact else IRRATIONAL_TOLERANCE
        listed = list(inequalities)
        whole = [
            RationalVector.of((sign * c.gain, c.own, c.base)).numerators.tolist() for c in listed
        ]
        columns = np.array(whole, dtype=object).reshape(-1, 3).T
        self.binding = [listed[k] for k in _binding(*columns)]
        self._lines = [case for case in self.binding if case.own]
        self._bends = [
            sign * (a.gain * b.own - b.gain * a.own) / (a.base * b.own - b.base * a.own)
            for a, b in pairwise(self._lines)
        ]

    def violation(self, lam: Fraction, mu: Fraction) -> Inequality | None:
        """An inequality that the pair fails, if there is one."""
        failing = (case for case in self.binding if case.fails(lam, mu, self.tolerance))
        return max(failing, key=lambda case: case.excess(lam, mu), default=None)

    @property
    def obstacle(self) -> Inequality | None:
        """An inequality that neither λ nor μ can help, if there is one."""
        return next((case for case in self.binding if not case.own and not case.base), None)

    def lam_at(self, mu: Fraction) -> Fraction:
        """The best λ at this μ; 1 for a function that is always 0."""
        return self._lines[bisect(self._bends, mu)].lam_at(mu) if self._lines else ONE

    @cached_property
    def vertices(self) -> Sequence[Point]:
        """In order of μ. The frontier is straight between them, and level after the last."""
        # μ alone must pay where λ cannot, and where a value would need λ < 0.
        short_of = [c for c in self.binding if not c.own or (self.sign < 0 and c.gain < 0)]
        if not all(case.base for case in short_of):
            return []
        least = max((abs(case.gain) / case.base for case in short_of), default=ZERO)
        mus = [least, *(mu for mu in self._bends if mu > least)]
        if not self.tolerance:
            return [(self.lam_at(mu), mu) for mu in mus]
        short = dict.fromkeys(round_significant(mu, _DIGITS, up=True) for mu in mus)
        return [(round_significant(self.lam_at(mu), _DIGITS, up=self.sign > 0), mu) for mu in short]

    def best(self, ratio: Ratio) -> Point | None:
        """The pair of least ratio. Each theorem's ratio is monotone along a straight piece."""
        rated = ((ratio(lam, mu), (lam, mu)) for lam, mu in self.vertices if lam > 0)
        finite = [(value, point) for value, point in rated if value is not None]
        return min(finite, key=lambda entry: entry[0])[1] if finite else None
