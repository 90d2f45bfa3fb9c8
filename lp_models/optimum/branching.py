"""Prove a solution optimal, or find a better one, by branch and bound.

HiGHS only suggests multipliers and where to split. A box is dropped, or made smaller, by
``IntegerProgram.narrow`` alone, and the steps are kept so that a certificate can repeat them.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import Any

import numpy as np

from instances.basics import clock
from instances.basics.errors import TooLargeError, UnfinishedError
from instances.basics.numbers import show
from instances.basics.vectors import Floats
from instances.costs.oracles.whole_loads import first_load, least_over_loads
from instances.problems.integer_program import Branch, IntegerProgram, Multipliers, Narrowed
from lp_models.optimum.candidate import Candidate, better
from lp_models.optimum.exact_node import solve_exactly
from lp_models.optimum.node_lp import NodeLP, Relaxed
from lp_models.optimum.tree import Tree
from lp_models.solving.highs import SolverError
from lp_models.solving.scaling import scaled

_COST_ALONE = Multipliers(1, {})
_MOST_ROUNDS = 40
_WHOLE = 1e-7
_TIE = 1e-4
_TRIAL_SECONDS = 4.0


@dataclass(frozen=True)
class Searched:
    """No solution is better than ``bound``, which is the value of ``best`` if that is optimal."""

    best: Candidate
    bound: Fraction | None
    branches: list[Branch] | None = None
    reason: str | None = None
    """Why the search did not finish."""


def branch_and_bound(
    program: IntegerProgram,
    decode: Callable[[Any], Candidate | None],
    best: Candidate,
    for_certificate: bool = False,
) -> Searched:
    """``decode`` gives the solution near a point (floats or Fractions), checked exactly."""
    search = _Search(program, decode, best)
    try:
        search.run(for_certificate)
    except UnfinishedError as error:
        return Searched(search.best, search.bound(), reason=str(error))
    branches = list(search.tree.branches()) if search.tree.is_recorded else None
    return Searched(search.best, program.proved(search.best.value), branches)


class _Search:
    def __init__(
        self, program: IntegerProgram, decode: Callable[[Any], Candidate | None], best: Candidate
    ) -> None:
        self.program, self.decode, self.best = program, decode, best
        self.goal, self.tree = program.goal(best.value), Tree(program.box)
        self.whole = np.array(program.whole, dtype=bool)
        self.rises, self.times = np.zeros((2, 2, len(self.whole) + 1))
        """The LP's rises for a unit's move, and how many: by side and variable, then for all."""
        self.lp: NodeLP | None = None
        self.lp_goal, self.lp_size = self.goal, Fraction(0)
        sizes = sorted(abs(Fraction(cost)) for cost in program.costs if cost)
        pairs = zip(program.limits, program.whole, strict=True)
        self.is_general = not program.curves and any(
            not whole or lower < 0 or upper == math.inf for (lower, upper), whole in pairs
        )
        """Linear, with a variable that halving might never fix."""
        may_cancel = self.is_general or min(program.costs, default=0) < 0 < max(program.costs)
        self.typical_cost = Fraction(sizes[len(sizes) // 2] if sizes and may_cancel else 0)

    def bound(self) -> Fraction | None:
        if (bound := self.tree.bound()) is None:
            return None
        value, sign = self.program.value_at(bound), self.program.sign
        return sign * min(sign * value, sign * self.program.proved(self.best.value))

    def run(self, for_certificate: bool) -> None:
        tree, first = self.tree, None
        self._drop_the_dearest()
        self._propagate()
        self.outermost = tree.node.box
        started, trial = time.monotonic(), max(_TRIAL_SECONDS, clock.remaining() / 5)
        for nodes in count(1):
            clock.tick()
            solved = None if tree.node.box is None else self._relax()
            if tree.node.box is not None and not (solved and self._branch(solved)):
                self._last_resort(solved)
            first = tree.node.bound if first is None else first
            if tree.node.box is None and not tree.advance():
                return
            if for_certificate and not tree.is_recorded:
                raise TooLargeError("the proof has too many branches")
            if not nodes % 64:
                clock.progress(f"proving the optimum {show(self.best.value, 6)}: {nodes:,} nodes")
                if time.monotonic() - started > trial:
                    self._stop_if_hopeless(first, tree.bound())
                    trial = math.inf

    def _stop_if_hopeless(self, first: Fraction | None, bound: Fraction | None) -> None:
        """Stop if a fifth of the time has not closed half of the gap: later nodes do far less."""
        if first is not None and bound is not None and 2 * bound < first + self.goal.most:
            raise UnfinishedError("the exact search was far from done after a fifth of its time")

    def _narrow(self, multipliers: Multipliers) -> Narrowed:
        assert self.tree.node.box is not None
        found = self.program.narrow(self.tree.node.box, multipliers, self.goal)
        self.tree.keep(multipliers, found)
        return found

    def _drop_the_dearest(self) -> None:
        """Drop what is too dear by its cost alone, which would spoil the scale of the LP."""
        box, bound, _ = self._narrow(_COST_ALONE)
        if box is None or bound is None:
            return
        for variable in self.program.curves:
            low, high = box.lower[variable], box.upper[variable]
            if low < (first := self._first_too_dear(variable, low, high, bound)) <= high:
                self.tree.split(variable, first - 1, 1)
                closed = self._narrow(_COST_ALONE).box is None
                assert closed
                self.tree.advance(nearest=True)

    def _first_too_dear(self, variable: int, low: int, high: int, bound: Fraction) -> int:
        """The load from which on a curve is too dear; past ``high`` if it never gets far out."""
        curve, sign = self.program.curves[variable], self.program.sign
        rate = Fraction(-self.program.costs[variable])

        def least_from(load: int) -> Fraction:
            return least_over_loads(curve, sign, rate, load, high)[0]

        rest = bound - least_from(low)
        if sign * curve.at(high) + rest <= 4 * abs(self.goal.value):
            return high + 1
        return first_load(lambda load: self.goal.excludes(rest + least_from(load)), low, high + 1)

    def _propagate(self) -> bool:
        """Narrow the box by each row on its own. True if any did something."""
        node, whole = self.tree.node, self.program.whole
        before = node.box
        for index, row in enumerate(self.program.rows):
            for y, side in ((1, row.least), (-1, row.most)):
                if node.box is None or side is None:
                    continue
                clock.tick()
                (lower, upper), room, widest = node.box, -y * side, 0
                for j, a in row.entries.items():
                    end, other = (upper[j], lower[j]) if y * a > 0 else (lower[j], upper[j])
                    if isinstance(end, float):  # infinite, so the row can always be met
                        break
                    room += y * a * end
                    if whole[j]:
                        span = math.inf if isinstance(other, float) else y * a * (end - other)
                        widest = max(widest, span)  # type: ignore[assignment]
                else:
                    if room < widest:
                        self._narrow(Multipliers(0, {index: y}))
        return node.box is not before

    def _solver(self) -> NodeLP:
        """The LP, made anew when a far better solution has left it out of scale."""
        if self.lp is None or self.lp_goal is not self.goal:
            size, self.lp_goal = self._size(), self.goal
            if self.lp is None or not self.lp_size / 64 <= size <= self.lp_size * 64:
                assert self.outermost is not None
                scale = size or abs(self.tree.node.bound or Fraction(1))
                self.lp, self.lp_size = NodeLP(self.program, self.outermost, scale), size
            self.level = self.lp.level(self.goal.most)
            # Only exact duals can show a tie, but a tie with the next value closes nothing.
            self.tie = _TIE if self.lp.level(self.goal.value) - self.level < 4 * _TIE else -_TIE
        return self.lp

    def _size(self) -> Fraction:
        """The scale of the LP's costs. A constant has none, and terms of both signs may cancel."""
        program = self.program
        if program.curves or program.outer is not None:
            return abs(self.goal.value)
        size = abs(self.goal.value - program.constant)
        return max(size, self.typical_cost)

    def _relax(self) -> Relaxed | None:
        """Solve the node's LP and narrow by its duals, adding what its curves lack."""
        node = self.tree.node
        assert node.box is not None
        try:
            lp = self._solver()
            lp.enter(node.box)
            for _ in range(_MOST_ROUNDS):
                solved = lp.solve()
                if not isinstance(solved, Relaxed):
                    if solved is not None:
                        self._narrow(solved)
                    return None
                self._learn(solved)
                left, bound, loads = self._narrow(solved.multipliers)
                room = self.level - solved.level
                if left is None:
                    break
                vague = loads and (bound is None or 8 * (solved.level - lp.level(bound)) > room)
                if vague and lp.offer(loads.items()):
                    continue
                if bound is not None and room > self.tie:
                    break
                exact = lp.exact_multipliers()
                if not exact or not lp.offer(self._narrow(exact).loads.items()) or not node.box:
                    break
        except SolverError:
            self.lp = None
            return None
        return solved if isinstance(solved, Relaxed) else None

    def _learn(self, solved: Relaxed) -> None:
        if origin := self.tree.node.origin:
            self.tree.node.origin, (variable, side, moved, before) = None, origin
            for j in (variable, -1):
                self.rises[side, j] += max(0.0, solved.level - before) / max(moved, _WHOLE)
                self.times[side, j] += 1

    def _offer(self, x: Floats) -> bool:
        """Take the solution near x if it is better."""
        before, self.best = self.best, better(self.program.sign, self.best, self.decode(x))
        if self.best is not before:
            self.goal = self.program.goal(self.best.value)
        return self.best is not before

    def _branch(self, solved: Relaxed) -> bool:
        """Split where the LP's solution is not one of the program. False if it nearly is."""
        lp, box, x = self.lp, self.tree.node.box, solved.x
        assert lp is not None and box is not None
        free, parts = self.whole & (box.lower != box.upper), x[lp.plain] % 1
        fractional = (np.abs(parts - 0.5) < 0.5 - _WHOLE) & free[lp.plain]
        if (integral := not fractional.any()) and self._offer(x):
            return True
        if self.is_general and solved.level > self.level + _TIE:
            return False  # the node should have closed, and splitting it might never end
        worst, chosen = _TIE if integral else (self.level - solved.level) / 8, None
        for variable, load, cost in lp.mixtures(solved.answer):
            if free[variable] and len(lp.points[variable]) > 1:
                most = max(box.lower[variable], min(math.floor(load), box.upper[variable] - 1))
                below, above = lp.cost(variable, most), lp.cost(variable, most + 1)
                short = scaled(below + (load - most) * (above - below) - cost, lp.unit)
                if short > max(0, worst):
                    worst, chosen = short, (variable, most)
        if chosen is not None:
            self.tree.split(*chosen, 0)
        elif not integral:
            variables, parts = lp.plain[fractional], parts[fractional]
            pressure = lp.pressure(solved.answer, fractional)[fractional]
            pick = (self._promise(variables, parts) * (pressure + 1e-3) ** 2).argmax()
            j = int(variables[pick])
            most = max(box.lower[j], min(math.floor(x[j]), box.upper[j] - 1))
            for side, part in enumerate(self.tree.split(j, most, int(parts[pick] > 0.5))):
                part.origin = j, side, abs(x[j] - most - side), solved.level
        return chosen is not None or not integral

    def _promise(self, variables: np.ndarray, parts: Floats) -> Floats:
        """The product of the rises to expect in the two parts, from earlier splits."""
        means = np.maximum(self.rises / np.maximum(self.times, 1), 1e-6)
        down, up = np.where(self.times, means, means[:, -1:]).take(variables, axis=1)
        return np.asarray(parts * (1 - parts) * down * up)

    def _settle_exactly(self) -> None:
        """Close the node or split it, by its exact LP. This holds whatever its bounds are."""
        box = self.tree.node.box
        assert box is not None
        multipliers, x = solve_exactly(self.program, box)
        if multipliers is not None and self._narrow(multipliers).box is not box:
            return
        parts = {j: x[j] % 1 for j in np.flatnonzero(self.whole).tolist() if x[j] % 1}
        if parts:
            j = min(parts, key=lambda j: abs(2 * parts[j] - 1))
            self.tree.split(j, math.floor(x[j]), int(2 * parts[j] > 1))
        elif not self._offer(np.array(x, dtype=object)):
            raise SolverError("the exact search found a point that is no solution of the instance")

    def _last_resort(self, solved: Relaxed | None) -> None:
        """Where floats cannot tell, rely on the exact LP, or on the rows and on any split."""
        if self.is_general:
            self._settle_exactly()
            return
        box = self.tree.node.box
        if self._propagate() or self._narrow(_COST_ALONE).box is not box:
            return
        assert box is not None
        # Halving a range that has just one end would go on for ever.
        no_lower, no_upper = box.lower == -math.inf, box.upper == math.inf
        variables = np.flatnonzero(self.whole & (no_lower == no_upper) & (box.lower != box.upper))
        if not len(variables):
            if no_lower.any() or not self._offer(np.array([scaled(end) for end in box.lower])):
                raise SolverError("floating point could not settle a branch of the exact search")
            return
        # Fixing what the solution uses soon shows which row it really misses.
        used = (j for j in variables if solved is not None and solved.x[j] > box.lower[j] + 0.5)
        j = int(next(used, variables[0]))
        self.tree.split(j, 0 if no_lower[j] else (box.lower[j] + box.upper[j]) // 2, 1)
