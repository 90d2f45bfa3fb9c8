"""Prove a solution optimal, or find a better one, by branch and bound.

HiGHS only suggests multipliers and where to split. A box is dropped, or made smaller, by
``IntegerProgram.narrow`` alone, and the steps are kept so that a certificate can repeat them.
"""

import heapq
import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count

import numpy as np

from instances.basics import clock
from instances.basics.errors import TooLargeError, UnfinishedError
from instances.basics.numbers import show
from instances.basics.vectors import Floats
from instances.costs.oracles.whole_loads import least_over_loads
from instances.problems.integer_program import Box, Branch, IntegerProgram, Multipliers, Narrowed
from lp_models.optimum.candidate import Candidate, better
from lp_models.optimum.node_lp import NodeLP, Relaxed
from lp_models.solving.highs import SolverError
from lp_models.solving.scaling import scaled

MOST_MULTIPLIERS = 300_000
"""A proof with more is not kept for a certificate."""

_COST_ALONE = Multipliers(1, {})
_MOST_ROUNDS = 40
_MOST_WAITING = 2 * 10**7
_WHOLE = 1e-7
_TIE = Fraction(1, 10**4)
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
    decode: Callable[[Floats], Candidate | None],
    best: Candidate,
    for_certificate: bool = False,
) -> Searched:
    """``decode`` gives the solution near a point, checked exactly, if there is one."""
    search = _Search(program, decode, best)
    try:
        search.run(for_certificate)
    except UnfinishedError as error:
        return Searched(search.best, search.bound(), reason=str(error))
    branches = list(search.root.flattened()) if search.kept <= MOST_MULTIPLIERS else None
    return Searched(search.best, program.proved(search.best.value), branches)


@dataclass
class _Record:
    steps: list[Multipliers] = field(default_factory=list)
    split: tuple[int, int] | None = None
    parts: tuple["_Record", ...] = ()

    def flattened(self) -> Iterator[Branch]:
        waiting = [self]
        while waiting:
            record = waiting.pop()
            yield Branch(record.steps, record.split)
            waiting += reversed(record.parts)


@dataclass
class _Node:
    box: Box | None
    record: _Record
    bound: Fraction | None = None
    origin: tuple[tuple[int, int], float, Fraction] | None = None
    """The (variable, side) that made it, how far that moved the variable, and the LP before."""


class _Search:
    """Dives until a box is closed, and then takes up the open box of least bound."""

    def __init__(
        self, program: IntegerProgram, decode: Callable[[Floats], Candidate | None], best: Candidate
    ) -> None:
        self.program, self.decode, self.best = program, decode, best
        self.goal, self.root, self.kept = program.goal(best.value), _Record(), 0
        self.node = _Node(program.box, self.root)
        self.waiting: list[tuple[float, int, _Node]] = []
        self.order = count()
        self.whole = np.array(program.whole, dtype=bool)
        self.rises: dict[tuple[int, int], list[float]] = defaultdict(lambda: [0.0, 0])
        """How much the LP rose for a unit's move of each (variable, side): sum and count."""
        self.lp: NodeLP | None = None
        self.lp_goal = self.goal

    def bound(self) -> Fraction | None:
        bounds = [node.bound for node in (self.node, *(own for *_, own in self.waiting))]
        known = [bound for bound in bounds if bound is not None]
        if len(known) < len(bounds):
            return None
        value, sign = self.program.value_at(min(known)), self.program.sign
        return sign * min(sign * value, sign * self.best.value)

    def run(self, for_certificate: bool) -> None:
        self._cut_off_walls()
        self._propagate()
        self.outermost = self.node.box
        started, trial = time.monotonic(), max(_TRIAL_SECONDS, clock.remaining() / 5)
        first = None
        for nodes in count(1):
            clock.tick()
            self._visit()
            first = self.node.bound if first is None else first
            if self.node.box is None:
                if not self.waiting:
                    return
                self.node = heapq.heappop(self.waiting)[-1]
            if for_certificate and self.kept > MOST_MULTIPLIERS:
                raise TooLargeError("the proof has too many branches")
            if not nodes % 64:
                clock.progress(f"proving the optimum {show(self.best.value, 6)}: {nodes:,} nodes")
                if time.monotonic() - started > trial:
                    self._stop_if_hopeless(first)
                    trial = math.inf

    def _stop_if_hopeless(self, first: Fraction | None) -> None:
        """Stop if a fifth of the time has not closed half of the gap: later nodes do far less."""
        bounds = [node.bound for *_, node in self.waiting if node.bound is not None]
        if (
            first is not None
            and bounds
            and 2 * min(bounds) < first + self.goal.value - self.goal.step
        ):
            raise UnfinishedError("the exact search was far from done after a fifth of its time")

    def _narrow(self, multipliers: Multipliers) -> Narrowed:
        """Apply a step to the current node, and keep it if it did anything."""
        node = self.node
        assert node.box is not None
        found = self.program.narrow(node.box, multipliers, self.goal)
        if found.bound is not None and (node.bound is None or found.bound > node.bound):
            node.bound = found.bound
        if found.box is not node.box:
            node.box, self.kept = found.box, self.kept + 1 + len(multipliers.rows)
            if self.kept <= MOST_MULTIPLIERS:
                node.record.steps.append(multipliers)
        return found

    def _split(
        self, variable: int, most: int, first: int = 0, solved: Relaxed | None = None
    ) -> None:
        """Go on in the part ``first``, 0 for the lower, and leave the other waiting."""
        node, parts = self.node, []
        assert node.box is not None
        for side, box in enumerate(node.box.split(variable, most)):
            parts.append(_Node(box, _Record(), node.bound))
            if solved is not None:
                moved = abs(solved.x[variable] - most - side)
                parts[-1].origin = (variable, side), moved, solved.value
        self.kept += 1
        if self.kept <= MOST_MULTIPLIERS:
            node.record.split, node.record.parts = (variable, most), tuple(p.record for p in parts)
        crowded = len(self.waiting) * len(self.whole) > _MOST_WAITING
        rank = -math.inf if crowded or node.bound is None else scaled(node.bound)
        heapq.heappush(self.waiting, (rank, -next(self.order), parts[1 - first]))
        self.node = parts[first]

    def _cut_off_walls(self) -> None:
        """Drop what is too dear by its cost alone, which would spoil the scale of the LP."""
        self._narrow(_COST_ALONE)
        box, bound = self.node.box, self.node.bound
        if box is None or bound is None:
            return
        for variable, curve in self.program.curves.items():
            low, high, sign = box.lower[variable], box.upper[variable], self.program.sign
            top, rest = high, bound - least_over_loads(curve, sign, Fraction(0), low, high)[0]
            if sign * curve.at(top) + rest <= 4 * abs(self.goal.value):
                continue
            high += 1
            while low < high:  # the first load from which on every one is too dear
                middle = (low + high) // 2
                dear = self.goal.excludes(
                    rest + least_over_loads(curve, sign, Fraction(0), middle, top)[0]
                )
                low, high = (low, middle) if dear else (middle + 1, high)
            if box.lower[variable] < low <= top:
                self._split(variable, low - 1)
                below, self.node = self.node, heapq.heappop(self.waiting)[-1]
                self._narrow(_COST_ALONE)
                assert self.node.box is None
                self.node = below

    def _propagate(self) -> bool:
        """Narrow the box by each row on its own. True if any did something."""
        before = self.node.box
        for index, row in enumerate(self.program.rows):
            for y, side in ((1, row.least), (-1, row.most)):
                if (box := self.node.box) is None or side is None:
                    continue
                clock.tick()
                lower, upper = box.lower[row.variables], box.upper[row.variables]
                if -math.inf in lower or math.inf in upper:
                    continue
                ends = y * row.entries * lower, y * row.entries * upper
                room = np.maximum(*ends).sum() - y * side
                if room < (abs(ends[1] - ends[0]) * self.whole[row.variables]).max(initial=0):
                    self._narrow(Multipliers(0, {index: y}))
        return self.node.box is not before

    def _visit(self) -> None:
        """Close the current node, make it smaller, or split it."""
        node = self.node
        solved = None if node.box is None else self._relax()
        if node.box is None:
            return
        free = self.whole & (node.box.lower != node.box.upper)
        if solved is None or not self._branch(solved, free):
            self._last_resort(solved)

    def _solver(self) -> NodeLP:
        """The LP, made anew when a far better solution has left it out of scale."""
        size, old = abs(self.goal.value), abs(self.lp_goal.value)
        if self.lp is None or not old / 64 <= size <= old * 64:
            assert self.outermost is not None
            size = size or abs(self.node.bound or Fraction(1))
            self.lp, self.lp_goal = NodeLP(self.program, self.outermost, size), self.goal
        return self.lp

    def _relax(self) -> Relaxed | None:
        """Solve the node's LP and narrow by its duals, adding what its curves lack."""
        node = self.node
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
                self._learn(solved, lp)
                found = self._narrow(solved.multipliers)
                room = self.goal.value - self.goal.step - solved.value
                if node.box is None:
                    break
                vague = found.bound is None or 8 * (solved.value - found.bound) > room
                if vague and lp.offer(found.loads.items()):
                    continue
                # Only exact duals can show a tie, but a tie with the next value closes nothing.
                tie = _TIE * lp.unit * (1 if self.goal.step < 4 * _TIE * lp.unit else -1)
                if found.bound is not None and room > tie:
                    break
                exact = lp.exact_multipliers()
                if not exact or not lp.offer(self._narrow(exact).loads.items()) or not node.box:
                    break
        except SolverError:
            self.lp = None
            return None
        return solved if isinstance(solved, Relaxed) else None

    def _learn(self, solved: Relaxed, lp: NodeLP) -> None:
        if origin := self.node.origin:
            self.node.origin, rise = None, max(0.0, scaled(solved.value - origin[2], lp.unit))
            for key in (origin[0], (-1, origin[0][1])):
                self.rises[key][0] += rise / max(origin[1], _WHOLE)
                self.rises[key][1] += 1

    def _offer(self, x: Floats) -> bool:
        """Take the solution near x if it is better."""
        before, self.best = self.best, better(self.program.sign, self.best, self.decode(x))
        if self.best is not before:
            self.goal = self.program.goal(self.best.value)
        return self.best is not before

    def _branch(self, solved: Relaxed, free: np.ndarray) -> bool:
        """Split where the LP's solution is not one of the program. False if it nearly is."""
        lp, box, x = self.lp, self.node.box, solved.x
        assert lp is not None and box is not None
        parts = x[lp.plain] % 1
        fractional = (np.minimum(parts, 1 - parts) > _WHOLE) & free[lp.plain]
        if not fractional.any() and self._offer(x):
            return True
        room = self.goal.value - self.goal.step - solved.value
        worst, chosen = room / 8 if fractional.any() else _TIE * lp.unit, None
        for variable, load, cost in lp.mixtures(solved.answer):
            if free[variable] and len(lp.points[variable]) > 1:
                most = max(box.lower[variable], min(math.floor(load), box.upper[variable] - 1))
                below, above = map(self.program.curves[variable].at, (most, most + 1))
                short = self.program.sign * (below + (load - most) * (above - below)) - cost
                if short > 0 and short > worst:
                    worst, chosen = short, (variable, most)
        if chosen is not None:
            self._split(*chosen)
        elif fractional.any():
            options = zip(lp.plain[fractional].tolist(), parts[fractional].tolist(), strict=True)
            variable, part = max(options, key=self._promise)
            most = max(box.lower[variable], min(math.floor(x[variable]), box.upper[variable] - 1))
            self._split(variable, most, int(part > 0.5), solved)
        return chosen is not None or bool(fractional.any())

    def _promise(self, option: tuple[int, float]) -> float:
        """The product of the rises to expect in the two parts, from earlier splits."""
        variable, part = option
        score = 1.0
        for side, moved in enumerate((part, 1 - part)):
            total, times = self.rises.get((variable, side)) or self.rises.get((-1, side)) or (1, 1)
            score *= moved * max(total / times, 1e-6)
        return score

    def _last_resort(self, solved: Relaxed | None) -> None:
        """Where floats cannot tell, rely on the rows, and then split any variable that is left."""
        box = self.node.box
        if self._propagate() or self._narrow(_COST_ALONE).box is not box:
            return
        assert box is not None
        variables = np.flatnonzero(self.whole & (box.lower != box.upper)).tolist()
        if not variables:
            if not self._offer(np.array([scaled(end) for end in box.lower])):
                raise SolverError("floating point could not settle a branch of the exact search")
            return
        # Fixing what the solution uses soon shows which row it really misses.
        used = (j for j in variables if solved is not None and solved.x[j] > box.lower[j] + 0.5)
        variable = next(used, variables[0])
        self._split(variable, (box.lower[variable] + box.upper[variable]) // 2, 1)
