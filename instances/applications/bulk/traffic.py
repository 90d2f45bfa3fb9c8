"""The loads on a network as demands arrive, and the strategy that adds least to its cost."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from instances.applications.bulk.curves import ERROR
from instances.applications.bulk.table import UseTable
from instances.applications.paths import RANKED
from instances.basics.vectors import Floats, Integers

_ROUNDING = 2.0**-48


class Traffic:
    """``routes`` holds the links of each demand so far. The next demand is the one priced."""

    def __init__(self, table: UseTable) -> None:
        self.table = table
        self.routes: list[tuple[int, ...]] = []
        self._units = [0] * len(table.costs)
        self._loads = np.zeros(len(table.costs))
        self._spent = np.zeros(len(table.costs))

    def add(self, links: Sequence[int]) -> None:
        units = self.table.units[len(self.routes)]
        self.routes.append(tuple(links))
        for link in links:
            self._units[link] += units
            self._loads[link] = self.table.as_float(self._units[link])
        changed = np.array(links, np.intp)
        self._spent[changed] = self.table.curves.values(self._loads[changed], changed)

    def load(self, link: int) -> Fraction:
        return self.table.step * self._units[link]

    def cost(self, link: int) -> Fraction:
        return self.table.value(link, self._units[link])

    def marginal(self, link: int) -> Fraction:
        before, value = self._units[link], self.table.value
        return value(link, before + self.table.units[len(self.routes)]) - value(link, before)

    def cheapest(self) -> dict[int, Fraction]:
        """The marginal cost of each link of the very strategy that ``Paths.cheapest`` would give.

        For any node potentials d, call an arc's excess its price + d(tail) − d(head). A path costs
        d(target) − d(source) plus its excesses. So floors under the prices, with their distances as
        d, show that every strategy with an arc of excess above ``room`` costs more than
        ``base + room``. The other arcs are priced and searched exactly. Wrong distances could only
        make that slower.
        """
        table, demand = self.table, len(self.routes)
        paths, graph = table.strategies[demand], table.graph
        own = paths.links
        if len(own) > RANKED and (paths.count > 1 or paths.is_listed):
            # Which tie is taken then depends on links that are not in any.
            links, prices = own.tolist(), [self.marginal(link) for link in own.tolist()]
            return {links[use]: prices[use] for use in paths.cheapest(prices)}
        low, error = self._floors(own, table.weights[demand])
        by_arc, start = low[graph.link], graph.start[paths.source]
        distances = graph.search(by_arc, start)
        distances = np.clip(distances, 0, distances[paths.target])
        far = float(distances[paths.target])
        excess = by_arc + distances[graph.tail] - distances[graph.head]
        fuzz = (max(0, -float(excess.min())) + far * _ROUNDING) * (len(own) + paths.count)
        base = paths.count * (far - float(distances[start])) - fuzz
        spare = room = 2 * error + 4 * fuzz
        if paths.count > 1:
            room += max(0, low[paths.proposal(low)].sum() - base)
        while True:
            near = (
                graph.leading_to(paths.target, excess <= room) if room < math.inf else own.tolist()
            )
            near_prices = {link: self.marginal(link) for link in near}
            found = paths.cheapest_among(near_prices)
            cost = math.fsum(float(near_prices[link]) for link in found) if found else math.inf
            if found and (room == math.inf or cost * (1 + _ROUNDING) <= base + room):
                return {link: near_prices[link] for link in found}
            if room == math.inf:
                raise ValueError("the request has no strategy")
            wider = 2 * (cost - base + spare)
            room = wider if wider > 2 * room else math.inf

    def _floors(self, own: Integers, weight: float) -> tuple[Floats, float]:
        """A floor under each marginal, infinite off the demand's links; and their total error."""
        curves, low = self.table.curves, np.full(len(self._loads), math.inf)
        after = curves.values(self._loads + weight)
        errors = ERROR * after
        low[own] = np.maximum(after - self._spent - errors, 0)[own]
        return low, float(errors[own].sum())
