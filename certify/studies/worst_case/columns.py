"""Every resource that an allocation can have, and the recursion that prices them all at once."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np

from instances.basics import clock
from instances.basics.errors import InputError, TooLargeError
from instances.basics.numbers import ONE, ZERO, rational, show
from instances.costs.curve import Curve

MOST_STEPS = 20_000_000
"""Of one recursion: curves × states (request, Σa, Σo) × pairs of loads (a, o)."""


class Column(NamedTuple):
    """A resource: its curve, and the load of each request in greedy's and the optimum's strategy.

    A load is a position in ``Columns.menu``, where 0 is no load.
    """

    curve: int
    greedy: tuple[int, ...]
    optimum: tuple[int, ...]


class Entries(NamedTuple):
    """What a column costs greedy and the optimum, and for each request f(b + a) − f(b + o)."""

    greedy: Fraction
    optimum: Fraction
    regrets: list[Fraction]


class Columns:
    """The columns of some curves, loads and number of requests.

    The totals that i requests can reach are the first ``reach[i]`` of ``totals``. A load takes the
    total at position k to that at ``after[load][k]``.
    """

    def __init__(self, curves: Sequence[Curve], loads: Sequence[Fraction], requests: int) -> None:
        self.curves, self.menu, self.requests = curves, [ZERO, *loads], requests
        self.moves = list(product(range(len(self.menu)), repeat=2))
        position, self.reach, steps = {ZERO: 0}, [1], 0
        after: list[list[int]] = [[] for _ in self.menu]
        for done in range(requests):
            steps += len(position) ** 2 * len(self.moves) * len(curves)
            if steps > MOST_STEPS:
                raise TooLargeError(
                    f"these curves and loads allow at most {done} requests: the recursion is "
                    f"limited to {MOST_STEPS:,} steps"
                )
            for total in list(position)[len(after[0]) :]:
                for own, load in zip(after, self.menu, strict=True):
                    own.append(position.setdefault(total + load, len(position)))
            self.reach.append(len(position))
        self.totals, self.after = list(position), np.array(after)
        self.values = [self._tabulate(curve) for curve in curves]
        self.error = 2 * max(curve.error for curve in curves)
        """Each true cost is within this share of its entry in ``values``."""

    def _tabulate(self, curve: Curve) -> list[Fraction]:
        values = [rational(curve.value(total)) for total in self.totals]
        if values[0]:
            raise InputError("the cost of no load must be 0", "cost")
        for (_, low), (load, high) in pairwise(sorted(zip(self.totals, values, strict=True))):
            if high < low:
                raise InputError(f"a cost may not fall, and this does at load {show(load)}", "cost")
        return values

    def entries(self, column: Column, error: Fraction = ZERO) -> Entries:
        """With an ``error``, each is moved by it in the direction that makes greedy look better."""
        f, greedy, optimum, regrets = self.values[column.curve], 0, 0, []
        for a, o in zip(column.greedy, column.optimum, strict=True):
            taken, other = f[self.after[a, greedy]], f[self.after[o, greedy]]
            regrets.append(taken - other + (error * (taken + other) if error and a != o else 0))
            greedy, optimum = self.after[a, greedy], self.after[o, optimum]
        return Entries(f[greedy] * (1 - error), f[optimum] * (1 + error), regrets)

    def plain(self) -> Column:
        """The dearest resource on which the two agree. Alone, it is an instance of ratio 1."""
        curve = max(range(len(self.curves)), key=lambda k: max(self.values[k]))
        loads = (self.menu.index(max(self.menu)),) * self.requests
        return Column(curve, loads, loads)

    def trap(self) -> Column | None:
        """A resource that greedy fills for free, until a load that is free alone costs something.

        The ratio is unbounded just when there is one. For if the optimum pays nothing, its
        strategy for the first request that greedy pays for must use such a resource.
        """
        cases = product(enumerate(self.values), range(self.reach[-2]), range(1, len(self.menu)))
        for (curve, f), filled, last in cases:
            if not f[filled] and not f[self.after[last, 0]] and f[self.after[last, filled]]:
                loads, left = [last], filled
                while left:  # the earliest total before it needs the fewest requests
                    left, load = np.argwhere(left == self.after.T)[0].tolist()
                    loads.insert(0, load)
                none = (0,) * self.requests
                return Column(curve, (*none[len(loads) :], *loads), (*none[1:], last))
        return None

    def least_regrets(self, f: Any, weights: Any, error: Any = 0) -> tuple[Any, list[Any]]:
        """For each (Σa, Σo), the least Σ weight·regret of a column; and the moves that give it.

        The arithmetic is that of the array ``f``: floats, or Python's integers. Each regret with
        a ≠ o is lowered by the ``error`` of its two costs.
        """
        least, trail = np.zeros((1, 1), f.dtype), []
        errors = np.zeros_like(f) + error
        for weight, (size, grown) in zip(weights, pairwise(self.reach), strict=True):
            best = np.zeros((grown, grown), f.dtype)
            chosen = np.full((grown, grown), -1, np.int32)
            for move, (a, o) in enumerate(self.moves):
                clock.tick()
                taken, other = self.after[a, :size], self.after[o, :size]
                regrets = f[taken] - f[other] - (a != o) * (errors[taken] + errors[other])
                offered, cells = least + (regrets * weight)[:, None], np.ix_(taken, other)
                held, by = best[cells], chosen[cells]
                better = (by < 0) | (offered < held)
                best[cells] = np.where(better, offered, held)
                chosen[cells] = np.where(better, move, by)
            least = best
            trail.append(chosen)
        return least, trail

    def traced(self, curve: int, trail: Sequence[Any], ends: Any) -> list[Column]:
        """The columns that ``least_regrets`` found for these flat positions of its table."""
        before = np.zeros((len(self.menu), len(self.totals)), int)
        np.put_along_axis(before, self.after, np.arange(self.after.shape[1])[None, :], axis=1)
        (greedy, optimum), steps = np.divmod(ends, len(self.totals)), []
        for chosen in reversed(trail):
            a, o = np.divmod(chosen[greedy, optimum], len(self.menu))
            greedy, optimum = before[a, greedy], before[o, optimum]
            steps.append((a, o))
        paths = np.array(steps[::-1]).transpose(2, 1, 0).tolist()
        return [Column(curve, tuple(a), tuple(o)) for a, o in paths]

    def in_integers(
        self, curve: int, weights: Sequence[Fraction], error: Fraction = ZERO
    ) -> tuple[Any, Any, Any, list[Any]]:
        """The least and the most of each cost, then ``least_regrets``; exact, and in one unit."""
        values = self.values[curve]
        unit = math.lcm(*(value.denominator for value in values)) * error.denominator
        f = np.array([int(value * unit) for value in values], object)
        errors = f * error.numerator // error.denominator
        scale = math.lcm(*(weight.denominator for weight in weights))
        least, trail = self.least_regrets(f, [int(own * scale) for own in weights], errors)
        return (f - errors) * scale, (f + errors) * scale, least, trail

    def ratio_proved(self, weights: Sequence[Fraction]) -> Fraction | None:
        """The least r ≥ 1 with f(Σa) ≤ r·f(Σo) + Σ weight·regret for every column, if any.

        It bounds greedy's ratio on every instance, and is rigorous for irrational curves too.
        """
        if min(weights) < 0:
            return None
        ratio = ONE
        for curve in range(len(self.curves)):
            low, high, least, _ = self.in_integers(curve, weights, self.error)
            for excess, optimum in zip((high[:, None] - least).max(axis=0), low, strict=True):
                if excess > ratio * optimum:
                    if not optimum:
                        return None
                    ratio = Fraction(excess, optimum)
        return ratio
