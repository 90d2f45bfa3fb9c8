"""Section 2's programs, with one linking row and one β for each use of a resource.

min Σ f_e(A)·z_eA                        max Σ α_i + Σ γ_e
Σ_j x_ij = 1                             α_i ≤ Σ β over strategy j
Σ_{A ∋ u} z_eA = Σ_{j ∋ u} x_ij          γ_e + Σ_{u ∈ A} β_u ≤ f_e(A)
Σ_A z_eA = 1
"""

import math
from fractions import Fraction
from typing import Any, ClassVar, cast

from instances.basics import clock
from instances.basics.errors import TooLargeError, quote
from instances.basics.numbers import to_json
from instances.basics.vectors import Floats
from instances.problems.allocation import Allocation
from instances.problems.allocation_duals import AllocationDuals, item_prices
from instances.problems.any_problem import Solution
from instances.problems.formulation import Formulated
from instances.problems.pricing import Proof
from lp_models import head_start
from lp_models.explicit.configurations import add_configurations, each, link_items, require_room
from lp_models.generated.strategies import StrategyMaster
from lp_models.natural.decisions import StrategyShares
from lp_models.optimum.candidate import Candidate, items_taken, using
from lp_models.optimum.enumeration import best_assignment
from lp_models.optimum.first_solution import first_assignment
from lp_models.problems.configuration_problems import LARGE, ConfigurationPrograms
from lp_models.results import HeadStart
from lp_models.solving.linear_program import Label, Labels, LinearProgram

_QUICK_ASSIGNMENTS = 2**16


class AllocationPrograms(ConfigurationPrograms):
    instance: Allocation
    master, shares = StrategyMaster, StrategyShares
    dual_symbols: ClassVar = {"serve": "alpha", "x": "strategy"}

    def primal(self, most: int) -> LinearProgram:
        instance = self.instance
        require_room(instance, most)
        for request in instance.requests:
            if request.strategies.listing is None:
                raise TooLargeError(f"{quote(request.name)} has too many strategies to write out")
        requests, resources = instance.arrival_names, list(instance.resources)
        names = [_item_names(instance, e) for e in range(len(resources))]
        lp = LinearProgram("allocation_primal", 1)
        serve = lp.add_rows(each("serve", requests), "=", [1] * len(requests))
        links = [
            lp.add_rows(each("link", own, resource), "=", [0] * len(own))
            for own, resource in zip(names, resources, strict=True)
        ]
        one = lp.add_rows(each("one", resources), "=", [1] * len(resources))
        for i, (request, slots) in enumerate(zip(instance.requests, instance.slots, strict=True)):
            listing = request.strategies.listing or ()
            x = lp.add_variables(_each_strategy(request.name, len(listing)), [0] * len(listing))
            for j, choice in enumerate(listing):
                lp.put(serve + i, x + j, 1)
                lp.put([links[e] + item for e, item in (slots[use] for use in choice)], x + j, -1)
        for e, cost in enumerate(instance.configuration_sets):
            z = add_configurations(lp, cost, names[e], resources[e])
            lp.put(one + e, z, 1)
            link_items(lp, cost, z, links[e])
        return lp

    def multipliers(self, primal: LinearProgram, proof: Proof) -> list[Fraction]:
        instance, duals = self.instance, cast(AllocationDuals, proof.duals)
        beta = item_prices(instance, duals.use_prices(instance))
        return [
            *(duals.alpha[request.name] for request in instance.requests),
            *(price for prices in beta for price in prices.fractions()),
            *(duals.gamma[name] for name in instance.resources),
        ]

    def head_start(self) -> HeadStart | None:
        instance = self.instance
        listed = (r.strategies for r in instance.requests if not r.strategies.implicit)
        if sum(len(strategies.uses) for strategies in listed) < LARGE:
            return None
        clock.progress("finding a first bound")
        model: Any = instance.application
        found = head_start.for_facilities(instance, model) if hasattr(model, "opening") else None
        return found or head_start.for_convex_loads(instance)

    def first_candidate(self, start: Solution | None = None) -> Candidate:
        return first_assignment(self.instance, start)

    def can_enumerate(self) -> bool:
        return all(request.strategies.listing is not None for request in self.instance.requests)

    def enumeration_work(self) -> float:
        sizes = [len(r.strategies.listing or ()) or math.inf for r in self.instance.requests]
        return sum(map(math.log2, sizes)) + math.log2((1 + len(sizes) / 16) / _QUICK_ASSIGNMENTS)

    def enumerate_optimum(self, best: Candidate | None = None) -> Candidate:
        return best_assignment(self.instance, best or self.first_candidate())

    def decode(self, formulated: Formulated, x: Floats) -> Candidate:
        return using(self.instance, items_taken(enumerate(formulated.decisions), x))


def _each_strategy(request: str, count: int) -> Labels:
    return lambda: (Label("x", (request, str(j))) for j in range(count))


def _item_names(instance: Allocation, e: int) -> list[str]:
    """A use goes by its request's name, and its load too if the request has several there."""
    names = []
    for group in instance.configuration_sets[e].layout.groups:
        for request, use in (instance.items[e][item] for item in group):
            own = instance.requests[request]
            load = to_json(own.strategies.uses[use].load)
            names.append(f"{own.name}:{load}" if len(group) > 1 else own.name)
    return names
