"""A ratio that is proved from both sides, or as far as the time allowed."""

from dataclasses import dataclass
from fractions import Fraction

from instances.basics.json_numbers import nearest, outward
from instances.basics.numbers import show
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
