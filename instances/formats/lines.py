"""The lines of a text, and the numbers that its words spell."""

import re
from collections.abc import Iterator
from fractions import Fraction

from instances.basics import clock
from instances.basics.numbers import number
from instances.formats.text import require_few

_PLAIN_NUMBER = re.compile(r"([-+]?[0-9]{1,40})(?:\.([0-9]{0,40}))?").fullmatch


def read_number(word: str) -> Fraction:
    """As ``number``, but quick for plain decimals. Readers cache it, since spellings repeat."""
    if not (plain := _PLAIN_NUMBER(word)):
        return number(word)
    if decimals := plain[2]:
        return Fraction(int(plain[1] + decimals), 10 ** len(decimals))
    return Fraction(int(plain[1]))


def line_at(text: str, offset: int) -> str:
    """The place of a character, for a message."""
    breaks = text.count("\n", 0, offset)
    return f"line {breaks + 1}"


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, with its number from 1."""
    require_few(text.count("\n"))
    lines = enumerate(clock.ticking(text.split("\n")), 1)
    return ((place, line) for place, line in lines if line.strip())
