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

from instances.basics.numbers import ONE, ZERO, common_step
from instances.basics.vectors import RationalVector
from instances.costs.oracles.whole_loads import least_over_loads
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
    """least ≤ Σ entries·x[variables] ≤ most, in whole numbers. None is no limit."""

    least: int | None
    variables: NDArray[np.intp]
    entries: Objects
    most: int | None


class Narrowed(NamedTuple):
    box: Box | None
    """What is left of the box: the same object if nothing was excluded, None if everything was."""
    bound: Fraction | None = None
    """No solution in the box costs less, if the cost had a weight."""
    loads: Mapping[int, int] = {}
    """Where each curve's term was least."""


class Goal(NamedTuple):
    """A solution is better than the known one if it costs under ``value``, by ``step`` or more."""

    value: Fraction
    step: Fraction

    def excludes(self, bound: Fraction) -> bool:
        return bound >= self.value or bound > self.value - self.step


@dataclass(eq=False)
class IntegerProgram:
    """Minimise constant + Σ costs·x + sign·Σ curves[j](x_j), over a box and under rows.

    The cost is ``sign`` times the instance's value. With an ``outer`` curve it is instead sign
    times a load, and the instance's value is that rising curve of it.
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
        variables, numbers = np.array(list(live), dtype=np.intp), np.array(tops, dtype=object)
        sides = None if least is None else low, None if most is None else high
        self.rows.append(WholeRow(sides[0], variables, numbers, sides[1]))

    @cached_property
    def box(self) -> Box:
        return Box(*np.array(self.limits, dtype=object).reshape(-1, 2).T.copy())

    @cached_property
    def _costs(self) -> RationalVector:
        costs = RationalVector.of(self.costs)
        return RationalVector(costs.numerators.astype(object), costs.denominator)

    @cached_property
    def _whole(self) -> NDArray[np.bool_]:
        return np.array(self.whole, dtype=bool)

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

    def goal(self, value: Fraction) -> Goal:
        """What it takes to beat a solution of this value. Irrational values tie at 30 digits."""
        if self.outer is None:
            step = abs(value) * _IRRATIONAL_TIE if self.error else self._step
            return Goal(self.sign * value, step)
        low, high = (0, self.outer.top + 1) if self.sign > 0 else (-self.outer.top, 1)
        while low < high:  # the first signed load that is no better than the value
            middle = (low + high) // 2
            no_better = self.sign * (self.outer.at(abs(middle)) - value) >= 0
            low, high = (low, middle) if no_better else (middle + 1, high)
        return Goal(Fraction(low), ONE)

    def proved(self, value: Fraction) -> Fraction:
        """The bound that holds once nothing is left that could beat ``value``."""
        return value * (1 - self.sign * _IRRATIONAL_TIE) if self.error else value

    def value_at(self, bound: Fraction) -> Fraction:
        """The bound on the instance's value that follows from one on this program's cost."""
        if self._step and not self.error:
            bound = self.constant + self._step * math.ceil((bound - self.constant) / self._step)
        if self.outer is None:
            return self.sign * bound
        return self.outer.at(max(0, min(self.outer.top, self.sign * math.ceil(bound))))

    def narrow(self, box: Box, multipliers: Multipliers, goal: Goal) -> Narrowed:
        """Exclude from ``box`` what these multipliers prove to hold no better solution."""
        weight, unit = multipliers.weight, self._costs.denominator
        pull, sides = np.zeros(len(self.costs), dtype=object), 0
        for index, y in multipliers.rows.items():
            row = self.rows[index]
            if (side := row.least if y > 0 else row.most) is not None:
                pull[row.variables] += y * row.entries
                sides += y * side
        total = weight * self.constant + sides
        rates, loads = weight * self._costs.numerators - unit * pull, {}
        for variable, term in self.curves.items() if weight else ():
            ends = box.lower[variable], box.upper[variable]
            least, loads[variable] = least_over_loads(
                term, self.sign, Fraction(pull[variable], weight), *ends
            )
            rates[variable], total = 0, total + weight * least
        rising, falling = np.flatnonzero(rates > 0), np.flatnonzero(rates < 0)
        lowest, highest = box.lower[rising], box.upper[falling]
        if -math.inf in lowest or math.inf in highest:
            return Narrowed(box, None, loads)
        total += Fraction((rates[rising] * lowest).sum() + (rates[falling] * highest).sum(), unit)
        bound = total / weight if weight else None
        if total > 0 if bound is None else goal.excludes(bound):
            return Narrowed(None, bound, loads)
        margin = math.floor(unit * (weight * (goal.value - goal.step) - total))
        rising, falling = rising[self._whole[rising]], falling[self._whole[falling]]
        upper = _moved(box.upper, rising, box.lower[rising] + margin // rates[rising], 1)
        lower = _moved(box.lower, falling, box.upper[falling] - margin // -rates[falling], -1)
        unchanged = lower is box.lower and upper is box.upper
        return Narrowed(box if unchanged else Box(lower, upper), bound, loads)


def _moved(ends: Objects, variables: NDArray[np.intp], new: Objects, side: int) -> Objects:
    """``ends`` with the new ones that are tighter; the same array if none is."""
    tighter = new < ends[variables] if side > 0 else new > ends[variables]
    if not tighter.any():
        return ends
    ends = ends.copy()
    ends[variables[tighter]] = new[tighter]
    return ends


class Branch(NamedTuple):
    """One node of a proof. Its steps narrow its box, and its split makes two more nodes.

    A proof lists its nodes depth first, the lower part of each split before the upper.
    """

    steps: Sequence[Multipliers]
    split: tuple[int, int] | None = None
    """A whole variable, and the most that it is in the lower part."""
