"""The least of a curve less a line, over a range of whole loads."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

from instances.basics import clock
from instances.costs.weighted import Weighted


def first_load(holds: Callable[[int], bool], low: int, high: int) -> int:
    """The first of low, …, high − 1 from which on a condition holds, or else ``high``.

    ``bisect`` cannot do this, since a range of loads may be longer than a machine word allows.
    """
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle + 1, high)
    return low


def pieces(term: Weighted, low: int, high: int) -> Iterator[tuple[int, int]]:
    """Ranges of loads that cover [low, high], on each of which the curve bends one way."""
    for edge in sorted({math.ceil(bend / term.step) for bend in term.curve.bends or ()}):
        if low <= edge <= high:
            if low < edge:
                yield low, edge - 1
            yield edge, edge
            low = edge + 1
    if low <= high:
        yield low, high


def least_over_loads(
    term: Weighted, sign: int, rate: Fraction, low: int, high: int
) -> tuple[Fraction, int]:
    """The least of sign·value − rate·load over the whole loads in [low, high], and its load.

    For an irrational curve it is a lower bound that allows for the rounding of values.
    """

    def stops_falling(load: int) -> bool:
        return sign * (term.at(load + 1) - term.at(load)) >= rate

    loads = []
    for first, last in pieces(term, low, high):
        clock.tick()
        loads += [first, last]  # the least of a concave piece
        loads.append(first_load(stops_falling, first, last))  # the least of a convex piece
    least, load = min((sign * term.at(load) - rate * load, load) for load in set(loads))
    if term.error and low < high:
        least -= 2 * term.error * term.ceiling * (high - low + 2)
    return least, load
