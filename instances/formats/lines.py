"""The lines of a text, and the numbers that its words spell."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import compress

from instances.basics import clock
from instances.basics.numbers import number
from instances.formats.text import require_few


def read_number(word: str) -> Fraction:
    """As ``number``, but quick for plain decimals. Readers cache it, since spellings repeat."""
    whole, _, decimals = word.partition(".")
    digits = whole + decimals
    plain = digits.isdigit() or (whole[:1] in ("+", "-") and digits[1:].isdigit())
    if not plain or not word.isascii() or len(word) > 80:
        return number(word)
    return Fraction(int(digits), 10 ** len(decimals)) if decimals else Fraction(int(digits))


def line_at(text: str, offset: int) -> str:
    """The place of a character, for a message."""
    breaks = text.count("\n", 0, offset)
    return f"line {breaks + 1}"


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, with its number from 1."""
    require_few(text.count("\n"))
    lines = text.split("\n")
    return compress(enumerate(clock.ticking(lines), 1), map(str.strip, lines))
