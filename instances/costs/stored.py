"""Costs as stored values: of a function that is known only by them, or of a whole tabulation."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.basics.vectors import RationalVector, peak_of
from instances.costs.layout import Layout, Tabulation

MAX_EVALUATED = 2**22
"""A function known only by its values is asked for at most this many."""


def evaluated(value: Callable[[frozenset[Any]], Fraction], layout: Layout) -> Tabulation:
    """Ask for the value of each configuration of ``layout``, once."""
    if layout.count > MAX_EVALUATED:
        raise TooLargeError(
            f"a cost of {len(layout.groups)} elements is known only by its values, "
            "and has over 2^22 of them to compute"
        )
    found = []
    for items in layout:
        clock.tick()
        found.append(value(frozenset(layout.keys[item] for item in items)))
    size = layout.block_size
    return lookup(RationalVector.of(found), lambda b: slice(b * size, (b + 1) * size))


def lookup(values: RationalVector, block: Callable[[int], Any]) -> Tabulation:
    """Stored values, of which ``block(b)`` indexes those of block b."""
    ceiling = Fraction(peak_of(values.numerators), values.denominator)
    return Tabulation(
        lambda b, positions: values.take(block(b)).take(positions),
        lambda b: values.take(block(b)).floats(ceiling),
        ceiling,
        3,
    )


def all_values(table: Tabulation, layout: Layout) -> RationalVector:
    """The value of every configuration, in order."""
    blocks = [table.exact(block, slice(None)) for block in range(layout.blocks)]
    common = math.lcm(*(block.denominator for block in blocks))
    tops = [RationalVector(b.numerators).times(common // b.denominator).numerators for b in blocks]
    return RationalVector(np.concatenate(tops), common)
