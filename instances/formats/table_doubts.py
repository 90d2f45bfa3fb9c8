"""Lines and columns of a table that are read as data, but may be meant as something else."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction

from instances.basics.errors import InputError
from instances.basics.numbers import total

_SUMS = r"(?:grand |sub)?(?:totals?|sum)|average|avg|mean"
SUMMARY = re.compile(rf"(?i)(?:{_SUMS}):?(?: *\(.*\))?").fullmatch
"""A name that is never taken for data."""

ABOUT_THE_TABLE = re.compile(
    rf"(?i)^(?:{_SUMS}|summe|gesamt|totale|totaal|somme|suma|Σ|count|(?:min|max)(?:imum)?"
    r"|capacity|capacities|limit|budget|supply|demand|speed|cost|price|opening)\b(?![ _-]*[0-9])"
    r"|\btotal$|^#(?! *[0-9])|^(?:id|name|job|task|client|item|machine|load|weight|target)$"
).search
"""A name that more often says something about the others than is one of them."""


def end_in_sums(series: Iterable[Sequence[str]], read: Callable[[str], Fraction]) -> bool:
    """Whether each run of cells ends in the sum of the others, and two of them really add."""
    adding = 0
    with suppress(InputError):
        for *cells, last in series:
            terms = [read(cell) for cell in cells if cell]
            if total(terms) != (read(last) if last else 0):
                return False
            adding += sum(map(bool, terms)) > 1
        return adding > 1
    return False
