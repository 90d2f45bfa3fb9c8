"""The greedy algorithm of section 2, exact from end to end."""

from collections.abc import Mapping
from fractions import Fraction

from certify.algorithms.protocol import AllocationSetup, RequestArrival
from instances.basics.numbers import ZERO
from instances.problems.allocation_duals import AllocationDuals
from instances.problems.strategies import Use


class GreedyAlgorithm:
    """Give each request the strategy of least marginal cost: λ/(1 − μ)-competitive."""

    name = "greedy"
    problem = "allocation"

    def start(self, setup: AllocationSetup) -> None:
        self.increase: dict[str, Fraction] = {}
        self.marginal: dict[tuple[str, str, Fraction], Fraction] = {}
        self.cost = dict.fromkeys(setup.resources, ZERO)

    def arrive(self, request: RequestArrival) -> Mapping[str, Mapping[str, Fraction]]:
        prices = {use: request.marginal(*use) for use in request.uses}
        strategy = request.cheapest(prices)
        self.marginal.update(((request.name, *use), price) for use, price in prices.items())
        self.increase[request.name] = ZERO
        for resource, load in strategy.items():
            price = prices[Use(resource, load)]
            self.increase[request.name] += price
            self.cost[resource] += price
        return {request.name: strategy}

    def duals(self, lam: Fraction, mu: Fraction) -> AllocationDuals:
        return AllocationDuals(
            alpha={request: increase / lam for request, increase in self.increase.items()},
            beta={use: marginal / lam for use, marginal in self.marginal.items()},
            gamma={resource: -mu / lam * cost for resource, cost in self.cost.items()},
        )
