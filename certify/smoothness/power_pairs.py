"""The λ and μ that hold for every non-negative sum of powers of degree k."""

import math
from fractions import Fraction
from functools import lru_cache

from instances.basics.digits import round_significant
from instances.costs.powers import power

_DIGITS = 8
ROOT_ERROR = Fraction(1, 2**120)


@lru_cache(maxsize=256)
def power_pair(k: Fraction, weight: float = 1.0) -> tuple[Fraction, Fraction]:
    """The (Λ(k, μ), μ) that minimises λ/(1 − weight·μ), for k > 1, as short rationals."""
    # The ratio's derivative is 0 where (1 + μ)^(k/(k−1)) = 1 + 1/weight.
    best = math.expm1(math.log1p(1 / weight) * float(1 - 1 / k))
    mu = round_significant(Fraction(min(best, 1 / weight)), _DIGITS - 2, up=False)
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
    share = power(1 / (1 + mu), exponent) * (1 + ROOT_ERROR)
    return round_significant(power(1 / (1 - share), k - 1) * (1 + ROOT_ERROR), _DIGITS, up=True)
