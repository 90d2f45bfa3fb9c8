"""Facility location: opening by clients' bids, joined to greedy's marginal serving costs.

docs/applications.md proves its ratio. All of it is exact.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import instances
from certify.algorithms.protocol import AllocationSetup, RequestArrival
from instances.basics.numbers import ONE, ZERO, total
from instances.problems.allocation import Allocation
from instances.problems.allocation_duals import AllocationDuals
from instances.problems.any_problem import Instance
from instances.problems.strategies import Use


@dataclass
class _Client:
    name: str
    connections: Mapping[Use, Fraction]
    """The cost of each of its uses that is not a facility."""
    distance: Mapping[str, Fraction]
    serving: Mapping[str, Fraction]
    """Each facility's marginal serving cost when the client arrived."""
    offer: Fraction = ZERO
    budget: Fraction = ZERO

    def price(self, facility: str) -> Fraction:
        return self.distance[facility] + self.serving[facility]


class FacilityLocationAlgorithm:
    """Take the least connection cost, marginal serving cost and unpaid opening charge together."""

    name = "facility-location"
    problem = "allocation"

    def accepts(self, instance: Allocation) -> bool:
        """It needs an allocation that was built as a facility location."""
        return bool(instance.application and instance.application.opening_charges)

    def family(self, size: int) -> Iterator[Instance]:
        """Up to ``size`` clients: greedy's worst case, and seeded towns with any serving cost."""
        for clients in range(1, size + 1):
            yield instances.generate("opening-charges", requests=clients)
            for seed in range(25 * clients):
                sizes = {"requests": clients, "resources": 1 + seed % 4}
                yield instances.generate("facility-location", seed=seed, cost="mixed", **sizes)

    def start(self, setup: AllocationSetup) -> None:
        self.opening = setup.opening
        self.due = dict(setup.opening)
        """Each facility's charge, and 0 once it is open."""
        self.bids = dict.fromkeys(setup.opening, ZERO)
        self.clients: list[_Client] = []
        self.cost = dict.fromkeys(setup.resources, ZERO)
        self.offered = ZERO

    def arrive(self, request: RequestArrival) -> Mapping[str, Mapping[str, Fraction]]:
        marginal = {use: request.marginal(*use) for use in request.uses}
        listed = map(request.strategies.loads, request.strategies.listing or ())
        strategies = {next(e for e in own if e in self.due): own for own in listed}
        serving = {e: marginal[Use(e, ONE)] - self.due[e] for e in strategies}
        connections = {use: cost for use, cost in marginal.items() if use.resource not in serving}
        distance = {
            e: total(connections.get(Use(*use), ZERO) for use in own.items())
            for e, own in strategies.items()
        }
        new = _Client(request.name, connections, distance, serving)
        offers = {e: new.price(e) + self.due[e] - self.bids[e] for e in strategies}
        chosen = min(offers, key=offers.__getitem__)
        for client in self.clients if self.bids[chosen] else ():
            if chosen in client.serving and client.price(chosen) < client.budget:
                self._set_budget(client, client.price(chosen))
        self._set_budget(new, new.price(chosen))
        self.clients.append(new)
        new.offer, self.due[chosen] = offers[chosen], ZERO
        self.offered += new.offer
        for resource, load in strategies[chosen].items():
            self.cost[resource] += marginal[Use(resource, load)]
        return {request.name: strategies[chosen]}

    def _set_budget(self, client: _Client, budget: Fraction) -> None:
        for facility in client.serving:
            price = client.price(facility)
            self.bids[facility] += max(budget - price, ZERO) - max(client.budget - price, ZERO)
        client.budget = budget

    def invariants(self) -> Mapping[str, tuple[Fraction, Fraction]]:
        bids = {f"the bids for {e}": (self.bids[e], due) for e, due in self.due.items()}
        return bids | {"cost ≤ 2·Σ offers": (total(self.cost.values()), 2 * self.offered)}

    def scale(self) -> Fraction:
        """The least s ≥ 1 with Σ (offer − serving − s·distance)⁺ ≤ s·charge at every facility."""
        scale = ONE
        for e, charge in self.opening.items():
            users = [
                (j.offer - j.serving[e], j.distance[e]) for j in self.clients if e in j.serving
            ]
            scale = _least_scale(users, charge, scale)
        return scale

    def duals(self, lam: Fraction, mu: Fraction) -> AllocationDuals:
        """At λ = 1 the α add up to the cost, as greedy's do, so the claim is λ/(1 − μ) here too."""
        factor = (total(self.cost.values()) / self.offered if self.offered else ONE) / lam
        return AllocationDuals(
            alpha={client.name: factor * client.offer for client in self.clients},
            beta={use: factor * price for use, price in self._prices(self.scale())},
            gamma={resource: -mu / lam * cost for resource, cost in self.cost.items()},
        )

    def _prices(self, scale: Fraction) -> Iterator[tuple[tuple[str, str, Fraction], Fraction]]:
        for j in self.clients:
            for use, cost in j.connections.items():
                yield (j.name, *use), scale * cost
            for e, serving in j.serving.items():
                yield (j.name, e, ONE), max(serving, j.offer - scale * j.distance[e])


def _least_scale(
    users: Sequence[tuple[Fraction, Fraction]], charge: Fraction, scale: Fraction
) -> Fraction:
    """Newton's method from below, which is exact: each step leaves fewer users, or is the last."""
    while users := [(worth, distance) for worth, distance in users if worth > scale * distance]:
        needed = total(worth for worth, _ in users) / (charge + total(d for _, d in users))
        if needed <= scale:
            break
        scale = needed
    return scale
