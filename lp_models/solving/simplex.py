"""Any LP, solved exactly: the simplex method in rationals, from the basis that HiGHS proposes.

Each row has a variable of its own, its left-hand side, so that every limit is a bound. HiGHS's
basis is nearly always optimal already. If it is wrong or singular, that costs pivots and no more.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias

import numpy as np

from instances.basics import clock
from instances.basics.numbers import ZERO, total
from lp_models.solving.equations import solve_equations
from lp_models.solving.highs import Place, Solver, SolverError, Vectors
from lp_models.solving.linear_program import Exact
from lp_models.solving.scaling import scaled

Limits: TypeAlias = tuple[Exact | None, Exact | None]
"""The least and the most; None is no limit."""
_Sparse: TypeAlias = Mapping[int, Exact]

_FAR = 1e15
_TINY = 30
"""With at most this many entries, pivoting from the start is quicker than asking HiGHS."""


class Optimal(NamedTuple):
    """``y[i]`` is ∂value/∂limit of row i."""

    value: Fraction
    x: list[Fraction]
    y: dict[int, Fraction]


class Infeasible(NamedTuple):
    """Farkas's proof: the rows with these multipliers add up to one that the bounds rule out."""

    y: dict[int, Fraction]


class Unbounded(NamedTuple):
    """From the solution ``x``, any multiple of ``ray`` stays feasible and lowers the cost."""

    x: list[Fraction]
    ray: dict[int, Fraction]


@dataclass(frozen=True)
class BoundedLP:
    """Minimise costs·x, with each variable and each row within its limits."""

    costs: Sequence[Exact]
    bounds: Sequence[Limits]
    rows: Sequence[_Sparse]
    sides: Sequence[Limits]

    @cached_property
    def columns(self) -> Sequence[_Sparse]:
        found: list[dict[int, Exact]] = [{} for _ in self.costs]
        for i, row in enumerate(self.rows):
            for j, a in row.items():
                found[j][i] = a
        return found

    def solve(self, solved: Solver | None = None) -> Optimal | Infeasible | Unbounded:
        """The answer, with no tolerance anywhere. ``solved`` has solved this LP in floats."""
        with suppress(SolverError):
            if len(self.costs) * len(self.rows) > _TINY:
                columns, rows = solved.basis() if solved else self.in_floats().propose_basis()
                return _Simplex(self, [*columns, *rows]).run()
        places = [Place.LOWER] * len(self.costs) + [Place.BASIC] * len(self.rows)
        return _Simplex(self, places).run()

    def in_floats(self, whole: Sequence[int] = ()) -> Solver:
        """A likeness for HiGHS to make proposals on.

        Rows and columns are scaled by powers of two, but for the variables that must be ``whole``.
        """
        cells = [(i, j, scaled(a)) for i, row in enumerate(self.rows) for j, a in row.items() if a]
        at_row, at_column = (np.array([cell[k] for cell in cells], dtype=np.intp) for k in (0, 1))
        values = np.array([cell[2] for cell in cells], dtype=float)
        sizes = np.frexp(values)[1].astype(float)
        by_row, by_column = np.zeros(len(self.rows)), np.zeros(len(self.costs))
        for _ in range(3):
            by_row = -_means(at_row, sizes + by_column[at_column], len(by_row))
            by_column = -_means(at_column, sizes + by_row[at_row], len(by_column))
            by_column[list(whole)] = 0
        sides = _floats(self.sides) * np.exp2(by_row)[:, None]
        bounds = _floats(self.bounds) / np.exp2(by_column)[:, None]
        reach = 1.0 if whole else _typical(np.append(sides, bounds))
        costs = np.array([scaled(cost) for cost in self.costs]) * np.exp2(by_column)
        values = np.clip(values * np.exp2(by_row[at_row] + by_column[at_column]), -1e12, 1e12)
        solver, empty = Solver(), Vectors.of([[]] * len(self.rows))
        sides, bounds = _clipped(sides / reach), _clipped(bounds / reach)
        solver.add_rows(sides[:, 0], sides[:, 1], empty)
        columns = Vectors.grouped(at_column, at_row, values, len(self.costs))
        solver.add_columns(_clipped(costs / _typical(costs)), bounds[:, 0], bounds[:, 1], columns)
        return solver


def _means(owners: np.ndarray, sizes: np.ndarray, count: int) -> np.ndarray:
    sums, counts = np.bincount(owners, sizes, count), np.bincount(owners, minlength=count)
    return np.asarray(np.clip(np.rint(sums / np.maximum(counts, 1)), -330, 330))


def _floats(limits: Sequence[Limits]) -> np.ndarray:
    ends = [
        (-math.inf if least is None else scaled(least), math.inf if most is None else scaled(most))
        for least, most in limits
    ]
    return np.array(ends, dtype=float).reshape(-1, 2)


def _typical(values: np.ndarray) -> float:
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    return float(np.exp2(np.median(np.frexp(sizes)[1]) // 1)) if len(sizes) else 1.0


def _clipped(values: np.ndarray) -> np.ndarray:
    return np.where(np.isinf(values), values, np.clip(values, -_FAR, _FAR))


class _Simplex:
    """Variable n + i is the left-hand side of row i. While any basic variable is outside its
    limits the cost is their total excess, and after that it is the LP's.
    """

    def __init__(self, lp: BoundedLP, places: list[Place]) -> None:
        self.lp, self.places, self.n = lp, places, len(lp.costs)
        self.limits = [*lp.bounds, *lp.sides]
        if places.count(Place.BASIC) != len(lp.rows):
            raise SolverError("HiGHS gave a basis of the wrong size")

    def run(self) -> Optimal | Infeasible | Unbounded:
        resting = {k: self._rest(k) for k, at in enumerate(self.places) if at is not Place.BASIC}
        moved = self._following(resting)
        values = [Fraction(moved.get(k, 0)) for k in range(len(self.limits))]
        stalled, own_costs = False, dict(enumerate(self.lp.costs))
        while True:
            clock.tick()
            excess = {k: side for k, value in enumerate(values) if (side := self._side(k, value))}
            costs: _Sparse = excess if excess else own_costs
            y = self._duals(costs)
            if (entering := self._entering(costs, y, values, stalled)) is None:
                x = values[: self.n]
                value = total(cost * own for cost, own in zip(self.lp.costs, x, strict=True))
                return Infeasible(y) if excess else Optimal(value, x, y)
            rates = self._following(dict([entering]))
            blocks = (self._block(k, values[k], rate) for k, rate in rates.items() if rate)
            if (first := min(filter(None, blocks), default=None)) is None:
                ray = {j: Fraction(rate) for j, rate in rates.items() if j < self.n and rate}
                return Unbounded(values[: self.n], ray)
            step, leaving = first
            for k, rate in rates.items():
                values[k] += step * rate
            self.places[entering[0]], self.places[leaving] = Place.BASIC, Place.LOWER
            stalled = not step

    def _rest(self, k: int) -> Exact:
        """Where a variable outside the basis starts: at its bound, or at 0 if it has none."""
        ends = self.limits[k][:: -1 if self.places[k] is Place.UPPER else 1]
        return next((end for end in ends if end is not None), 0)

    def _side(self, k: int, value: Fraction) -> int:
        least, most = self.limits[k]
        return -1 if least is not None and value < least else int(most is not None and value > most)

    def _tight(self) -> list[int]:
        return [i for i, place in enumerate(self.places[self.n :]) if place is not Place.BASIC]

    def _following(self, given: _Sparse) -> dict[int, Exact]:
        """These values outside the basis, with those of the basis that keep every row true."""
        lp, n, tight = self.lp, self.n, self._tight()
        values = {k: value for k, value in given.items() if value}
        left: dict[int, Exact] = {}
        self._add_loads(left, values)
        basic = [
            {j: a for j, a in lp.rows[i].items() if self.places[j] is Place.BASIC} for i in tight
        ]
        solved = solve_equations(basic, [values.get(n + i, 0) - left.get(i, 0) for i in tight])
        if len(solved) != len(tight):
            raise SolverError("the basis is singular in exact arithmetic")
        self._add_loads(left, solved)
        return values | solved | {n + i: load for i, load in left.items()}

    def _add_loads(self, loads: dict[int, Exact], x: _Sparse) -> None:
        for j, value in clock.ticking(x.items()):
            for i, a in self.lp.columns[j].items() if value and j < self.n else ():
                loads[i] = loads.get(i, 0) + a * value

    def _duals(self, costs: _Sparse) -> dict[int, Fraction]:
        """The y at which no basic variable has a reduced cost."""
        n, tight = self.n, set(self._tight())
        y = {k - n: Fraction(-cost) for k, cost in costs.items() if k >= n}
        basic = [j for j in range(n) if self.places[j] is Place.BASIC]
        equations = [{i: a for i, a in self.lp.columns[j].items() if i in tight} for j in basic]
        y |= solve_equations(equations, [self._reduced(costs, y, j) for j in basic])
        return {i: value for i, value in sorted(y.items()) if value}

    def _reduced(self, costs: _Sparse, y: Mapping[int, Fraction], k: int) -> Exact:
        if k >= self.n:
            return y.get(k - self.n, ZERO)
        return costs.get(k, 0) - sum(a * y[i] for i, a in self.lp.columns[k].items() if i in y)

    def _entering(
        self, costs: _Sparse, y: Mapping[int, Fraction], values: Sequence[Fraction], first: bool
    ) -> tuple[int, int] | None:
        """A variable worth moving, and which way. Taking the ``first`` one rules out cycling."""
        best: tuple[Exact, int, int] | None = None
        for k, place in clock.ticking(enumerate(self.places)):
            if place is not Place.BASIC and (reduced := self._reduced(costs, y, k)):
                way = 1 if reduced < 0 else -1
                if values[k] != self.limits[k][way > 0] and (not best or -way * reduced > best[0]):
                    best = -way * reduced, k, way
                    if first:
                        break
        return best and best[1:]

    def _block(self, k: int, value: Fraction, rate: Exact) -> tuple[Fraction, int] | None:
        """How long a step takes a variable to the next of its limits."""
        side = self._side(k, value)
        end = self.limits[k][side > 0 if side else rate > 0]
        return None if end is None or side * rate > 0 else ((end - value) / rate, k)
