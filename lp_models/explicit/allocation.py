"""Section 2's programs, with one linking row and one β for each use of a resource.

min Σ f_e(A)·z_eA                        max Σ α_i + Σ γ_e
Σ_j x_ij = 1                             α_i ≤ Σ β over strategy j
Σ_{A ∋ u} z_eA = Σ_{j ∋ u} x_ij          γ_e + Σ_{u ∈ A} β_u ≤ f_e(A)
Σ_A z_eA = 1
"""

from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from instances.basics.numbers import to_json
from instances.problems.allocation import Allocation
from lp_models.explicit.configurations import each, each_set, holders, values
from lp_models.solving.linear_program import Label, Labels, LinearProgram


def primal(instance: Allocation) -> LinearProgram:
    lp = LinearProgram("allocation_primal", 1)
    strategies, offsets = list(_strategies(instance)), _offsets(instance)
    serve = lp.add_rows(each("serve", _requests(instance)), "=", [1] * len(instance.requests))
    link = lp.add_rows(_each_use("link", instance), "=", [0] * offsets[-1])
    one = lp.add_rows(each("one", list(instance.resources)), "=", [1] * len(instance.resources))
    x = lp.add_variables(_each_strategy("x", instance), [0] * len(strategies))
    for j, (request, uses) in enumerate(strategies):
        lp.put(serve + request, x + j, 1)
        lp.put([link + use for use in uses], x + j, -1)
    for e, family in enumerate(instance.configuration_sets):
        z = lp.add_variables(_each_configuration("z", instance, e), values(family))
        lp.put(one + e, z + np.arange(family.layout.count), 1)
        for item, configurations in holders(family):
            lp.put(link + offsets[e] + item, z + configurations, 1)
    return lp


def dual(instance: Allocation) -> LinearProgram:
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
    for e, family in enumerate(instance.configuration_sets):
        row = lp.add_rows(_each_configuration("configuration", instance, e), "<=", values(family))
        lp.put(row + np.arange(family.layout.count), gamma + e, 1)
        for item, configurations in holders(family):
            lp.put(row + configurations, beta + offsets[e] + item, 1)
    return lp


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
