"""Definition 1 for a class of curves, over all real loads."""

from fractions import Fraction

from certify.smoothness.equal_loads import POWERS_OF_TEN, CostClass, equal_loads
from certify.smoothness.frontier import IRRATIONAL_TOLERANCE, Inequality, Point
from certify.smoothness.power_pairs import ROOT_ERROR, power_pair
from instances.basics.digits import round_significant
from instances.basics.errors import TooLargeError, UnfinishedError
from instances.basics.numbers import ONE, ZERO, show
from instances.costs.curve import Curve
from instances.costs.powers import Power, power

_LEAST_DEGREE = Fraction(101, 100)


class PowerSums(CostClass):
    """Non-negative sums of powers in [1, k], for k > 1."""

    argument = (
        "By convexity the worst A is one request, and then the inequality is homogeneous in the "
        "two loads, so one equation in their quotient settles every load."
    )

    def __init__(self, k: Fraction) -> None:
        super().__init__(Power(k))
        self.k, self.attained = k, False

    def best(self) -> Point:
        return power_pair(self.k)

    def violation(self, lam: Fraction, mu: Fraction) -> Inequality | None:
        """By Hölder's inequality the pair holds if a + b ≤ 1, and else fails at these loads."""
        if self.k < _LEAST_DEGREE:
            raise TooLargeError(f"a given pair is decided for exponents from {show(_LEAST_DEGREE)}")
        exponent = 1 / (self.k - 1)
        a, b = power(1 / lam, exponent), power(1 / (1 + mu), exponent)
        if exponent.denominator > 1:
            self.tolerance = IRRATIONAL_TOLERANCE
        if a <= (1 - b - (ROOT_ERROR if self.tolerance else 0)) * (1 + self.tolerance):
            return None
        loads = (round_significant(a / b, digits, up=False) for digits in range(1, 250))
        return self._first_failing((equal_loads(self.curve, 1, load, 1) for load in loads), lam, mu)


class Unsmooth(CostClass):
    """A curve that jumps at the load ``jump``, or, with none, one that is ever flatter."""

    def __init__(self, curve: Curve, jump: Fraction | None) -> None:
        super().__init__(curve)
        self.jump = jump
        self.argument = (
            "n requests each pay the first one's cost, but together cost far less than n times it."
            if jump is None
            else f"Each of n tiny loads pays the whole jump at {show(jump)}, and n has no limit."
        )

    def best(self) -> None:
        return None

    def violation(self, lam: Fraction, mu: Fraction) -> Inequality:
        return self._first_failing(map(self._case, POWERS_OF_TEN), lam, mu)

    def _case(self, requests: int) -> Inequality:
        if self.jump is None:
            return equal_loads(self.curve, requests, 1, 0)
        load = (self.jump or ONE) / requests**2
        return equal_loads(self.curve, requests, load, max(ZERO, self.jump - load))


class Slopes(CostClass):
    """A continuous piecewise linear curve, decided when its last slope is its least."""

    argument = (
        "No load pays more than the steepest slope or costs less than the last, and many small "
        "loads come as near to both as one likes."
    )

    def __init__(self, curve: Curve) -> None:
        super().__init__(curve)
        starts = [ZERO, *(curve.bends or ())]
        ends = [*starts[1:], starts[-1] + 1]
        pieces = [
            ((curve.value(end) - curve.value(start)) / (end - start), start, end - start)
            for start, end in zip(starts, ends, strict=True)
        ]
        self.steepest, self.start, self.width = max(pieces, key=lambda piece: piece[0])
        self.last, least = pieces[-1][0], min(pieces)[0]
        if least < self.last:
            known = f"λ = {self.steepest / least}, μ = 0 holds, but " if least else ""
            raise UnfinishedError(
                f"{known}the best pair over all real loads is not computed for a piecewise curve "
                "that ends steeper than it has been; give --unit-loads, or an instance FILE"
            )

    def best(self) -> Point | None:
        if not self.steepest:
            return ONE, ZERO
        return (self.steepest / self.last, ZERO) if self.last else None

    def violation(self, lam: Fraction, mu: Fraction) -> Inequality | None:
        if self.steepest <= lam * self.last:
            return None
        cases = (equal_loads(self.curve, n, self.width, self.start) for n in POWERS_OF_TEN)
        return self._first_failing(cases, lam, mu)
