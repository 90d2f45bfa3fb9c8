"""Section 2's programs, with one linking row and one β for each use of a resource.

min Σ f_e(A)·z_eA                        max Σ α_i + Σ γ_e
Σ_j x_ij = 1                             α_i ≤ Σ β over strategy j
Σ_{A ∋ u} z_eA = Σ_{j ∋ u} x_ij          γ_e + Σ_{u ∈ A} β_u ≤ f_e(A)
Σ_A z_eA = 1
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate
from typing import cast

import numpy as np

from instances.basics.errors import TooLargeError, quote
from instances.basics.numbers import to_json
from instances.basics.vectors import Floats
from instances.problems.allocation import Allocation
from instances.problems.allocation_duals import AllocationDuals, item_prices
from instances.problems.any_problem import Solution
from instances.problems.formulation import Formulated
from instances.problems.pricing import Proof
from lp_models.explicit.configurations import each, each_set, holders, require_room, values
from lp_models.generated.strategies import StrategyDecisions
from lp_models.natural.decisions import StrategyShares
from lp_models.natural.relaxation import relax
from lp_models.optimum.candidate import Candidate, using
from lp_models.optimum.enumeration import assignments_work, best_assignment
from lp_models.optimum.first import first_assignment
from lp_models.problems.configuration_problems import ConfigurationPrograms
from lp_models.results import Natural
from lp_models.solving.linear_program import Label, Labels, LinearProgram


class AllocationPrograms(ConfigurationPrograms):
    instance: Allocation
    decisions = StrategyDecisions

    def primal(self, most: int) -> LinearProgram:
        instance = self.instance
        _require_room(instance, most)
        lp = LinearProgram("allocation_primal", 1)
        strategies, offsets = list(_strategies(instance)), _offsets(instance)
        serve = lp.add_rows(each("serve", _requests(instance)), "=", [1] * len(instance.requests))
        link = lp.add_rows(_each_use("link", instance), "=", [0] * offsets[-1])
        one = lp.add_rows(each("one", list(instance.resources)), "=", [1] * len(instance.resources))
        x = lp.add_variables(_each_strategy("x", instance), [0] * len(strategies))
        for j, (request, uses) in enumerate(strategies):
            lp.put(serve + request, x + j, 1)
            lp.put([link + use for use in uses], x + j, -1)
        for e, cost in enumerate(instance.configuration_sets):
            z = lp.add_variables(_each_configuration("z", instance, e), values(cost))
            lp.put(one + e, z + np.arange(cost.layout.count), 1)
            for item, holding in holders(cost):
                lp.put(link + offsets[e] + item, z + holding, 1)
        return lp

    def dual(self, most: int) -> LinearProgram:
        instance = self.instance
        _require_room(instance, most)
        lp = LinearProgram("allocation_dual", -1)
        strategies, offsets = list(_strategies(instance)), _offsets(instance)
        requests, resources = _requests(instance), list(instance.resources)
        alpha = lp.add_variables(each("alpha", requests), [1] * len(requests), free=True)
        beta = lp.add_variables(_each_use("beta", instance), [0] * offsets[-1], free=True)
        gamma = lp.add_variables(each("gamma", resources), [1] * len(resources), free=True)
        first = lp.add_rows(_each_strategy("strategy", instance), "<=", [0] * len(strategies))
        for j, (request, uses) in enumerate(strategies):
            lp.put(first + j, alpha + request, 1)
            lp.put(first + j, [beta + use for use in uses], -1)
        for e, cost in enumerate(instance.configuration_sets):
            row = lp.add_rows(_each_configuration("configuration", instance, e), "<=", values(cost))
            lp.put(row + np.arange(cost.layout.count), gamma + e, 1)
            for item, holding in holders(cost):
                lp.put(row + holding, beta + offsets[e] + item, 1)
        return lp

    def multipliers(self, primal: LinearProgram, proof: Proof) -> list[Fraction]:
        instance, duals = self.instance, cast(AllocationDuals, proof.duals)
        beta = item_prices(instance, duals.use_prices(instance))
        return [
            *(duals.alpha[request.name] for request in instance.requests),
            *(price for prices in beta for price in prices.fractions()),
            *(duals.gamma[name] for name in instance.resources),
        ]

    def first_candidate(self, start: Solution | None = None) -> Candidate:
        return first_assignment(self.instance, start)

    def can_enumerate(self) -> bool:
        return all(request.strategies.listing is not None for request in self.instance.requests)

    def enumeration_work(self) -> float:
        return assignments_work(self.instance)

    def enumerate_optimum(self, best: Candidate | None = None) -> Candidate:
        return best_assignment(self.instance, best or self.first_candidate())

    def decode(self, formulated: Formulated, x: Floats) -> Candidate:
        used = {item for j, own in enumerate(formulated.decisions) if x[j] > 0.5 for item in own}
        uses = ({u for u, item in enumerate(own) if item in used} for own in self.instance.slots)
        return using(self.instance, uses)

    def natural_relaxation(self) -> Natural | None:
        return relax(self.instance, lambda: StrategyShares(self.instance))


def _require_room(instance: Allocation, most: int) -> None:
    require_room(instance, most)
    for request in instance.requests:
        if request.strategies.listing is None:
            raise TooLargeError(f"{quote(request.name)} has too many strategies to write out")


def _requests(instance: Allocation) -> list[str]:
    return [request.name for request in instance.requests]


def _offsets(instance: Allocation) -> list[int]:
    """Uses are numbered resource by resource; this is where each resource's begin."""
    return list(accumulate(map(len, instance.items), initial=0))


def _strategies(instance: Allocation) -> Iterator[tuple[int, list[int]]]:
    """Each strategy's request, and the numbers of its uses."""
    offsets = _offsets(instance)
    for index, (request, slots) in enumerate(zip(instance.requests, instance.slots, strict=True)):
        for choice in request.strategies.listing or ():
            yield index, [offsets[slots[use][0]] + slots[use][1] for use in choice]


def _each_strategy(symbol: str, instance: Allocation) -> Labels:
    return lambda: (
        Label(symbol, (request.name, str(j)))
        for request in instance.requests
        for j in range(len(request.strategies.listing or ()))
    )


def _item_names(instance: Allocation, e: int) -> list[str]:
    """A use goes by its request's name, and its load too if the request has several there."""
    names = []
    for group in instance.configuration_sets[e].layout.groups:
        for request, use in (instance.items[e][item] for item in group):
            own = instance.requests[request]
            load = to_json(own.strategies.uses[use].load)
            names.append(f"{own.name}:{load}" if len(group) > 1 else own.name)
    return names


def _each_use(symbol: str, instance: Allocation) -> Labels:
    return lambda: (
        Label(symbol, (name, resource))
        for e, resource in enumerate(instance.resources)
        for name in _item_names(instance, e)
    )


def _each_configuration(symbol: str, instance: Allocation, e: int) -> Labels:
    resource = list(instance.resources)[e]
    return each_set(symbol, instance.configuration_sets[e], _item_names(instance, e), resource)
