"""Fractional decisions: requests split among strategies, or an x within its box and rows."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TypeAlias

from instances.basics import clock
from instances.basics.numbers import ZERO
from instances.basics.vectors import RationalVector
from instances.problems.allocation import Allocation
from instances.problems.formulation import Item
from instances.problems.repair import repaired
from instances.problems.row_problems import RowProblem
from instances.problems.strategies import Choice
from lp_models.solving.growing_lp import GrowingLP, Point
from lp_models.solving.linear_program import Exact

Amounts: TypeAlias = Mapping[Item, Fraction]


class Shares(ABC):
    def build(
        self, model: GrowingLP, linear: Amounts, footprints: Mapping[Item, Mapping[int, Fraction]]
    ) -> None:
        """Enter a model in which each item has a linear cost, and entries in the rows of loads."""
        self.model, self.linear, self.footprints = model, linear, footprints
        self._describe()

    def _add(self, items: Iterable[Item], entries: dict[int, Exact], upper: int | None) -> int:
        cost = ZERO
        for item in items:
            cost += self.linear.get(item, ZERO)
            entries.update(self.footprints.get(item, {}))
        return self.model.add_column(cost, entries, upper)

    @abstractmethod
    def _describe(self) -> None: ...

    @abstractmethod
    def shares(self, point: Point) -> Amounts:
        """How much of each item is used, by exactly feasible decisions near ``point``."""

    @abstractmethod
    def least(self, point: Point, prices: Amounts) -> Fraction:
        """A floor under the price of all feasible decisions. It may add columns."""


class StrategyShares(Shares):
    def __init__(self, instance: Allocation) -> None:
        self.instance = instance
        self.columns: list[dict[Choice, int]] = []
        for request in instance.requests:
            clock.tick()
            own = request.strategies
            listed = None if own.implicit else own.listing
            self.columns.append(dict.fromkeys(listed or [own.cheapest([1] * len(own.uses))], 0))

    def _describe(self) -> None:
        self.rows = [self.model.add_row("=", 1) for _ in self.columns]
        for index, own in enumerate(self.columns):
            clock.tick()
            for choice in own:
                self._offer(index, choice)

    def _offer(self, index: int, choice: Choice) -> None:
        items = (self.instance.slots[index][use] for use in choice)
        self.columns[index][choice] = self._add(items, {self.rows[index]: 1}, None)

    def shares(self, point: Point) -> Amounts:
        shares: dict[Item, Fraction] = defaultdict(Fraction)
        for slots, own in zip(self.instance.slots, self.columns, strict=True):
            used = {choice: Fraction(point.x[j]) for choice, j in own.items() if point.x[j]}
            # The largest share takes up the floats' error, which keeps the denominators short.
            used[max(used, key=used.__getitem__)] += 1 - sum(used.values())
            for choice, share in used.items():
                for use in choice:
                    shares[slots[use]] += share
        return shares

    def least(self, point: Point, prices: Amounts) -> Fraction:
        total, vector = 0, RationalVector.of(prices.values())
        whole = dict(zip(prices, vector.numerators.tolist(), strict=True))
        for index, request in enumerate(self.instance.requests):
            clock.tick()
            own = [whole.get(item, 0) for item in self.instance.slots[index]]
            choice = request.strategies.cheapest(own)
            total += sum(own[use] for use in choice)
            if choice not in self.columns[index]:
                self._offer(index, choice)
        return Fraction(total, vector.denominator)


class RowShares(Shares):
    def __init__(self, instance: RowProblem) -> None:
        self.instance = instance

    def _describe(self) -> None:
        instance, model = self.instance, self.model
        self.rows = {
            row.name: model.add_row(">=" if instance.sign > 0 else "<=", 1) for row in instance.rows
        }
        self.columns = {
            name: self._add([(0, item)], {self.rows[row]: b for row, b in column.items()}, 1)
            for item, (name, column) in enumerate(instance.columns.items())
        }

    def shares(self, point: Point) -> Amounts:
        x = {name: Fraction(point.x[j]) for name, j in self.columns.items()}
        return {(0, item): share for item, share in enumerate(repaired(self.instance, x).values())}

    def least(self, point: Point, prices: Amounts) -> Fraction:
        sign = self.instance.sign
        duals = {name: point.duals.total([row]) for name, row in self.rows.items()}
        duals = {name: dual for name, dual in duals.items() if sign * dual > 0}
        total = sum(duals.values(), ZERO)
        for item, column in enumerate(self.instance.columns.values()):
            clock.tick()
            earned = sum(b * duals[row] for row, b in column.items() if row in duals)
            total += min(ZERO, prices.get((0, item), ZERO) - earned)
        return total
