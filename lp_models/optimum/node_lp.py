"""The LP relaxation of an integer program within a box. All that it gives are proposals.

A curve is a mixture of some of its points, which always include the two ends of its range.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

import numpy as np

from instances.basics import clock
from instances.basics.vectors import Floats, RationalVector
from instances.problems.integer_program import Box, Exact, IntegerProgram, Multipliers
from lp_models.solving.equations import solve_equations
from lp_models.solving.highs import Answer, Infeasible, Place, SolverError
from lp_models.solving.linear_program import Relation
from lp_models.solving.scaling import Entries, ScaledLP, scaled, unit_near

_WHOLE_RANGE = 64
_MAGNIFY = 2**10
_BITS = 48


class Relaxed(NamedTuple):
    """A solution of the LP. ``x`` has each variable that is not a curve's load."""

    level: float
    x: Floats
    multipliers: Multipliers
    answer: Answer


class NodeLP:
    """Built for the box ``root``, whose fixed variables it leaves out. ``size`` is a cost's."""

    def __init__(self, program: IntegerProgram, root: Box, size: Fraction) -> None:
        self.program, self.unit = program, unit_near(size or 1) / _MAGNIFY
        movable = np.flatnonzero(root.lower != root.upper).tolist()
        self.plain = np.array([j for j in movable if j not in program.curves], dtype=np.intp)
        self.points: dict[int, dict[int, int]] = {j: {} for j in movable if j in program.curves}
        """For each curve, the column of each of its loads."""
        fixed = np.flatnonzero(root.lower == root.upper).tolist()
        self._constant = program.constant + sum(self.cost(j, root.lower[j]) for j in fixed)
        self._base = _floats(root.lower)
        self._scaled, self._box = ScaledLP(), root
        self._rows: list[tuple[int, Fraction]] = []
        """For each row of the LP, its row in the program and what that was divided by."""
        self._entries: dict[int, dict[int, int]] = {j: {} for j in movable}
        self._columns: list[tuple[Exact, Mapping[int, Exact]]] = []
        self._build(root)

    def cost(self, variable: int, value: Exact) -> Exact:
        curve, cost = self.program.curves.get(variable), self.program.costs[variable] * value
        return cost if curve is None else cost + self.program.sign * curve.at(int(value))

    def level(self, cost: Fraction) -> float:
        """A cost of the program, as the LP's objective would show it."""
        return scaled(cost - self._constant, self.unit)

    def _build(self, root: Box) -> None:
        relations: list[Relation] = []
        rhs = []
        for index, row in enumerate(self.program.rows):
            clock.tick()
            pairs = row.entries.items()
            live = [(j, a) for j, a in pairs if j in self._entries]
            used = sum(a * root.lower[j] for j, a in pairs if j not in self._entries)
            sides: list[tuple[Relation, int | None]] = [(">=", row.least), ("<=", row.most)]
            for relation, side in [("=", row.least)] if row.least == row.most else sides:
                if live and side is not None:
                    size = unit_near(max(abs(a) for _, a in live))
                    for j, a in live:
                        self._entries[j][len(relations)] = a
                    self._rows.append((index, size))
                    relations.append(relation)  # type: ignore[arg-type]
                    rhs.append(scaled(side - used, size))
        self._mixtures = {j: len(relations) + k for k, j in enumerate(self.points)}
        relations += ["="] * len(self.points)
        self._scaled.extend(relations, rhs + [1.0] * len(self.points), [], [], [], Entries.of([]))
        own = [(self.program.costs[j], self._entries[j]) for j in self.plain.tolist()]
        self._plain_entries = self._add(
            own, _floats(root.lower[self.plain]), _floats(root.upper[self.plain])
        )
        self._rhs, self._equal = np.array(rhs), np.array(relations[: len(rhs)], dtype=str) == "="
        for j in self.points:
            low, high = root.lower[j], root.upper[j]
            steps = min(high - low, _WHOLE_RANGE)
            self.offer((j, low + (high - low) * k // steps) for k in range(steps + 1))

    def _add(
        self, columns: Sequence[tuple[Exact, Mapping[int, Exact]]], lower: Floats, upper: Floats
    ) -> Entries:
        cells = [
            (i, column, scaled(a, self._rows[i][1] if i < len(self._rows) else 1))
            for column, (_, entries) in enumerate(columns, len(self._columns))
            for i, a in entries.items()
        ]
        self._columns += columns
        costs = [scaled(cost, self.unit) for cost, _ in columns]
        self._scaled.extend([], [], costs, lower, upper, added := Entries.of(cells))
        return added

    def offer(self, loads: Iterable[tuple[int, int]]) -> bool:
        """Add these (curve, load) points, which lie in the current box. True if any was new."""
        new: list[tuple[Exact, Mapping[int, Exact]]] = []
        for j, load in loads:
            if j in self.points and load not in self.points[j]:
                self.points[j][load] = len(self._columns) + len(new)
                entries = {i: a * load for i, a in self._entries[j].items()}
                new.append((self.cost(j, load), entries | {self._mixtures[j]: 1}))
        if new:
            self._add(new, np.zeros(len(new)), np.full(len(new), math.inf))
        return bool(new)

    def enter(self, box: Box) -> None:
        """Move to another box within the root."""
        moved = (box.lower != self._box.lower) | (box.upper != self._box.upper)
        self._box, solver = box, self._scaled.solver
        if len(which := moved[self.plain].nonzero()[0]):
            solver.set_bounds(which, *(_floats(ends[self.plain[which]]) for ends in box))
        for j, points in self.points.items():
            if moved[j]:
                low, high = box.lower[j], box.upper[j]
                upper = np.array([math.inf if low <= load <= high else 0 for load in points])
                solver.set_bounds(np.array(list(points.values())), np.zeros(len(upper)), upper)
                self.offer([(j, low), (j, high)])

    def solve(self) -> Relaxed | Multipliers | None:
        """An optimal solution; or multipliers that should show the box to be empty; or neither."""
        found = self._scaled.solver.solve_again()
        if isinstance(found, Infeasible):
            peak = np.abs(found.ray).max(initial=0)
            return self._rounded(found.ray / peak, False) if peak else None
        if found is None:
            return None
        x = self._base.copy()
        x[self.plain] = found.x[: len(self.plain)]
        return Relaxed(found.objective, x, self._rounded(found.duals, True), found)

    def pressure(self, answer: Answer, fractional: np.ndarray) -> Floats:
        """For each plain column, its tight rows: the fewer fractions in one, the more it counts."""
        (rows, columns, values), count = self._plain_entries, len(self._rhs)
        slack = np.bincount(rows, values * answer.x[columns], count) - self._rhs
        tight = self._equal | (np.abs(slack) < 1e-6)
        shares = tight / np.maximum(1, np.bincount(rows, fractional[columns], count)) ** 4
        return np.asarray(np.bincount(columns, shares[rows], len(fractional)))

    def mixtures(self, answer: Answer) -> Iterator[tuple[int, Fraction, Fraction]]:
        """For each curve: its variable, and the mean load and the mean cost of its mixture."""
        for j, points in self.points.items():
            shares = {at: Fraction(answer.x[c]) for at, c in points.items() if answer.x[c] > 1e-9}
            if total := sum(shares.values()):
                cost = sum(share * self._columns[points[at]][0] for at, share in shares.items())
                yield j, sum(share * at for at, share in shares.items()) / total, cost / total

    @cached_property
    def _grid(self) -> tuple[int, list[int]]:
        """The cost's weight, and what a step of each row's dual is worth, as whole numbers."""
        units = zip(self._rows, self._scaled.row_units, strict=False)
        steps = (1 / (size * Fraction(unit)) for (_, size), unit in units)
        weight, *rows = (
            RationalVector.of([2**_BITS / self.unit, *steps]).reduced().numerators.tolist()
        )
        return weight, rows

    def _rounded(self, duals: Floats, weighted: bool) -> Multipliers:
        weight, steps = self._grid
        rows: dict[int, int] = {}
        for i, y in enumerate(duals[: len(steps)].tolist()):
            if y and (whole := round(y * 2.0**_BITS)):
                index = self._rows[i][0]
                rows[index] = rows.get(index, 0) + whole * steps[i]
        return Multipliers(weight if weighted else 0, rows)

    def exact_multipliers(self) -> Multipliers | None:
        """The duals of the last basis in exact arithmetic, which can prove an exact tie."""
        try:
            columns, rows = self._scaled.solver.basis()
            basic = [
                own for own, at in zip(self._columns, columns, strict=True) if at is Place.BASIC
            ]
            tight = [
                {i: a for i, a in own.items() if rows[i] is not Place.BASIC} for _, own in basic
            ]
            duals = solve_equations(tight, [cost for cost, _ in basic])
        except SolverError:
            return None
        merged: dict[int, Fraction] = {}
        for i, (index, _) in enumerate(self._rows):
            if duals.get(i):
                merged[index] = merged.get(index, 0) + duals[i]
        whole = RationalVector.of(merged.values())
        tops = whole.numerators.tolist()
        return Multipliers(whole.denominator, dict(zip(merged, tops, strict=True)))


def _floats(ends: np.ndarray) -> Floats:
    return np.array([end if isinstance(end, float) else scaled(end) for end in ends.tolist()])
