"""The multilinear extension of a sum of powers of a load; None if the weights differ too widely.

Whole powers follow from the moments of the random load. Every sum of those has non-negative
terms, so small derivatives keep their relative accuracy.
"""

from collections.abc import Callable
from fractions import Fraction
from math import comb
from typing import TypeAlias

import numpy as np

from instances.basics.vectors import Floats
from instances.costs.curve import Gradient
from instances.costs.extensions.laplace import WIDEST, FractionalPower

_Sizes: TypeAlias = Callable[[float], list[tuple[float, Fraction]]]
"""From a load to each term's value there, with its exponent."""


def expectation(sizes: _Sizes, weights: Floats, x: Floats) -> float | None:
    if (parts := _parts(sizes, weights)) is None:
        return None
    coefficients, shares, others = parts
    whole = float((np.array(coefficients) * _moments(len(coefficients), shares, x)).sum())
    return whole + sum(own.expectation(x) for own in others)


def gradient(sizes: _Sizes, weights: Floats, x: Floats, active: int) -> Gradient | None:
    if (parts := _parts(sizes, weights)) is None:
        return None
    whole = _polynomial_gradient(*parts[:2], x, active)
    others = [own.gradient(x, active) for own in parts[2]]
    return (lambda at: sum((own(at) for own in others), whole(at))) if others else whole


def _parts(
    sizes: _Sizes, weights: Floats
) -> tuple[list[float], Floats, list[FractionalPower]] | None:
    """Coefficients of the whole powers in units of the total weight, and the other powers."""
    total = float(weights.sum())
    coefficients, others = [0.0, 0.0], []
    for size, k in sizes(total) if total else ():
        if k.denominator == 1:
            coefficients += [0.0] * (int(k) + 1 - len(coefficients))
            coefficients[int(k)] += size
        elif total > WIDEST * weights.min():
            return None
        else:
            others.append(FractionalPower(k, size, weights))
    return coefficients, weights / (total or 1), others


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


def _polynomial_gradient(terms: list[float], weights: Floats, x: Floats, active: int) -> Gradient:
    """The derivatives of E[Σ terms[k]·Y^k] in the first ``active`` coordinates."""
    k, own = len(terms) - 1, weights[:active]
    # One load takes the inactive elements and those before each; the other, those after it.
    order = np.array([range(active - 1), range(active - 1, 0, -1)], dtype=np.intp)
    start = np.stack([_moments(k, weights[active:], x[active:]), np.zeros(k)], axis=1)
    running = _Running(own[order], start)
    # p(a + b + w) − p(a + b) = Σ rise[i, j]·a^i·b^j
    rise = np.zeros((k, k, active))
    for m in range(k):
        step = sum(terms[n] * comb(n, m) * own ** (n - m) for n in range(m + 1, k + 1))
        for i in range(m + 1):
            rise[i, m - i] = float(comb(m, i)) * step

    def derivatives(point: Floats) -> Floats:
        table = running(point[order])
        return np.asarray(np.einsum("ije,ie,je->e", rise, table[:, 0], table[:, 1, ::-1]))

    return derivatives
