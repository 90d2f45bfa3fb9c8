"""A minimisation that grows by rows and columns: exact here, and mirrored in HiGHS."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from instances.basics.numbers import ZERO
from instances.basics.vectors import RationalVector
from lp_models.solving.highs import Solver
from lp_models.solving.linear_program import Exact, Relation
from lp_models.solving.scaling import Entries, ScaledLP, scaled

Coefficients: TypeAlias = Mapping[int, Exact]

GRID = 2**50
"""Float duals are rounded to multiples of unit/GRID, which keeps the oracles in machine words."""


@dataclass(frozen=True)
class Point:
    """A primal and a dual solution: exactly optimal for the model, or else HiGHS's floats."""

    value: Fraction
    x: Sequence[Exact]
    duals: RationalVector
    exact: bool

    @property
    def tolerance(self) -> Fraction:
        """How much of a violation, relative to the model's unit, is worth acting on."""
        return ZERO if self.exact else Fraction(1, 10**8)


class GrowingLP:
    """Columns lie between 0 and their upper bound. ``unit`` is the size of the optimum."""

    def __init__(self, unit: Fraction, magnify: int = 1) -> None:
        self.unit = unit
        self.objective_unit = unit / magnify
        self.costs: list[Exact] = []
        self.uppers: list[Exact | None] = []
        self.columns: list[dict[int, Exact]] = []
        self.relations: list[Relation] = []
        self.rhs: list[Exact] = []
        self.integer: list[int] = []
        self._scaled = ScaledLP()
        self._sent_rows = self._sent_columns = 0
        self._unsent: list[tuple[int, int, float]] = []

    def add_row(self, relation: Relation, rhs: Exact, entries: Coefficients | None = None) -> int:
        row = len(self.rhs)
        self.relations.append(relation)
        self.rhs.append(rhs)
        for column, value in (entries or {}).items():
            self.columns[column][row] = value
            if column < self._sent_columns:
                self._unsent.append((row, column, scaled(value)))
        return row

    def add_column(
        self, cost: Exact, entries: Coefficients, upper: Exact | None = None, integer: bool = False
    ) -> int:
        if integer:
            self.integer.append(len(self.costs))
        self.costs.append(cost)
        self.uppers.append(upper)
        self.columns.append(dict(entries))
        return len(self.costs) - 1

    def improves(self, cost: Exact, entries: Coefficients, point: Point) -> bool:
        """Whether such a column has a negative reduced cost at ``point``."""
        duals = point.duals
        earned = sum(value * int(duals.numerators[row]) for row, value in entries.items())
        return cost - Fraction(earned, duals.denominator) < -point.tolerance * self.unit / 4

    @property
    def solver(self) -> Solver:
        """HiGHS, brought up to date."""
        rows, new = slice(self._sent_rows, None), slice(self._sent_columns, None)
        for column, own in enumerate(self.columns[new], self._sent_columns):
            self._unsent += [(row, column, scaled(a)) for row, a in own.items()]
        if self.rhs[rows] or self.costs[new]:
            self._scaled.extend(
                self.relations[rows],
                [scaled(side) for side in self.rhs[rows]],
                [scaled(cost, self.objective_unit) for cost in self.costs[new]],
                [0.0] * len(self.costs[new]),
                [math.inf if most is None else scaled(most) for most in self.uppers[new]],
                Entries.of(self._unsent),
            )
        self._unsent, self._sent_rows, self._sent_columns = [], len(self.rhs), len(self.costs)
        return self._scaled.solver

    def solve(self) -> Point:
        answer = self.solver.solve()
        own = answer.duals / self._scaled.row_units
        duals = RationalVector.of(round(dual * GRID) for dual in own.tolist())
        x = [Fraction(value) if value > 1e-12 else 0 for value in answer.x.tolist()]
        value = Fraction(answer.objective) * self.objective_unit
        return Point(value, x, duals.times(self.objective_unit / GRID), exact=False)
