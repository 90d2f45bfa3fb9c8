"""The multilinear extension of a fractional power of a load, whatever the weights.

With p = ⌈k⌉ and c = p − k, y^k = ∫ s^(c−1)·y^p·e^(−sy) ds / Γ(c). The means of Y^j·e^(−sY) follow
element by element, and in ln s the trapezoid rule is accurate to the last bits of a float.
"""

import math
from fractions import Fraction

import numpy as np

from instances.basics import clock
from instances.basics.vectors import Floats
from instances.costs.curve import Gradient

WIDEST = 1e6
"""A derivative is a difference of two means, so total weight over least weight is limited."""

_STEP = 0.1875


class FractionalPower:
    """A multiple of Y^k, where element i adds ``weights[i]`` to Y with a given probability."""

    def __init__(self, exponent: Fraction, size: float, weights: Floats) -> None:
        """``size`` is the value when every element is drawn."""
        self.order = math.ceil(exponent)
        c = float(self.order - exponent)
        self.weights = weights / weights.sum()
        step = _STEP / (1 + self.order // 8)  # higher moments have narrower peaks
        last = math.log((60 + 3 * self.order) / self.weights.min())
        s = np.exp(-38 + step * np.arange((last + 38) // step + 1))
        self.nodes, self.rule = s, size * step * s**c / math.gamma(c)
        self.rule[0] /= -math.expm1(-c * step)  # the nodes further left, where e^(−sY) is 1
        self.nothing = np.zeros((self.order + 1, len(s)))
        self.nothing[0] = 1

    def _element(self, index: int, chance: float) -> Floats:
        weight = self.weights[index]
        powers = weight ** np.arange(self.order + 1)
        means: Floats = chance * np.outer(powers, np.exp(-self.nodes * weight))
        means[0] += 1 - chance
        return means

    def _sum(self, first: Floats, second: Floats) -> Floats:
        """The means for the sum of two independent loads."""
        total = np.zeros_like(first)
        for j in range(self.order + 1):
            binomials = [[math.comb(m, j)] for m in range(j, self.order + 1)]
            total[j:] += np.array(binomials, dtype=float) * first[j] * second[: self.order + 1 - j]
        return total

    def _running(self, start: Floats, indices: range, x: Floats) -> list[Floats]:
        sums = [start]
        for index in indices:
            sums.append(self._sum(sums[-1], self._element(index, x[index])))
        return sums

    def _rest(self, first: int, x: Floats) -> Floats:
        means = self.nothing
        for index in range(first, len(x)):
            clock.tick()
            means = self._sum(means, self._element(index, x[index]))
        return means

    def expectation(self, x: Floats) -> float:
        return float((self.rule * self._rest(0, x)[-1]).sum())

    def gradient(self, x: Floats, active: int) -> Gradient:
        rest = self._rest(active, x)
        changes = [self._element(index, 1) - self.nothing for index in range(active)]
        for index, change in enumerate(changes):
            change[0] = np.expm1(-self.nodes * self.weights[index])

        def derivatives(point: Floats) -> Floats:
            before = self._running(rest, range(active - 1), point)
            after = self._running(self.nothing, range(active - 1, 0, -1), point)[::-1]
            others = map(self._sum, before, after)
            pairs = zip(others, changes, strict=True)
            return np.array([(self.rule * self._sum(*pair)[-1]).sum() for pair in pairs])

        return derivatives
