"""The ratios that studies report: the best on a family, and the true one of a run."""

import math
from dataclasses import dataclass
from fractions import Fraction

from certify.running.judgement import Judgement
from instances.basics.json_numbers import nearest, outward
from instances.basics.numbers import competitive_ratio, show
from instances.basics.terminal import figure

_LONGEST_FRACTION = 10**12


@dataclass(frozen=True)
class BestRatio:
    """``lower`` and ``upper`` are proved, and rounded outward. None is unknown, or infinite."""

    value: float | None
    exact: Fraction | None
    lower: float | None
    upper: float | None

    @classmethod
    def exactly(cls, value: Fraction) -> "BestRatio":
        return cls(nearest(value), value, outward(value, -1), outward(value, 1))

    @classmethod
    def between(cls, lower: Fraction | None, upper: Fraction | None) -> "BestRatio":
        return cls(None, None, outward(lower, -1), outward(upper, 1))

    def __str__(self) -> str:
        if self.exact is not None:
            whole = self.exact.denominator == 1 or not _is_short(self.exact)
            return plain(self.exact) + ("" if whole else f" = {show(self.exact, 7)}")
        if self.value is not None:
            return f"≈ {figure(self.value)}"
        if self.lower is None:
            return "without a bound"
        if self.upper is None:
            return f"at least {figure(self.lower, -1)}"
        return f"between {figure(self.lower, -1)} and {figure(self.upper, 1)}"


def plain(value: Fraction) -> str:
    """The fraction if it is short, and otherwise a decimal that is marked as rounded."""
    return str(value) if _is_short(value) else f"≈ {show(value, 7)}"


def _is_short(value: Fraction) -> bool:
    return max(abs(value.numerator), value.denominator) < _LONGEST_FRACTION


@dataclass(frozen=True)
class TrueRatio:
    """Against the offline optimum. ``exact`` is None where the online value was rounded."""

    value: float | None
    exact: Fraction | None
    unbounded: bool = False
    lower: float | None = None
    upper: float | None = None
    """The two ends, in the place of ``value``, if an optimum that matters was not proved."""

    @classmethod
    def of(cls, ratio: Fraction | float | None, is_exact: bool) -> "TrueRatio":
        if isinstance(ratio, Fraction):
            return cls(nearest(ratio), ratio if is_exact else None)
        return cls(None, None, ratio == math.inf)

    @classmethod
    def between(cls, lower: Fraction | float, upper: Fraction | float) -> "TrueRatio":
        least, most = (own if isinstance(own, Fraction) else None for own in (lower, upper))
        return cls(None, None, False, outward(least, -1), outward(most, 1))

    def __str__(self) -> str:
        if self.value is None:
            ends = [f"at least {figure(self.lower, -1)}"] * (self.lower is not None)
            ends += [f"at most {figure(self.upper, 1)}"] * (self.upper is not None)
            return "unbounded" if self.unbounded else " and ".join(ends) or "not known"
        if self.exact is None or max(self.exact.as_integer_ratio()) >= 10**20:
            return f"about {figure(self.value)}"
        return f"{self.exact} ({figure(self.value)})" if self.exact % 1 else str(self.exact)


def true_ratio(run: Judgement, optimum: Fraction) -> Fraction | float | None:
    """None for a negative optimum or cost. A loss where none was needed is infinitely bad."""
    if run.value is None or optimum < 0:
        return None
    if run.value < 0:
        return math.inf if run.instance.sign < 0 else None
    ratio = competitive_ratio(run.value, optimum, run.instance.sign)
    return math.inf if ratio is None else ratio


def is_exact(run: Judgement) -> bool:
    return run.value_is_exact and not run.instance.error
