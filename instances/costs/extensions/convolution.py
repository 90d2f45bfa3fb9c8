"""The multilinear extension of any curve of a load on a grid, by averaging out each element."""

from collections.abc import Sequence

import numpy as np

from instances.basics import clock
from instances.basics.vectors import Floats
from instances.costs.curve import Gradient


def _average(table: Floats, units: Sequence[int], x: Floats) -> Floats:
    """The table y ↦ E[table[y + Y]], where Y is the random load of these elements."""
    clock.tick()
    for width, chance in zip(units, x.tolist(), strict=True):
        table = (1 - chance) * table[:-width] + chance * table[width:]
    return table


def expectation(rises: Floats, units: Sequence[int], x: Floats) -> float:
    """E[g(Y)], for the curve g with g(y + 1) − g(y) = ``rises[y]``."""
    values = np.concatenate(([0.0], rises[: sum(units)].cumsum()))
    return float(_average(values, units, x)[0])


def gradient(rises: Floats, units: Sequence[int], x: Floats, active: int) -> Gradient:
    """The derivatives of ``expectation`` in the first ``active`` coordinates."""
    table = _average(rises[: sum(units)], units[active:], x[active:])
    return lambda point: np.array(_leave_one_out(table, units[:active], point))


def _leave_one_out(rises: Floats, units: Sequence[int], x: Floats) -> list[float]:
    if len(units) == 1:
        return [float(rises.sum())]
    half = len(units) // 2
    left, right = (units[:half], x[:half]), (units[half:], x[half:])
    return _leave_one_out(_average(rises, *right), *left) + _leave_one_out(
        _average(rises, *left), *right
    )
