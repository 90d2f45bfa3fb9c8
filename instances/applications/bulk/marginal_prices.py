"""β = a factor × what the demand would have added to the link's cost when it arrived."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from instances.applications.bulk.formulas import LinkPrices
from instances.applications.bulk.table import UseTable
from instances.applications.bulk.tangents import LinkItems
from instances.applications.bulk.traffic import Traffic
from instances.basics import clock
from instances.basics.numbers import ZERO, total
from instances.problems.any_problem import Write

_LARGEST_FACTOR = 2**100


class History:
    """The loads that some routes put on each link, arrival by arrival.

    The routes only define the prices: nothing assumes that they are greedy's, or even paths.
    """

    def __init__(self, table: UseTable, routes: Sequence[Sequence[int]]) -> None:
        self.table, self.routes = table, tuple(routes)
        self._replay = Traffic(table)
        self._cheapest: list[tuple[Fraction, list[int]]] = []

    @cached_property
    def _changes(self) -> list[tuple[list[int], list[int]]]:
        """For each link the demands that took it, and its load in steps before and after each."""
        found: list[tuple[list[int], list[int]]] = [([], [0]) for _ in self.table.costs]
        for demand, route in enumerate(self.routes):
            for link in route:
                takers, loads = found[link]
                takers.append(demand)
                loads.append(loads[-1] + self.table.units[demand])
        return found

    def is_idle(self, link: int) -> bool:
        return not self._changes[link][0]

    def costs(self, demand: int, link: int) -> tuple[Fraction, Fraction]:
        """The link's cost when the demand arrives, and what it would be with the demand."""
        takers, loads = self._changes[link]
        before, value = loads[bisect_left(takers, demand)], self.table.value
        return value(link, before), value(link, before + self.table.units[demand])

    def cheapest(self, demand: int) -> tuple[Fraction, list[int]]:
        """The least total marginal of any strategy of the demand, and that strategy's links."""
        while (next_one := len(self._cheapest)) <= demand:
            clock.tick()
            while len(self._replay.routes) < next_one:
                self._replay.add(self.routes[len(self._replay.routes)])
            prices = self._replay.cheapest()
            self._cheapest.append((total(prices.values()), list(prices)))
        return self._cheapest[demand]

    def items(self, link: int) -> LinkItems:
        table, (takers, loads) = self.table, self._changes[link]
        users = table.users(link)
        before = np.array([table.as_float(load) for load in loads])[np.searchsorted(takers, users)]
        return LinkItems(table.curves, link, table.weights[users], before)


class MarginalPrices(LinkPrices):
    method = "tangents"

    def __init__(self, history: History, factor: Fraction) -> None:
        self.history, self.factor = history, factor
        self.table, self.arrived = history.table, len(history.routes)

    def price(self, demand: int, link: int) -> Fraction:
        before, after = self.history.costs(demand, link)
        return self.factor * (after - before)

    def nearest(self, demand: int) -> list[float | None]:
        if not 1 / _LARGEST_FACTOR < self.factor < _LARGEST_FACTOR:
            return super().nearest(demand)
        # A quotient of integers is rounded correctly without being put in lowest terms.
        top, bottom = self.factor.as_integer_ratio()
        found: list[float | None] = []
        for link in self.table.strategies[demand].links.tolist():
            before, after = self.history.costs(demand, link)
            (a, b), (c, d) = after.as_integer_ratio(), before.as_integer_ratio()
            found.append(top * (a * d - c * b) / (bottom * b * d))
        return found

    def times(self, factor: Fraction) -> "MarginalPrices":
        return MarginalPrices(self.history, self.factor * factor)

    def formula_json(self, write: Write) -> dict[str, Any]:
        names = self.table.link_names
        routes = [[names[link] for link in route] for route in self.history.routes]
        return {"marginals_times": write(self.factor), "routes": routes}

    def least(self) -> Iterator[Fraction]:
        return (self.factor * self.history.cheapest(demand)[0] for demand in range(self.arrived))

    def cheapest(self, demand: int) -> list[int]:
        return self.history.cheapest(demand)[1]

    def floor(self, link: int, goal: Fraction | None = None) -> Fraction:
        table, factor = self.table, self.factor
        alone = table.curves.straight[link] or self.history.is_idle(link)
        if not factor or (alone and factor * (1 + 2 * table.costs[link].error) <= 1):
            return ZERO  # no price exceeds the cost of its load alone, and costs are superadditive
        if factor > _LARGEST_FACTOR:
            return -2 * factor * Fraction(self.history.items(link).total)
        # A larger factor only lowers the floor.
        rounded = max(float(factor), 1 / _LARGEST_FACTOR)
        return Fraction(self.history.items(link).floor(rounded, goal))
