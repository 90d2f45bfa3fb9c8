"""Reading, rounding and writing exact rationals."""

import math
import numbers
import re
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from operator import attrgetter
from typing import TypeAlias

from instances.basics.errors import InputError, located, quote

Number: TypeAlias = int | float | str | Fraction | Decimal
"""What the constructors take. A float is read as the decimal that it prints as."""

ZERO = Fraction(0)
ONE = Fraction(1)
parts: Callable[[Fraction], tuple[int, int]] = Fraction.as_integer_ratio
if hasattr(ONE, "_numerator"):  # the same, five times as fast
    parts = attrgetter("_numerator", "_denominator")

_MAX_CHARACTERS = 200_000
_MAX_POWER_OF_TEN = 5000
_MAX_INSTANCE_BITS = 3400  # about 1,000 digits
_LARGEST = 10**100
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE]([+-]?[0-9]+))?")
_RATIO = re.compile(r"([+-]?[0-9]+) */ *([0-9]+)")


def rational(value: object) -> Fraction:
    """Read any finite number exactly: a computed one, such as a dual variable, may be long."""
    # A Fraction may hold numpy integers, which wrap.
    if type(value) is Fraction and type((own := parts(value))[0]) is type(own[1]) is int:
        return value
    if type(value) is int:
        return Fraction(value)
    if isinstance(value, float):
        if not math.isfinite(value):
            raise InputError(f"expected a finite number, got {value}")
        return Fraction(*Decimal(float.__repr__(value)).as_integer_ratio())
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal | numbers.Real) and not isinstance(value, bool):
        return _parse(str(value).strip())
    raise InputError(f"expected a number, got {quote(value)}")


def is_floating(value: object) -> bool:
    """Whether a number was given in floating point, and not as an integer, fraction or string."""
    return type(value) not in (Fraction, int) and not isinstance(value, numbers.Rational | str)


def _parse(text: str) -> Fraction:
    if len(text) > _MAX_CHARACTERS:
        raise InputError(f"a number of {len(text):,} characters is too long")
    if match := _DECIMAL.fullmatch(text):
        if match[1] and abs(Decimal(match[1])) > _MAX_POWER_OF_TEN:
            raise InputError(f"the exponent of {quote(text)} is out of range")
        return Fraction(Decimal(text))
    if match := _RATIO.fullmatch(text):
        # Decimal has no limit on digits, where int() stops at 4,300.
        numerator, denominator = int(Decimal(match[1])), int(Decimal(match[2]))
        if not denominator:
            raise InputError(f"{quote(text)} divides by zero")
        return Fraction(numerator, denominator)
    raise InputError(f'expected a finite number such as 3, 0.25 or "1/3", got {quote(text)}')


def number(value: object) -> Fraction:
    """Read a number of an instance: zero, or between 1e-100 and 1e100 in size."""
    result = Fraction(value) if type(value) is int else rational(value)
    top, bottom = parts(result)
    if (top := abs(top)) >= _LARGEST or bottom >= _LARGEST:
        if max(top, bottom).bit_length() > _MAX_INSTANCE_BITS:
            raise InputError("the number is too long: the limit is 1,000 digits")
        if top > _LARGEST * bottom or top * _LARGEST < bottom:
            raise InputError(f"{show(result)} is out of range: sizes go from 1e-100 to 1e100")
    return result


def non_negative(value: object, place: str) -> Fraction:
    """Read a number of an instance that may not be negative."""
    try:
        result = number(value)
    except InputError as error:
        raise InputError(error.cause, place) from None
    if result.numerator < 0:
        raise InputError(f"must not be negative, got {show(result)}", place)
    return result


def positive(value: object, place: str) -> Fraction:
    """Read a number of an instance that must exceed zero."""
    with located(place):
        result = number(value)
    if result <= 0:
        raise InputError(f"must be positive, got {show(result)}", place)
    return result


def total(values: Iterable[Fraction]) -> Fraction:
    """The exact sum, several times as fast as ``sum`` where denominators repeat."""
    tops: dict[int, int] = {}
    for value in values:
        top, bottom = value.as_integer_ratio()
        tops[bottom] = tops.get(bottom, 0) + top
    return sum_over(tops)


def sum_over(tops: Mapping[int, int]) -> Fraction:
    """Σ top/bottom, given {bottom: top}. It is reduced to lowest terms only once."""
    common = math.lcm(*tops)
    return Fraction(sum(top * (common // bottom) for bottom, top in tops.items()), common)


def common_step(values: Iterable[Fraction]) -> Fraction:
    """The largest rational of which every value is a whole multiple; 1 if all are zero."""
    listed = list(values)
    top = math.gcd(*(value.numerator for value in listed))
    return Fraction(top, math.lcm(*{value.denominator for value in listed})) if top else ONE


def competitive_ratio(
    value: Fraction | None, reference: Fraction | None, sign: int
) -> Fraction | None:
    """Oriented so that larger is worse. 0 against 0 is 1; an unknown or infinite ratio is None."""
    if value is None or reference is None:
        return None
    worse, better = (value, reference) if sign > 0 else (reference, value)
    return worse / better if better > 0 else ONE if worse == better == 0 else None


def ratio_text(value: Fraction) -> str:
    """Write ``"p/q"``, however many digits that takes."""
    return f"{Decimal(value.numerator)}/{Decimal(value.denominator)}"


def to_json(value: Fraction) -> int | float | str:
    """The plainest JSON value that reads back as exactly this number."""
    top, bottom = value.as_integer_ratio()
    if bottom == 1 and abs(top) <= 2**53:
        return top
    if not 10**8 % bottom and abs(top) < 10**7 * bottom:  # any 15 digits survive a float
        return top / bottom
    if Fraction(1, _LARGEST) <= abs(value) <= _LARGEST and rational(float(value)) == value:
        return float(value)
    return ratio_text(value)


def show(value: Fraction | float, digits: int = 9) -> str:
    """A short decimal for people to read."""
    exact = Fraction(value)
    if not exact or Fraction(1, 10**300) < abs(exact) < 10**300:
        return f"{float(value):.{digits}g}"
    return f"{(Decimal(exact.numerator) / exact.denominator).normalize():.{digits}g}"
