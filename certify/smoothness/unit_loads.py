"""Definition 1 for a class of curves when every load is 1.

With a requests in A and b in B it reads  a·(g(b + 1) − g(b)) ≤ λ·g(a) + μ·g(b),  for all whole a
and b. Finitely many cases are computed, and docs/smoothness.md argues the rest.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

from certify.algorithms.protocol import AllocationSetup
from certify.smoothness.equal_loads import POWERS_OF_TEN, CostClass, equal_loads
from certify.smoothness.frontier import Frontier, Inequality, Point
from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.basics.numbers import ONE, ZERO
from instances.costs.curve import Curve
from instances.costs.powers import power

_RATIO = AllocationSetup(()).theorem_ratio
_SPREAD = [2**exponent for exponent in range(1, 12)]
_MOST_REQUESTS = 2**15
_LEAST_MU = 1e-7
"""From here up, a float finds the worst b to within 1."""
_SAFE = 1 + Fraction(1, 2**100)


def _near_bends(curve: Curve) -> list[int]:
    """The whole loads at which the curve, or its marginal cost, changes form."""
    around = {math.ceil(bend) + shift for bend in curve.bends or () for shift in (-2, -1, 0, 1)}
    return sorted(load for load in around | {0, 1} if load >= 0)


class StraightTail(CostClass):
    """A curve that is straight between its bends, and after the last."""

    argument = (
        "Both sides are linear between the curve's bends, so the loads beside a bend and the "
        "limit of many requests settle every load."
    )

    def __init__(self, curve: Curve) -> None:
        super().__init__(curve)
        loads = _near_bends(curve)
        if len(loads) > 400:
            raise TooLargeError("a class is decided for a curve of up to 100 bends")
        rises = {b: equal_loads(curve, 1, 1, b).gain for b in loads}
        self.steepest = max(rises, key=rises.__getitem__)
        self.limit = Inequality(1, rises[self.steepest], rises[loads[-1]], ZERO, dict)
        cases = [equal_loads(curve, a, 1, b) for a in loads for b in loads]
        self.frontier = Frontier(1, [*cases, self.limit], exact=True)

    def best(self) -> Point | None:
        return self.frontier.best(_RATIO)

    def violation(self, lam: Fraction, mu: Fraction) -> Inequality | None:
        found = self.frontier.violation(lam, mu)
        if found is not self.limit:
            return found
        cases = (equal_loads(self.curve, a, 1, self.steepest) for a in POWERS_OF_TEN)
        return self._first_failing(cases, lam, mu)


class PowerTail(CostClass):
    """A multiple of load^k, for k > 1, except that it may be flat between its two bends."""

    def __init__(self, curve: Curve, k: Fraction) -> None:
        super().__init__(curve)
        self.k, self.near = k, _near_bends(curve)

    def best(self) -> Point | None:
        """Add a violated case to the few so far, until their best pair violates none."""
        cases = [equal_loads(self.curve, 1, 1, b) for b in (*self.near, *_SPREAD)]
        while point := Frontier(1, cases, exact=not self.tolerance).best(_RATIO):
            if (case := self.violation(*point)) is None:
                break
            cases.append(case)
        return point

    def violation(self, lam: Fraction, mu: Fraction) -> Inequality | None:
        done, size = 0, max(4, self.near[-1])
        while size <= _MOST_REQUESTS:
            cases = (case for a in range(done + 1, size + 2) for case in self._worst(a, mu))
            failing = [case for case in cases if case.fails(lam, mu, self.tolerance)]
            if failing:
                return max(failing, key=lambda case: case.gain / (case.allowed(lam, mu) or ONE))
            if self._tail_holds(size, lam, mu):
                self.argument = (
                    f"Up to {size + 1} requests in A were computed, each against its worst B. "
                    "Young's inequality and convexity cover every larger A."
                )
                return None
            done, size = size + 1, 2 * size
        raise TooLargeError(f"the loads above {_MOST_REQUESTS:,} could not be settled")

    def _worst(self, a: int, mu: Fraction) -> Iterator[Inequality]:
        """a·((b + 1)^k − b^k) − μ·b^k rises with b up to one peak, and then falls."""
        clock.tick()
        growth = math.log1p(max(float(mu), _LEAST_MU) / a) / float(self.k - 1)
        peak = math.floor(1 / math.expm1(min(growth, 700)))
        for b in sorted({*self.near, *range(max(0, peak - 1), peak + 3)}):
            yield equal_loads(self.curve, a, 1, b)

    def _tail_holds(self, size: int, lam: Fraction, mu: Fraction) -> bool:
        """Whether every a > size + 1 follows, once every smaller one holds."""
        if mu < _LEAST_MU:
            return False
        # b ≥ size: a·k·(b + 1)^(k−1) ≤ λ·a^k + (k − 1)·λ^(−1/(k−1))·(b + 1)^k.
        needed = (self.k - 1) * power(1 + Fraction(1, size), self.k) * _SAFE / mu
        # b < size: from here on, each further request adds more to the right than to the left.
        rises = [equal_loads(self.curve, 1, 1, b).gain for b in (*self.near, size, size + 1)]
        return power(needed, self.k - 1) * _SAFE <= lam and max(rises[:-1]) <= lam * rises[-1]
