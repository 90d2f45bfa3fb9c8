"""What every cost may state about itself, and a curve: a cost of a total load alone."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from instances import costs
from instances.basics import clock
from instances.basics.errors import InputError
from instances.basics.numbers import ZERO, Number, rational
from instances.basics.vectors import Floats, Integers, RationalVector

Gradient: TypeAlias = Callable[[Floats], Floats]
"""The partial derivatives of F in some coordinates, as a function of those coordinates."""


class Cost(ABC):  # noqa: B024
    """What a curve and a set function have in common.

    Every member of either but ``value`` states a fact that makes an answer faster or a constant
    provable, and is trusted: the defaults claim nothing.
    """

    @property
    def error(self) -> Fraction:
        """The true cost lies within this relative distance of ``value``; 0 when rational."""
        return ZERO

    @property
    def monotone(self) -> bool:
        return False

    @property
    def degree(self) -> Fraction | None:
        """k, if this is a non-negative sum of powers in [1, k] of loads. Linear is 1."""
        return None


class Curve(Cost):
    """A non-negative function of a load, zero at zero. A subclass needs only ``value``."""

    @abstractmethod
    def value(self, load: Fraction) -> Fraction:
        """The cost at ``load``."""

    def of(self, weights: Mapping[Any, Number]) -> "costs.Weighted":
        """The set function that applies this curve to the total weight of a set."""
        return costs.Weighted(self, weights)

    @property
    def bends(self) -> tuple[Fraction, ...] | None:
        """Loads strictly between which the curve is convex or concave; None when unknown."""
        return None

    @property
    def convex(self) -> bool:
        return False

    @property
    def concave(self) -> bool:
        return False

    @property
    def affine(self) -> tuple[Fraction, Fraction] | None:
        """(charge, rate), if the cost is charge + rate·load at every positive load."""
        return None

    def extremes(self, top: Fraction) -> tuple[Fraction, Fraction]:
        """The least and the greatest value on [0, top]. A falling curve must override this."""
        return ZERO, self.value(top)

    def exact(self, loads: Integers, step: Fraction) -> RationalVector:
        """The values at ``loads·step``."""
        distinct, position = np.unique(loads, return_inverse=True)
        values = []
        for load in distinct.tolist():
            clock.tick()
            values.append(rational(self.value(step * load)))
        return RationalVector.of(values).take(position)

    def approximate(self, loads: Integers, step: Fraction, top: int, unit: Fraction) -> Floats:
        """The values at ``loads·step`` over ``unit``, for loads in [0, top].

        When no value exceeds ``unit``, the absolute error is at most ``roundings``·2^−52.
        """
        return self.exact(loads, step).floats(unit)

    @property
    def roundings(self) -> int:
        return 3

    def rises(self, step: Fraction, top: int) -> Floats:
        """value((y + 1)·step) − value(y·step) for y below ``top``, free of cancellation."""
        values = self.exact(np.arange(top + 1), step)
        return RationalVector(np.diff(values.numerators), values.denominator).floats()

    def expectation(self, weights: Floats, x: Floats) -> float | None:
        """The multilinear extension in closed form, if there is one."""
        return None

    def gradient(self, weights: Floats, x: Floats, active: int) -> Gradient | None:
        """The closed form of its derivatives in the first ``active`` coordinates, if any."""
        return None

    def to_json(self) -> dict[str, Any]:
        """The curve as it is written in an instance file."""
        raise InputError(f"a {type(self).__name__} cannot be written to an instance file")
