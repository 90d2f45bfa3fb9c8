"""The multilinear extension of a sum of powers of a load; None if the weights differ too widely."""

from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

from instances.basics.vectors import Floats
from instances.costs.curve import Gradient
from instances.costs.extensions import moments
from instances.costs.extensions.laplace import WIDEST, FractionalPower

_Sizes: TypeAlias = Callable[[float], list[tuple[float, Fraction]]]
"""From a load to each term's value there, with its exponent."""


def expectation(sizes: _Sizes, weights: Floats, x: Floats) -> float | None:
    if (parts := _parts(sizes, weights)) is None:
        return None
    return moments.expectation(*parts[:2], x) + sum(own.expectation(x) for own in parts[2])


def gradient(sizes: _Sizes, weights: Floats, x: Floats, active: int) -> Gradient | None:
    if (parts := _parts(sizes, weights)) is None:
        return None
    whole = moments.gradient(*parts[:2], x, active)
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
