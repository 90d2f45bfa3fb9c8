"""The multilinear extension with no rounding. A certificate's exact F(x) rests on it."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from instances.basics import clock
from instances.basics.numbers import ZERO, rational
from instances.costs.curve import Curve

_MAX_TERMS = 2**18

_Parts: TypeAlias = tuple[
    Mapping[Any, Fraction], Sequence[tuple[Curve, Mapping[Any, int], Fraction]]
]
"""A function's linear part, and its curves, each with its weights in steps and its step."""


def expectation(
    value: Callable[[frozenset[Any]], Fraction],
    elements: Collection[Any] | None,
    parts: _Parts | None,
    x: Mapping[Any, Fraction],
) -> Fraction | None:
    """F(x), or None if that takes too many terms."""
    names = [name for name in (x if elements is None else elements) if x.get(name)]
    sure = frozenset(name for name in names if x[name] == 1)
    drawn = [name for name in names if name not in sure]
    if drawn and parts is not None:
        linear, curves = parts
        total = sum((w * x.get(name, 0) for name, w in linear.items()), ZERO)
        for curve in curves:
            if (mean := _mean_over_loads(*curve, x)) is None:
                return None
            total += mean
        return total
    if 2 ** len(drawn) > _MAX_TERMS:
        return None

    def given(chosen: frozenset[Any], decided: int) -> Fraction:
        if decided == len(drawn):
            return value(chosen)
        clock.tick()
        name, without = drawn[decided], given(chosen, decided + 1)
        return without + x[name] * (given(chosen | {name}, decided + 1) - without)

    return given(sure, 0)


def _mean_over_loads(
    curve: Curve, units: Mapping[Any, int], step: Fraction, x: Mapping[Any, Fraction]
) -> Fraction | None:
    """F(x) from the exact chance of each load, or None if there are too many loads."""
    drawn = [(weight, x[name]) for name, weight in units.items() if x.get(name)]
    if affine := curve.affine:
        missed = math.prod(1 - chance for _, chance in drawn)
        load = step * sum(weight * chance for weight, chance in drawn)
        return affine[0] * (1 - missed) + affine[1] * load
    odds, denominator, terms = {0: 1}, 1, 0
    for weight, chance in drawn:
        clock.tick()
        if (terms := terms + len(odds)) > _MAX_TERMS:
            return None
        taken, outcomes = chance.as_integer_ratio()
        before, odds, denominator = odds, defaultdict(int), denominator * outcomes
        for reached, count in before.items():
            odds[reached + weight] += count * taken
            if taken != outcomes:
                odds[reached] += count * (outcomes - taken)
    total = sum((rational(curve.value(step * at)) * count for at, count in odds.items()), ZERO)
    return total / denominator
