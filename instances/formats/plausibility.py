"""Whether knapsack data makes sense as it was read. This only advises, so floats will do."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from instances.basics import clock
from instances.basics.numbers import show
from instances.basics.vectors import Floats

_MOST_SETS = 2**14
_ROUNDING = 1e-9
_PUBLISHED_DIGITS = 1e-5


def doubt(
    profits: Sequence[Fraction],
    rows: Sequence[Sequence[Fraction]],
    capacities: Sequence[Fraction],
    stated: Fraction,
) -> str | None:
    """Why the reading is absurd or misses the ``stated`` optimum, of which 0 says nothing."""
    items = clock.ticking(zip(*rows, strict=True))
    if profits and rows and not any(all(map(Fraction.__le__, item, capacities)) for item in items):
        return "no item fits within the capacities"
    if not stated:
        return None
    values, room = np.array(profits, float), np.array(capacities, float) * (1 + _ROUNDING)
    weights = np.array(rows, float).reshape(len(rows), len(profits))
    least, most = _optimum_between(values, weights, room)
    whole = all(profit.denominator == 1 for profit in profits)
    margin = float(stated) * (_ROUNDING if whole else _PUBLISHED_DIGITS)
    if least - margin <= stated <= most + margin:
        return None
    side, bound = ("at least ", least) if stated < least else ("at most ", most)
    found = f"{side * (least < most)}{show(bound)}"
    return f"the file states the optimum {show(stated)}, but it is {found}"


def _optimum_between(values: Floats, weights: Floats, room: Floats) -> tuple[float, float]:
    """The optimum if few sets fit; else a greedy value, and the best bound of a single row."""
    loads, worth = np.zeros((1, len(room))), np.zeros(1)
    for value, item in zip(values, weights.T, strict=True):
        clock.tick()
        fitting = (loads + item <= room).all(axis=1)
        loads = np.concatenate([loads, loads[fitting] + item])
        worth = np.concatenate([worth, worth[fitting] + value])
        if len(worth) > _MOST_SETS or loads.size > 100 * _MOST_SETS:
            bounds = (_fractional(values, *row) for row in zip(weights, room, strict=True))
            return _greedy(values, weights, room), min(bounds, default=float(values.sum()))
    return float(worth.max()), float(worth.max())


def _greedy(values: Floats, weights: Floats, room: Floats) -> float:
    sizes = (weights / np.maximum(room, 1e-100)[:, None]).sum(axis=0)
    left, worth = room, 0.0
    for item in clock.ticking(np.argsort(sizes / np.maximum(values, 1e-100))):
        if (weights[:, item] <= left).all():
            left, worth = left - weights[:, item], worth + float(values[item])
    return worth


def _fractional(values: Floats, weights: Floats, room: float) -> float:
    order = np.argsort(weights / np.maximum(values, 1e-100))
    filled, worth = (np.append(0, np.cumsum(part[order])) for part in (weights, values))
    return float(np.interp(room, filled, worth))
