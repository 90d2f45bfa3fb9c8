"""The multilinear extension of a polynomial of a load, from the moments of the random load.

Every sum here has non-negative terms, so small derivatives keep their relative accuracy.
"""

from collections.abc import Sequence
from math import comb

import numpy as np

from instances.basics.vectors import Floats
from instances.costs.curve import Gradient


class _Running:
    """The moments of loads that grow element by element. Each row of ``weights`` is one load."""

    def __init__(self, weights: Floats, start: Floats) -> None:
        """``start[m]`` holds each load's m-th moment before its first element."""
        self.shape = len(start), len(weights), weights.shape[1] + 1
        self.start = start
        self.powers = [
            [float(comb(m, j)) * weights**j for j in range(m + 1)] for m in range(len(start))
        ]

    def __call__(self, x: Floats) -> Floats:
        """Entry [m, row, i] is E[Y^m] after the row's first i elements, drawn with chances x."""
        table = np.empty(self.shape)
        table[0] = 1
        for m in range(1, len(table)):
            gain = self.powers[m][m]
            for j in range(1, m):
                gain = gain + self.powers[m][j] * table[m - j, :, :-1]
            table[m, :, 0] = self.start[m]
            np.multiply(x, gain, out=table[m, :, 1:])
            np.add.accumulate(table[m], axis=1, out=table[m])
        return table


def _moments(count: int, weights: Floats, x: Floats) -> Floats:
    """E[Y^m] for m below ``count``, where element i adds weights[i] to Y with chance x[i]."""
    return _Running(weights[None], np.zeros((count, 1)))(x[None])[:, 0, -1]


def expectation(coefficients: Sequence[float], weights: Floats, x: Floats) -> float:
    """E[Σ c_k·Y^k]."""
    return float((np.array(coefficients) * _moments(len(coefficients), weights, x)).sum())


def gradient(coefficients: Sequence[float], weights: Floats, x: Floats, active: int) -> Gradient:
    """The derivatives of ``expectation`` in the first ``active`` coordinates."""
    k, own = len(coefficients) - 1, weights[:active]
    # One load takes the inactive elements and those before each; the other, those after it.
    order = np.array([range(active - 1), range(active - 1, 0, -1)], dtype=np.intp)
    start = np.stack([_moments(k, weights[active:], x[active:]), np.zeros(k)], axis=1)
    running = _Running(own[order], start)
    # p(a + b + w) − p(a + b) = Σ rise[i, j]·a^i·b^j
    rise = np.zeros((k, k, active))
    for m in range(k):
        step = sum(coefficients[n] * comb(n, m) * own ** (n - m) for n in range(m + 1, k + 1))
        for i in range(m + 1):
            rise[i, m - i] = float(comb(m, i)) * step

    def derivatives(point: Floats) -> Floats:
        table = running(point[order])
        return np.asarray(np.einsum("ije,ie,je->e", rise, table[:, 0], table[:, 1, ::-1]))

    return derivatives
