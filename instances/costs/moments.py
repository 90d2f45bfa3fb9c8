"""The multilinear extension of a polynomial of a load, from the moments of the random load.

Every sum here has non-negative terms, so small derivatives keep their relative accuracy.
"""

from collections.abc import Sequence
from math import comb

import numpy as np

from instances.costs.curve import Gradient
from instances.scaled import Floats


def _running(weights: Floats, x: Floats, start: Sequence[float]) -> list[Floats]:
    """Entry [m][i] is E[Y^m], Y being a load with moments ``start`` plus the first i elements."""
    table = [np.ones(len(x) + 1)]
    for m in range(1, len(start)):
        gain = x * sum(comb(m, j) * weights**j * table[m - j][:-1] for j in range(1, m + 1))
        table.append(np.concatenate(([start[m]], gain)).cumsum())
    return table


def expectation(coefficients: Sequence[float], weights: Floats, x: Floats) -> float:
    """E[Σ c_k·Y^k], where element i adds ``weights[i]`` to Y with probability ``x[i]``."""
    table = _running(weights, x, [0.0] * len(coefficients))
    return float(sum(c * row[-1] for c, row in zip(coefficients, table, strict=True)))


def gradient(coefficients: Sequence[float], weights: Floats, x: Floats, active: int) -> Gradient:
    """The derivatives of ``expectation`` in the first ``active`` coordinates."""
    k = len(coefficients) - 1
    nothing = [0.0] * k
    others = [float(row[-1]) for row in _running(weights[active:], x[active:], nothing)]
    own = weights[:active]
    # p(y + w) − p(y) = Σ_m rise[m]·y^m
    rise = [
        sum(coefficients[n] * comb(n, m) * own ** (n - m) for n in range(m + 1, k + 1))
        for m in range(k)
    ]

    def derivatives(point: Floats) -> Floats:
        before = _running(own, point, others)
        after = _running(own[::-1], point[::-1], nothing)
        total = np.zeros(active)
        for m in range(k):
            for j in range(m + 1):
                total += comb(m, j) * rise[m] * before[j][:-1] * after[m - j][-2::-1]
        return total

    return derivatives
