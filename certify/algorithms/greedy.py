"""The greedy algorithm of section 2, exact from end to end."""

from collections.abc import Mapping
from fractions import Fraction

from certify.algorithms.protocol import AllocationSetup, RequestArrival
from instances.basics.numbers import ZERO
from instances.problems.allocation_duals import AllocationDuals


class GreedyAlgorithm:
    """Give each request the strategy of least marginal cost: λ/(1 − μ)-competitive."""

    name = "greedy"
    problem = "allocation"

    def start(self, setup: AllocationSetup) -> None:
        self.increase: dict[str, Fraction] = {}
        self.marginal: dict[tuple[str, str, Fraction], Fraction] = {}
        self.cost = dict.fromkeys(setup.resources, ZERO)

    def arrive(self, request: RequestArrival) -> Mapping[str, Mapping[str, Fraction]]:
        uses, strategies = request.uses, request.strategies
        prices = [request.marginal(*use) for use in uses]
        self.marginal.update(zip([(request.name, *use) for use in uses], prices, strict=True))
        choice = strategies.cheapest(prices)
        self.increase[request.name] = ZERO
        for use in choice:
            self.increase[request.name] += prices[use]
            self.cost[uses[use].resource] += prices[use]
        return {request.name: strategies.loads(choice)}

    def duals(self, lam: Fraction, mu: Fraction) -> AllocationDuals:
        listed = self.marginal if lam == 1 else {use: m / lam for use, m in self.marginal.items()}
        return AllocationDuals(
            alpha={request: increase / lam for request, increase in self.increase.items()},
            beta=listed,
            gamma={resource: -mu / lam * cost for resource, cost in self.cost.items()},
        )
