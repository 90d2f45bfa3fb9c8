"""The upper envelope of very many lines. Floats discard; exact arithmetic decides."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.basics.numbers import ZERO
from instances.basics.vectors import Floats, Integers

_ROUNDING = 2.0**-48
"""Covers, several times over, the seven roundings in a line's height."""
_UNDERFLOW = 1e-300

Indices = NDArray[np.intp]


class Lines:
    """The lines μ ↦ (top − μ·fall)/bottom on μ ≥ 0, for integers with bottom > 0 and fall ≥ 0."""

    def __init__(self, top: Integers, bottom: Integers, fall: Integers) -> None:
        self._top, self._bottom, self._fall = top, bottom, fall

    def envelope(self) -> list[int]:
        """The lines that are highest somewhere, in order of μ. Some line must be level."""
        if not len(self._top):
            return []
        try:
            with np.errstate(over="raise"):
                self._starts = np.asarray(self._top / self._bottom, np.float64)
                self._slopes = np.asarray(self._fall / self._bottom, np.float64)
                return self._split()
        except (OverflowError, FloatingPointError):
            raise TooLargeError("the costs differ by a factor of over 1e300") from None

    def _split(self) -> list[int]:
        """Where two lines of the envelope cross, either they meet on it or a third is higher."""
        everything = np.arange(len(self._top))
        done = [self._highest(everything, ZERO)]
        waiting = [(self._highest(np.flatnonzero(self._fall == 0), ZERO), everything)]
        while waiting:
            clock.tick()
            right, pool = waiting[-1]
            (start, slope), (next_start, next_slope) = self._exact(done[-1]), self._exact(right)
            if slope == next_slope:
                waiting.pop()
                continue
            mu = (start - next_start) / (slope - next_slope)
            level = start - mu * slope
            heights, errors = self._heights(pool, mu)
            pool = pool[heights + errors >= float(level) - abs(float(level)) * _ROUNDING]
            middle = self._highest(pool, mu) if pool.size else right
            if self._at(middle, mu) > level:
                waiting[-1] = right, pool
                waiting.append((middle, pool))
            else:
                done.append(waiting.pop()[0])
        return done

    def _exact(self, line: int) -> tuple[Fraction, Fraction]:
        bottom = int(self._bottom[line])
        return Fraction(int(self._top[line]), bottom), Fraction(int(self._fall[line]), bottom)

    def _at(self, line: int, mu: Fraction) -> Fraction:
        start, slope = self._exact(line)
        return start - mu * slope

    def _heights(self, pool: Indices, mu: Fraction) -> tuple[Floats, Floats]:
        starts, drops = self._starts[pool], float(mu) * self._slopes[pool]
        return starts - drops, (np.abs(starts) + drops) * _ROUNDING + _UNDERFLOW * (1 + float(mu))

    def _highest(self, pool: Indices, mu: Fraction) -> int:
        """Of the highest lines at μ the most level, and of those the first."""
        heights, errors = self._heights(pool, mu)
        close = pool[heights + errors >= (heights - errors).max()][::-1]
        parts = (part[close].tolist() for part in (self._top, self._bottom, self._fall))
        distinct: dict[object, int] = dict(
            zip(zip(*parts, strict=True), close.tolist(), strict=True)
        )
        return max(distinct.values(), key=lambda k: (self._at(k, mu), -self._exact(k)[1], -k))
