"""The greedy algorithm of section 2, exact from end to end."""

from collections.abc import Mapping
from fractions import Fraction

from certify.algorithms.protocol import AllocationSetup, BulkMarginals, RequestArrival
from instances.basics.numbers import ZERO, total
from instances.problems.allocation_duals import AllocationDuals


class GreedyAlgorithm:
    """Give each request the strategy of least marginal cost: λ/(1 − μ)-competitive."""

    name = "greedy"
    problem = "allocation"

    def start(self, setup: AllocationSetup) -> None:
        self.increase: dict[str, Fraction] = {}
        self.marginal: dict[tuple[str, str, Fraction], Fraction] = {}
        self.cost = dict.fromkeys(setup.resources, ZERO)
        self._bulk: BulkMarginals | None = None

    def arrive(self, request: RequestArrival) -> Mapping[str, Mapping[str, Fraction]]:
        self._bulk = request._bulk
        strategy, added = self._bulk.least() if self._bulk else self._least(request)
        self.increase[request.name] = total(added.values())
        for resource, price in added.items():
            self.cost[resource] += price
        return {request.name: strategy}

    def _least(self, request: RequestArrival) -> tuple[dict[str, Fraction], Mapping[str, Fraction]]:
        uses, strategies = request.uses, request.strategies
        prices = [request.marginal(*use) for use in uses]
        self.marginal.update(zip([(request.name, *use) for use in uses], prices, strict=True))
        choice = strategies.cheapest(prices)
        return strategies.loads(choice), {uses[use].resource: prices[use] for use in choice}

    def duals(self, lam: Fraction, mu: Fraction) -> AllocationDuals:
        listed = self.marginal if lam == 1 else {use: m / lam for use, m in self.marginal.items()}
        return AllocationDuals(
            alpha={request: increase / lam for request, increase in self.increase.items()},
            beta=self._bulk.so_far(1 / lam) if self._bulk else listed,
            gamma={resource: -mu / lam * cost for resource, cost in self.cost.items()},
        )
