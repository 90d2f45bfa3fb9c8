"""The best configuration for one curve of a load.

Write h = sign·curve and gain = sign·price: the task is to minimise h(load) − gain. Taking options
in order of gain per unit of load traces the upper hull of all (load, gain) pairs, and a concave h
is least at a vertex of that hull. For any other h, and any rate r,

    slack = [h(load) − r·load] − Σ_groups max(gain − r·load) + Σ_groups loss,

where an option's loss ≥ 0 is how far its gain − r·load is below the best of its group. That gives
a floor, and only sets of options whose loss is below the gap to the best vertex can do better.
A knapsack recursion over loads visits those.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import TypeAlias

import numpy as np

from instances.basics import clock
from instances.basics.vectors import Integers, RationalVector, integers
from instances.costs.oracles.answer import Best
from instances.costs.oracles.whole_loads import least_over_loads
from instances.costs.weighted import Weighted

Option: TypeAlias = tuple[int, int, int]
"""(load in steps, gain in units of 1/denominator, item). Item −1 is "none of this group"."""
_Groups: TypeAlias = Sequence[Sequence[Option]]

_NOTHING: Option = (0, 0, -1)
_SMALL_GRID = 2**20
_STATES = 2**14
_STATES_WITH_GOAL = 2**20
_TOTAL_STATES = 2**25


def best_by_load(
    term: Weighted, groups: _Groups, denominator: int, sign: int, goal: Fraction | None = None
) -> Best:
    """Exact, unless awkward weights leave too many loads in play; the floor holds always."""
    hulls = [_hull(group) for group in groups]
    # A step moves one group to its next option along the hull: (load, gain, group, item).
    steps = [
        (b[0] - a[0], b[1] - a[1], group, b[2])
        for group, hull in enumerate(hulls)
        for a, b in pairwise(hull)
    ]
    # Distinct ratios differ by at least 1/spread, so these integers order them exactly.
    spread = max((step[0] for step in steps), default=1) ** 2
    steps.sort(key=lambda step: -step[1] * spread // step[0])
    loads = list(accumulate((step[0] for step in steps), initial=0))
    gains = list(accumulate((step[1] for step in steps), initial=sum(h[0][1] for h in hulls)))
    spent = RationalVector(-np.array(gains, dtype=object), denominator)
    slacks = term.exact(integers(loads, loads[-1])).times(sign).plus(spent)
    vertex = int(slacks.numerators.argmin())
    chosen = [hull[0][2] for hull in hulls]
    for _, _, group, item in steps[:vertex]:
        chosen[group] = item
    best = Best.proved((item for item in chosen if item >= 0), slacks.at(vertex), "prefix")
    concave = term.curve.concave if sign > 0 else term.curve.convex
    if concave or len({load for own in groups for load, _, _ in own if load}) <= 1:
        return best
    load = min(loads[vertex], loads[-1] - 1)
    rate = Fraction(round(sign * (term.at(load + 1) - term.at(load)) * denominator * 16), 16)
    if vertex > 0:
        rate = min(rate, Fraction(steps[vertex - 1][1], steps[vertex - 1][0]))
    if vertex < len(steps):
        rate = max(rate, Fraction(steps[vertex][1], steps[vertex][0]))
    return _Recursion(term, groups, denominator, sign, rate, loads[-1]).improve(best, goal)


def _hull(group: Sequence[Option]) -> list[Option]:
    """The upper hull of a group's options, from load 0 up."""
    if len(group) == 1 and group[0][0]:
        return [_NOTHING, group[0]]
    hull: list[Option] = []
    for option in sorted((_NOTHING, *group), key=lambda o: (o[0], -o[1])):
        if hull and hull[-1][0] == option[0]:
            continue
        while len(hull) > 1:
            (x0, y0, _), (x1, y1, _) = hull[-2:]
            if (y1 - y0) * (option[0] - x1) > (option[1] - y1) * (x1 - x0):
                break
            hull.pop()
        hull.append(option)
    return hull


class _Recursion:
    """For each load, the least loss with which it can be reached."""

    def __init__(
        self, term: Weighted, groups: _Groups, denominator: int, sign: int, rate: Fraction, top: int
    ) -> None:
        self.term, self.sign, self.top = term, sign, top
        self.rate = rate / denominator
        self.denominator = denominator * rate.denominator
        self.start = 0
        self.defaults: list[int] = []
        self.moves: list[list[tuple[int, int, int]]] = []  # (loss, change of load, item)
        total, (per_load, per_gain) = 0, rate.as_integer_ratio()
        for group in groups:
            costs = [(per_load * load - per_gain * gain, load, item) for load, gain, item in group]
            (least, load, item), *others = sorted([_NOTHING, *costs])
            total += least
            self.start += load
            self.defaults.append(item)
            self.moves.append([(cost - least, w - load, other) for cost, w, other in others])
        self.constant = Fraction(total, self.denominator)
        self.floor = least_over_loads(term, sign, self.rate, 0, top)[0] + self.constant

    def improve(self, best: Best, goal: Fraction | None) -> Best:
        method = "knapsack" if self.top <= _SMALL_GRID else "branch and bound"
        items, slack = best.items, best.slack
        room = self._room(slack)
        loads, losses = integers([self.start], self.top), integers([0], 2 * room)
        trail: list[tuple[int, Integers, Integers]] = []
        visited = 0
        order = iter(sorted(range(len(self.moves)), key=lambda g: self.moves[g][0][0]))
        fresh = np.zeros(1, dtype=np.intp)
        while True:
            if fresh.size:
                slacks = self._slacks(loads[fresh], losses[fresh])
                at = int(slacks.numerators.argmin())
                if slacks.at(at) < slack:
                    items, slack = self._items(trail, int(fresh[at])), slacks.at(at)
                    room = self._room(slack)
            group = next(order, None)
            if group is None or self.moves[group][0][0] >= room:
                return Best.proved(items, slack, method)
            visited += len(loads)
            undecided = goal is not None and self.floor < goal <= slack
            most = _STATES_WITH_GOAL if undecided else _STATES
            if visited > _TOTAL_STATES or (self.top > _SMALL_GRID and len(loads) > most):
                return Best(items, slack, self.floor, frozenset(["relaxation"]))
            clock.tick()
            loads, losses, parents, taken = self._extend(loads, losses, group, room)
            trail.append((group, parents, taken))
            fresh = np.flatnonzero(taken >= 0)

    def _room(self, slack: Fraction) -> int:
        """A configuration with less slack than this one has a loss below the result."""
        return math.ceil((slack - self.floor) * self.denominator)

    def _slacks(self, loads: Integers, losses: Integers) -> RationalVector:
        linear = RationalVector(loads).times(-self.rate)
        lost = RationalVector(losses, self.denominator).plus(RationalVector.of([self.constant]))
        return self.term.exact(loads).times(self.sign).plus(linear).plus(lost)

    def _extend(
        self, loads: Integers, losses: Integers, group: int, room: int
    ) -> tuple[Integers, Integers, Integers, Integers]:
        """Let one more group leave its default, keeping the least loss for each load."""
        parts = []
        for move, (loss, change, _) in enumerate([(0, 0, -1), *self.moves[group]], -1):
            if loss < room:
                kept = np.flatnonzero(losses < room - loss)
                moves = np.full(len(kept), move, dtype=np.int32)
                parts.append((loads[kept] + change, losses[kept] + loss, kept, moves))
        loads, losses, parents, taken = map(np.concatenate, zip(*parts, strict=True))
        order = np.argsort(loads, kind="stable")
        loads, losses = loads[order], losses[order]
        new = np.concatenate(([True], loads[1:] != loads[:-1]))
        starts = np.flatnonzero(new)
        winners = np.flatnonzero(losses == np.minimum.reduceat(losses, starts)[new.cumsum() - 1])
        first = winners[np.searchsorted(winners, starts)]
        source = order[first]
        return loads[first], losses[first], parents[source].astype(np.int32), taken[source]

    def _items(self, trail: list[tuple[int, Integers, Integers]], state: int) -> tuple[int, ...]:
        chosen = list(self.defaults)
        for group, parents, taken in reversed(trail):
            if taken[state] >= 0:
                chosen[group] = self.moves[group][taken[state]][2]
            state = parents[state]
        return tuple(item for item in chosen if item >= 0)
