"""Numbers, paragraphs and tables as plain text, in which users' names stay text."""

import math
import textwrap
from collections.abc import Sequence
from decimal import Decimal, localcontext
from fractions import Fraction

from instances.basics.digits import round_significant
from instances.basics.errors import printable
from instances.basics.numbers import rational, show

_WIDTH = 88
_MOST_DIGITS = 40


def figure(value: float | None, direction: int = 0) -> str:
    """Seven digits, or ten for a large number. A bound is rounded in its safe ``direction``."""
    if value is None:
        return "none"
    digits = 10 if 1e5 <= abs(value) < 1e10 else 7
    if direction:
        # A bound was rounded outward once already, which must not turn 5.2 into 5.199999.
        short = Fraction(f"{value:.15g}")
        # Nor may 10.500000001 become 10.50001: it gets the digits that set it apart from 10.5.
        miss = direction * (short - Fraction(f"{value:.{digits}g}"))
        if 0 < miss < abs(short) / 10 ** (digits + 1):
            digits = min(15, math.ceil(math.log10(abs(short) / miss)) + 1)
        return show(round_significant(short, digits, up=direction > 0), digits)
    return show(rational(value), digits)


def wrapped(text: str, indent: str = "") -> list[str]:
    return textwrap.wrap(
        printable(text),
        _WIDTH,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Aligned columns, with every cell made printable."""
    from rich.cells import cell_len

    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    padded = (
        [c + " " * (w - cell_len(c)) for c, w in zip(row, widths, strict=True)] for row in cells
    )
    return [("  " + "  ".join(row)).rstrip() for row in padded]


def show_apart(first: Fraction, second: Fraction, digits: int = 7) -> tuple[str, str]:
    """Two decimals that differ if the numbers do, with more than ``digits`` only where needed.

    Numbers that agree to 40 digits are written as one decimal, and it plus their difference.
    """
    for length in range(digits, _MOST_DIGITS + 1):
        with localcontext(prec=length):
            rounded = [Decimal(own.numerator) / own.denominator for own in (first, second)]
            if first == second or rounded[0] != rounded[1]:
                left, right = (
                    show(Fraction(own), length) if length <= 15 else _in_full(own.normalize())
                    for own in rounded
                )
                return left, right
    shared = show(second, digits)
    return f"{shared} {'+' if first > second else '-'} {show(abs(first - second), 3)}", shared


def _in_full(value: Decimal) -> str:
    return format(value, "f" if -5 < value.adjusted() < _MOST_DIGITS else "e")
