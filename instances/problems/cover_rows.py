"""Find a knapsack-cover row that a fractional x violates.

If any A gives a violated row, so does one that holds every resource at 1, none at 0, none whose
coefficient reaches the residual, and of resources with equal coefficients those with the most x.
So only how many of each coefficient go into A is open.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from instances.basics import clock
from instances.basics.numbers import ONE, ZERO, total
from instances.basics.vectors import RationalVector, integers
from instances.costs.layout import Layout
from instances.problems.row_problems import Row

_MOST_SETS = 2**20
_FLOAT_ERROR = 1e-12
_LARGEST_GRID = 2**11


@dataclass(frozen=True)
class Separation:
    """``given`` is the set A of a violated row. Without one, ``complete`` says there is none."""

    given: frozenset[str] | None
    complete: bool = True


def separate(row: Row, x: Mapping[str, Fraction], tolerance: Fraction = ZERO) -> Separation:
    """Look for an A whose row has a left-hand side below 1 − ``tolerance``."""
    ratios = {name: x.get(name, ZERO).as_integer_ratio() for name in row.normalised}
    ones = frozenset(name for name, (top, bottom) in ratios.items() if top >= bottom)
    rest = row.cover(ones)
    if not rest:
        return Separation(None)
    used = {name: b for name, b in rest.items() if ratios[name][0] > 0}
    if total(x[name] if b is ONE else b * x[name] for name, b in used.items()) < 1 - tolerance:
        return Separation(ones)
    classes: dict[Fraction, list[str]] = defaultdict(list)
    partial = (name for name, b in used.items() if b is not ONE and b < 1)
    for name in sorted(partial, key=x.__getitem__, reverse=True):
        classes[used[name]].append(name)
    if not classes:
        return Separation(None)
    whole = float(sum(x[name] for name, b in used.items() if b == 1))
    level = float(1 - tolerance) + _FLOAT_ERROR * len(used)
    complete = True
    if math.prod(len(names) + 1 for names in classes.values()) <= _MOST_SETS:
        candidates = _by_counts(classes, x, whole, level)
    elif math.lcm(*(b.denominator for b in classes)) <= _LARGEST_GRID:
        candidates = _by_residual({e: b for b, names in classes.items() for e in names}, x)
    else:
        order = sorted((e for e in used if used[e] < 1), key=x.__getitem__, reverse=True)
        candidates, complete = (order[:count] for count in range(1, len(order) + 1)), False
    for names in candidates:
        clock.tick()
        given = ones.union(names)
        cover = row.cover(given)
        if cover and sum(b * x.get(name, ZERO) for name, b in cover.items()) < 1 - tolerance:
            return Separation(given)
    return Separation(None, complete)


def _by_counts(
    classes: Mapping[Fraction, Sequence[str]], x: Mapping[str, Fraction], whole: float, level: float
) -> Iterator[Sequence[str]]:
    """Every choice of counts whose left-hand side, in floats, is below ``level``; worst first."""
    sizes = RationalVector.of(classes)
    prefixes = [names[:count] for names in classes.values() for count in range(1, len(names) + 1)]
    ends = np.cumsum([len(names) for names in classes.values()]).tolist()
    layout = Layout(
        range(len(prefixes)), [range(a, b) for a, b in zip([0, *ends], ends, strict=False)]
    )
    taken = [
        size * count
        for size, names in zip(sizes.numerators.tolist(), classes.values(), strict=True)
        for count in range(1, len(names) + 1)
    ]
    inner, outer = layout.sums(integers(taken, sum(taken) + sizes.denominator))
    residuals = sizes.denominator - np.add.outer(outer, inner).ravel()
    index = np.flatnonzero(residuals > 0)
    residual = RationalVector(residuals[index], sizes.denominator).floats()
    sides, digits = np.full(len(index), whole), index
    for size, names in classes.items():
        digits, count = np.divmod(digits, len(names) + 1)
        left = np.cumsum([0.0, *(float(x[name]) for name in reversed(names))])[::-1]
        sides += np.minimum(float(size) / residual, 1) * left[count]
    close = np.flatnonzero(sides < level)
    for found in index[close[np.argsort(sides[close], kind="stable")]].tolist():
        yield [name for item in layout.items(found) for name in prefixes[item]]


def _by_residual(
    sizes: Mapping[str, Fraction], x: Mapping[str, Fraction]
) -> Iterator[Sequence[str]]:
    """For each residual on the grid, the A that leaves it and takes the most off the left side."""
    names, units = list(sizes), RationalVector.of(sizes.values())
    weights = units.numerators.tolist()
    chances = RationalVector.of(x[name] for name in names).numerators.tolist()
    impossible = -sum(chances) * units.denominator - 1
    for target in range(1, units.denominator):
        clock.tick()
        residual = units.denominator - target
        best = integers([0] + [impossible] * target, -2 * impossible)
        trail = []
        for weight, chance in zip(weights, chances, strict=True):
            reached = best[: max(0, target + 1 - weight)] + min(weight, residual) * chance
            trail.append(reached > best[weight:])
            best[weight:] = np.maximum(best[weight:], reached)
        if best[target] >= 0:
            chosen, load = [], target
            for name, weight, better in zip(names[::-1], weights[::-1], trail[::-1], strict=True):
                if load >= weight and better[load - weight]:
                    chosen.append(name)
                    load -= weight
            yield chosen
