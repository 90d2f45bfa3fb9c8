"""Packing: a resource is active with a chance that follows its x, and is taken if it fits."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from certify.algorithms.protocol import PackingSetup, ResourceArrival
from certify.algorithms.rounding.scheme import Scheme, Step, is_whole
from instances.basics.numbers import ONE, ZERO
from instances.problems.row_problems import RowProblem

_Column: TypeAlias = Mapping[str, Fraction]
_HALF = Fraction(1, 2)


@dataclass
class _Row:
    """What the arrivals so far have shown of a row."""

    room: Fraction = ONE
    fractional_load: Fraction = ZERO
    seen: int = 0
    smallest: Fraction | None = None


class Contention(Scheme):
    """For any rows: active with probability x. No factor is proved, unless x is whole."""

    name = "take-if-fits"

    def start(self, setup: PackingSetup) -> None:
        self.chosen.clear()
        self._setup, self._is_monotone = setup, setup.box == 1
        self._rows: dict[str, _Row] = defaultdict(_Row)

    def arrive(self, resource: ResourceArrival, step: Step) -> Mapping[str, int]:
        name, column = resource.name, resource.column
        x, rows = step.get(name, ZERO), [(self._rows[row], a) for row, a in column.items()]
        for row, a in rows:
            row.seen += 1
            row.smallest = min(a, row.smallest or a)
            if x:
                row.fractional_load += a * x
        if any(a > row.room for row, a in rows):
            return {}
        if self._is_monotone and all(self._is_spare(row, a) for row, a in rows):
            wanted = x > 0 or self.chosen.marginal(name) > 0
        else:
            helps = x > 0 and (self._is_monotone or self.chosen.marginal(name) >= 0)
            wanted = helps and self._is_active(column, x)
        if not wanted:
            return {}
        for row, a in rows:
            row.room -= a
        self.chosen.add(name)
        return {name: 1}

    def _largest(self, row: _Row) -> Fraction:
        """No entry of the row, past or future, is larger."""
        assert row.smallest is not None
        return row.smallest * self._setup.rho

    def _is_spare(self, row: _Row, a: Fraction) -> bool:
        """Whether x has filled the row, or all that may still come would fit beside this entry."""
        to_come = self._setup.d - row.seen
        return row.fractional_load >= 1 or a + to_come * self._largest(row) <= row.room

    def _is_active(self, column: _Column, x: Fraction) -> bool:
        return self._setup.random.coin(x)

    def factor(
        self, instance: RowProblem, steps: Sequence[Step], negligible: Fraction
    ) -> Fraction | None:
        x = {name: own for step in steps for name, own in step.items() if own}
        f, columns = instance.objective, [instance.columns[name] for name in x]
        if is_whole(steps) and self._keeps_ones(columns) and (f.monotone or f.submodular):
            return ONE if all(row.load(x) <= 1 for row in instance.rows) else None
        if not f.submodular or any(a > 1 for column in columns for a in column.values()):
            return None
        return self._factor(columns) if self._shut_out(instance, x) <= negligible else None

    def _shut_out(self, instance: RowProblem, x: Step) -> Fraction:
        """The most that x gains from resources that come to a row which it has already filled."""
        loads: dict[str, Fraction] = defaultdict(Fraction)
        gain = ZERO
        for name in filter(x.__contains__, instance.resources):
            if any(loads[row] >= 1 for row in instance.columns[name]):
                gain += x[name] * self.chosen.marginal(name, alone=True)
            for row, a in instance.columns[name].items():
                loads[row] += a * x[name]
        return gain

    def _keeps_ones(self, columns: Sequence[_Column]) -> bool:
        """Whether these resources are surely active when their x is 1."""
        return True

    def _factor(self, columns: Sequence[_Column]) -> Fraction | None:
        return None


class EqualSizes(Contention):
    """For rows that each limit a count, as in matchings and partition matroids."""

    name = "contention-resolution"

    @property
    def _most_rows(self) -> int:
        return self._setup.column_sparsity - 1

    @staticmethod
    def _usable(column: _Column) -> Fraction:
        """The least share of a capacity that whole resources can fill: 2 of 2.5, say."""
        return min((math.floor(1 / a) * a for a in column.values()), default=ONE)

    def _is_active(self, column: _Column, x: Fraction) -> bool:
        share = x * self._usable(column)
        return share == 1 or self._setup.random.coin(share / (self._most_rows + 1))

    def _keeps_ones(self, columns: Sequence[_Column]) -> bool:
        return all(self._usable(column) == 1 for column in columns)

    def _factor(self, columns: Sequence[_Column]) -> Fraction:
        k, usable = self._most_rows, min(map(self._usable, columns), default=ONE)
        return Fraction((k + 1) ** (k + 1), k**k) / usable


class Knapsacks(Contention):
    """For resources in one row each. A coin admits those over half a row, or else the rest."""

    name = "knapsack-contention-resolution"

    def start(self, setup: PackingSetup) -> None:
        super().start(setup)
        self._side = setup.random.uniform()

    def _is_active(self, column: _Column, x: Fraction) -> bool:
        for row, a in column.items():
            may_hold_large = self._largest(self._rows[row]) > _HALF
            if may_hold_large and (self._side < _HALF) != (a > _HALF):
                return False
        return self._setup.random.coin(x / 4)

    def _keeps_ones(self, columns: Sequence[_Column]) -> bool:
        return not columns

    def _factor(self, columns: Sequence[_Column]) -> Fraction:
        return Fraction(16)


def contention_scheme(setup: PackingSetup) -> type[Scheme]:
    if setup.rho == 1:
        return EqualSizes
    return Knapsacks if setup.column_sparsity == 2 else Contention
