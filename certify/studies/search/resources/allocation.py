"""Allocation in a search: each resource has its cost, and each request lists its strategies."""

from random import Random

from certify.studies.search.interface import number_source
from certify.studies.search.plain_data import Data
from certify.studies.search.resources.parts import Parts
from instances.costs.linear import Linear
from instances.generators.costs import Cost, names, random_cost, some
from instances.problems.allocation import Allocation


class AllocationParts(Parts[Allocation]):
    demands = arrivals = "requests"
    costs, entries, letter = "resources", "strategies", "j"

    def draw(self, rng: Random, cost: Cost, resources: list[str], demands: int) -> Allocation:
        load, width, choices = number_source(rng), rng.choice((1, 1, 2, 3)), rng.randint(2, 4)
        requests = [
            [
                {e: load() for e in some(rng, resources, width)}
                for _ in range(rng.randint(1, choices))
            ]
            for _ in range(demands)
        ]
        if (order := rng.randrange(4)) < 2:
            requests.sort(key=lambda own: min(sum(s.values()) for s in own), reverse=order == 1)
        named = dict(zip(names("j", demands), requests, strict=True))
        users = {e: [j for j, own in named.items() if any(e in s for s in own)] for e in resources}
        return Allocation({e: random_cost(rng, cost, users[e]) for e in resources}, requests)

    def with_linear_costs(self, data: Data, instance: Allocation) -> list[Data]:
        costs = data["resources"]
        return [data | {"resources": costs | {name: Linear().to_json()}} for name in costs]

    def with_resource_like(self, data: Data, model: str, name: str) -> Data:
        return data | {"resources": data["resources"] | {name: data["resources"][model]}}

    def offering(self, demand: Data, resource: str, amount: float) -> Data:
        return demand | {"strategies": [{resource: amount}, *demand["strategies"]]}

    def needing(self, resource: str, amount: float) -> Data:
        return {"strategies": [{resource: amount}]}

    def varied(self, rng: Random, demand: Data) -> Data:
        if rng.random() < 0.5:
            return demand | {"strategies": [rng.choice(demand["strategies"])]}
        return demand
