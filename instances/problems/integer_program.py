"""An integer program with a separable cost, and the one rule by which its solutions are excluded.

Every solution satisfies the rows, so for any multipliers y and any weight w ≥ 0, one that costs at
most T satisfies

    w·cost(x) − Σ y_i·(row_i(x) − side_i) ≤ w·T.

The left side is a sum of one term for each variable, so its least value in a box of bounds is
known exactly. If that exceeds w·T the box holds no such solution; if not, the margin limits how
far each variable can move. Whoever proposes y need not be trusted.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from instances.basics.numbers import ZERO, common_step
from instances.basics.vectors import RationalVector
from instances.costs.oracles.whole_loads import first_load, least_over_loads
from instances.costs.weighted import Weighted

Exact: TypeAlias = Fraction | int
Objects: TypeAlias = NDArray[Any]

_LARGEST_GRID = 2**16
_IRRATIONAL_TIE = Fraction(1, 2**100)


class Box(NamedTuple):
    """The least and the greatest value of each variable: exact numbers, or ±infinity."""

    lower: Objects
    upper: Objects

    def split(self, variable: int, most: int) -> tuple["Box | None", "Box | None"]:
        """The parts where a whole variable is at most ``most``, and above it. None is empty."""
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[variable] = max(lower[variable], most + 1)
        upper[variable] = min(upper[variable], most)
        return (
            Box(self.lower, upper) if self.lower[variable] <= most else None,
            Box(lower, self.upper) if self.upper[variable] > most else None,
        )


class Multipliers(NamedTuple):
    """Whole numbers: the weight of the cost, and a multiplier for some rows."""

    weight: int
    rows: Mapping[int, int]


class WholeRow(NamedTuple):
    """least ≤ Σ entries[j]·x_j ≤ most, in whole numbers. None is no limit."""

    least: int | None
    entries: Mapping[int, int]
    most: int | None


class Narrowed(NamedTuple):
    box: Box | None
    """What is left of the box: the same object if nothing was excluded, None if everything was."""
    bound: Fraction | None = None
    """No solution in the box that was given costs less, if the cost had a weight."""
    loads: Mapping[int, int] = {}
    """Where each curve's term was least."""


class Goal(NamedTuple):
    """A solution beats the known one if it costs under ``value``, and at most ``most``."""

    value: Fraction
    most: Fraction

    def excludes(self, bound: Fraction) -> bool:
        return bound >= self.value or bound > self.most


@dataclass(eq=False)
class IntegerProgram:
    """Minimise constant + Σ costs·x + sign·Σ curves[j](x_j), over a box and under rows.

    The cost is ``sign`` times the instance's value. With an ``outer`` curve it is instead sign
    times a load, and the instance's value is that rising curve of it. A variable with a curve is
    whole, and lies between 0 and the curve's ``top``.
    """

    sign: int
    constant: Fraction = ZERO
    outer: Weighted | None = None
    error: Fraction = ZERO
    costs: list[Exact] = field(default_factory=list)
    limits: list[tuple[Exact | float, Exact | float]] = field(default_factory=list)
    whole: list[bool] = field(default_factory=list)
    curves: dict[int, Weighted] = field(default_factory=dict)
    rows: list[WholeRow] = field(default_factory=list)

    def add_variable(
        self, cost: Exact, lower: Exact | None = 0, upper: Exact | None = 1, whole: bool = True
    ) -> int:
        least = -math.inf if lower is None else math.ceil(lower) if whole else lower
        most = math.inf if upper is None else math.floor(upper) if whole else upper
        self.costs.append(cost)
        self.limits.append((least, most))
        self.whole.append(whole)
        return len(self.costs) - 1

    def add_row(
        self, least: Exact | None, entries: Mapping[int, Exact], most: Exact | None
    ) -> None:
        """The row is kept multiplied by the least common denominator of its numbers."""
        live = {variable: a for variable, a in entries.items() if a}
        *tops, low, high = RationalVector.of(
            [*live.values(), least or 0, most or 0]
        ).numerators.tolist()
        sides = None if least is None else low, None if most is None else high
        self.rows.append(WholeRow(sides[0], dict(zip(live, tops, strict=True)), sides[1]))

    @cached_property
    def box(self) -> Box:
        return Box(*np.array(self.limits, dtype=object).reshape(-1, 2).T.copy())

    @cached_property
    def _costs(self) -> RationalVector:
        return RationalVector.of([self.constant, *self.costs])

    @cached_property
    def _step(self) -> Fraction:
        """Any two solutions' costs differ by a multiple of this; 0 if nothing is known."""
        parts = [Fraction(cost) for cost in self.costs]
        if any(cost and not whole for cost, whole in zip(parts, self.whole, strict=True)):
            return ZERO
        for variable, term in self.curves.items():
            if (top := self.limits[variable][1]) > _LARGEST_GRID:
                return ZERO
            values = term.exact(np.arange(int(top) + 1))
            parts.append(Fraction(math.gcd(*values.numerators.tolist()), values.denominator))
        return common_step(parts)

    def _rounded_up(self, cost: Fraction) -> Fraction:
        """No solution's cost is at least ``cost`` and below this."""
        if self.error or not self._step:
            return cost
        return self.constant + self._step * math.ceil((cost - self.constant) / self._step)

    def goal(self, value: Fraction) -> Goal:
        """What it takes to beat a solution of this value. Irrational values tie at 30 digits."""
        if (outer := self.outer) is None:
            step = abs(value) * _IRRATIONAL_TIE if self.error else self._step
            return Goal(cost := self._rounded_up(self.sign * value), cost - step)
        signed_loads = (0, outer.top + 1) if self.sign > 0 else (-outer.top, 1)
        no_better = first_load(
            lambda at: self.sign * (outer.at(abs(at)) - value) >= 0, *signed_loads
        )
        return Goal(Fraction(no_better), Fraction(no_better - 1))

    def proved(self, value: Fraction) -> Fraction:
        """The bound that holds once nothing is left that could beat ``value``."""
        return value - self.sign * abs(value) * _IRRATIONAL_TIE if self.error else value

    def value_at(self, bound: Fraction) -> Fraction:
        """The bound on the instance's value that follows from one on this program's cost."""
        bound = self._rounded_up(bound)
        if self.outer is None:
            return self.sign * bound
        return self.outer.at(max(0, min(self.outer.top, self.sign * math.ceil(bound))))

    def narrow(self, box: Box, multipliers: Multipliers, goal: Goal) -> Narrowed:
        """Exclude from ``box`` what these multipliers prove to hold no better solution."""
        weight, unit = multipliers.weight, self._costs.denominator
        lower, upper = box.lower.tolist(), box.upper.tolist()
        # Times ``unit``, the left side is total + Σ rates·x, and the curves.
        total, *rates = [weight * cost for cost in self._costs.numerators.tolist()]
        for index, y in multipliers.rows.items():
            row, pull = self.rows[index], unit * y
            if (side := row.least if y > 0 else row.most) is not None:
                total += pull * side
                for j, a in row.entries.items():
                    rates[j] -= pull * a
        loads = {}
        for j, term in self.curves.items() if weight else ():
            rate = Fraction(-rates[j], unit * weight)
            least, loads[j] = least_over_loads(term, self.sign, rate, lower[j], upper[j])
            rates[j], total = 0, total + unit * weight * least
        movable = []
        for j, rate in enumerate(rates):
            if rate:
                if isinstance(end := lower[j] if rate > 0 else upper[j], float):  # infinite
                    return Narrowed(box, None, loads)
                total += rate * end
                if self.whole[j] and lower[j] != upper[j]:
                    movable.append(j)
        bound = Fraction(total, unit * weight) if weight else None
        if total > 0 if bound is None else goal.excludes(bound):
            return Narrowed(None, bound, loads)
        margin, moved = math.floor(goal.most * (unit * weight) - total), False
        for j in movable:
            reach = margin // abs(rates[j])
            if rates[j] > 0 and lower[j] + reach < upper[j]:
                upper[j], moved = lower[j] + reach, True
            elif rates[j] < 0 and upper[j] - reach > lower[j]:
                lower[j], moved = upper[j] - reach, True
        left = Box(np.array(lower, dtype=object), np.array(upper, dtype=object)) if moved else box
        return Narrowed(left, bound, loads)


class Branch(NamedTuple):
    """One node of a proof. Its steps narrow its box, and its split makes two more nodes.

    A proof lists its nodes depth first, the lower part of each split before the upper.
    """

    steps: Sequence[Multipliers]
    split: tuple[int, int] | None = None
    """A whole variable, and the most that it is in the lower part."""
