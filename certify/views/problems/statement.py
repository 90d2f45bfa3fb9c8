"""An instance as it is stated before its run is told. Names in it are the user's raw text."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, TypeVar

from certify.views.symbols import number, sum_text, terms_of
from instances.basics.errors import shorten

T = TypeVar("T")

WHOLE = 12
"""A list of up to this many is given whole."""
_FIRST = 5
"""Of a longer one."""


class Part(NamedTuple):
    """Named lines under a title. ``more`` counts those that are left out."""

    title: str
    lines: Sequence[tuple[str, str]]
    more: int = 0


class Statement(NamedTuple):
    """What is asked, in a few sentences, and then the data."""

    task: str
    parts: Sequence[Part]


def part(title: str, things: Collection[T], line: Callable[[T], tuple[str, str]]) -> Part:
    """Only the lines that are shown are made, so a large instance costs no more than a small."""
    lines = [(shorten(name), text) for name, text in map(line, _shown(things))]
    return Part(title, lines, len(things) - len(lines))


def listed(things: Collection[T], text: Callable[[T], str], between: str = ", ") -> str:
    texts = list(map(text, _shown(things)))
    more = len(things) - len(texts)
    return between.join(texts) + f", and {more:,} more" * bool(more) or "none"


def _shown(things: Collection[T]) -> Iterable[T]:
    return things if len(things) <= WHOLE else islice(things, _FIRST)


def amounts_text(amounts: Mapping[str, Fraction]) -> str:
    told = listed(amounts, lambda name: f"{shorten(name)}: {number(amounts[name])}")
    return f"{{{told}}}" if amounts else told


def linear_text(coefficients: Mapping[str, Fraction], symbol: str) -> str:
    terms = terms_of(symbol, coefficients)
    return sum_text(terms, WHOLE if len(terms) <= WHOLE else _FIRST)
