"""The constants that a theorem gives to a whole class of costs."""

import math
from fractions import Fraction
from functools import lru_cache

from certify.algorithms.protocol import CoveringSetup, Setup
from certify.algorithms.roots import root
from certify.smoothness.parameters import Parameters
from instances.basics.numbers import ONE, ZERO, round_significant
from instances.costs.powers import power
from instances.problems.any_problem import Instance
from instances.problems.row_problems import Packing

_DIGITS = 8
_ROOT_ERROR = Fraction(1, 2**120)


def proved_parameters(instance: Instance, setup: Setup) -> Parameters | None:
    """The pair for the instance's class of costs, or None if it is in none."""
    degrees = [family.function.degree or ZERO for family in instance.configuration_sets]
    degree = max(degrees, default=ONE) if all(degrees) else None
    if degree == 1:
        return Parameters(ONE, ZERO, "proved")
    if isinstance(instance, Packing):
        if not instance.objective.submodular:
            return None
        return Parameters(ONE if instance.objective.monotone else Fraction(1, 3), ONE, "proved")
    if degree is None:
        return None
    weight = 4 * setup.log_factor if isinstance(setup, CoveringSetup) else 1.0
    return Parameters(*power_pair(degree, weight), "proved")


@lru_cache(maxsize=256)
def power_pair(k: Fraction, weight: float = 1.0) -> tuple[Fraction, Fraction]:
    """The (Λ(k, μ), μ) that minimises λ/(1 − weight·μ), for k > 1, as short rationals."""
    exponent = float(1 / (k - 1))

    def slope(mu: float) -> float:
        """A multiple of the derivative of the ratio's logarithm."""
        grown = math.expm1(min(exponent * math.log1p(mu), 700))
        return weight * (1 + mu) * grown - (1 - weight * mu)

    mu = round_significant(Fraction(root(slope, 1 / weight)), _DIGITS - 2, up=False)
    return power_lambda(k, mu), mu


def power_lambda(k: Fraction, mu: Fraction) -> Fraction:
    """Λ(k, μ) = (1 − (1 + μ)^(−1/(k−1)))^(1−k), rounded up, for k > 1 and μ > 0.

    It is the least Λ with (a + b)^k − b^k ≤ Λ·a^k + μ·b^k for all a, b ≥ 0.
    """
    if k == 2:
        return round_significant((1 + mu) / mu, _DIGITS, up=True)
    # Any larger share gives a larger Λ, so a huge exponent may be lowered to keep numbers short.
    exponent = min(1 / (k - 1), Fraction(math.ceil(100 / math.log1p(mu))))
    if exponent.denominator == 1 and exponent > 64:
        exponent -= Fraction(1, 2)
    share = power(1 / (1 + mu), exponent) * (1 + _ROOT_ERROR)
    return round_significant(power(1 / (1 - share), k - 1) * (1 + _ROOT_ERROR), _DIGITS, up=True)
