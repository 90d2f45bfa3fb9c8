"""The cases of Definition 1 that decide a class: many equal loads, all meeting one B."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction

from certify.smoothness.frontier import IRRATIONAL_TOLERANCE, Inequality, Point
from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.basics.numbers import ZERO
from instances.costs.curve import Curve

POWERS_OF_TEN = [10**exponent for exponent in range(300)]


def equal_loads(
    curve: Curve, requests: int, load: Fraction | int, base: Fraction | int
) -> Inequality:
    """A has ``requests`` loads of ``load``, and B_1 = … = B has a total load of ``base``."""
    each, below = Fraction(load), Fraction(base)
    cost = curve.value(below)
    return Inequality(
        1,
        requests * (curve.value(below + each) - cost),
        curve.value(requests * each),
        cost,
        lambda: {"requests": requests, "load": each, "base": below},
    )


class CostClass(ABC):
    """Every resource that has a certain kind of curve, whatever its requests."""

    argument: str
    """Why the answer covers every load."""

    def __init__(self, curve: Curve) -> None:
        self.curve = curve
        self.tolerance = IRRATIONAL_TOLERANCE if curve.error else ZERO
        self.attained = not self.tolerance
        """Whether ``best`` is the optimum itself, not a safe rounding of it."""

    @abstractmethod
    def best(self) -> Point | None:
        """The pair of least λ/(1 − μ); None if no pair has μ < 1."""

    @abstractmethod
    def violation(self, lam: Fraction, mu: Fraction) -> Inequality | None:
        """None only if the pair holds for the whole class."""

    def _first_failing(
        self, cases: Iterable[Inequality], lam: Fraction, mu: Fraction
    ) -> Inequality:
        """A witness against a pair that is not known to hold."""
        for case in cases:
            clock.tick()
            if case.fails(lam, mu, self.tolerance):
                return case
        raise TooLargeError("the pair is not shown to hold, and no witness against it is in range")
