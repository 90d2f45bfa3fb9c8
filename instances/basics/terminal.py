"""Numbers, paragraphs and tables as plain text, in which users' names stay text."""

import math
import textwrap
from collections.abc import Sequence
from fractions import Fraction

from instances.basics.errors import printable
from instances.basics.numbers import rational, round_significant, show

_WIDTH = 88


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
