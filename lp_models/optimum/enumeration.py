"""The optimum by trying every solution, or every load of a knapsack, in exact arithmetic."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from instances.basics import clock
from instances.basics.numbers import ZERO
from instances.basics.vectors import RationalVector, integers
from instances.costs.oracles.enumeration import Enumeration, Mask
from instances.problems.allocation import Allocation
from instances.problems.row_problems import RowProblem
from lp_models.optimum.candidate import Candidate, assigned, subset

_QUICK_WORK = 2**28
_QUICK_CELLS = 2**26
_MOST_ROWS = 1000


def subsets_work(instance: RowProblem) -> float:
    """log₂ of the work in quarter seconds, by the quicker of all subsets and the recursion."""
    recursion = math.log2(_knapsack_cells(instance) / _QUICK_CELLS)
    structure = instance.objective.structure
    terms = len(structure.curves) if structure else 0
    each = math.log2((len(instance.rows) + 4 * terms + 8) / _QUICK_WORK)
    subsets = len(instance.resources) + each if has_few_subsets(instance) else math.inf
    return min(subsets, recursion if recursion <= 2 else math.inf)


def has_few_subsets(instance: RowProblem) -> bool:
    return len(instance.resources) <= 32 and len(instance.rows) <= _MOST_ROWS


def best_subset(instance: RowProblem) -> Candidate:
    # A few resources are always enumerated, so that the first of equal solutions is given.
    recurse = len(instance.resources) > 24 and _knapsack_cells(instance) <= 4 * _QUICK_CELLS
    return _knapsack(instance) if recurse else _subsets(instance)


def _knapsack_cells(instance: RowProblem) -> float:
    """The size of the recursion over loads, which needs one row and a linear objective."""
    structure = instance.objective.structure
    if len(instance.rows) != 1 or structure is None or structure.curves:
        return math.inf
    capacity = math.lcm(*{a.denominator for a in instance.rows[0].normalised.values()})
    slow = 1 if _linear(instance).numerators.dtype != object else 32
    return min(capacity + 1024, 2**100) * max(1, len(instance.resources)) * slow


def _linear(instance: RowProblem) -> RationalVector:
    assert instance.objective.structure is not None
    values = RationalVector.of(
        instance.objective.structure.linear.get(e, 0) for e in instance.resources
    )
    return RationalVector(integers(values.numerators, sum(map(abs, values.numerators.tolist()))))


def _knapsack(instance: RowProblem) -> Candidate:
    """The best solution for each load of the one row, as the resources are added one by one."""
    row, at_least = instance.rows[0].normalised, instance.sign > 0
    sizes = RationalVector.of(row.get(name, ZERO) for name in instance.resources)
    need, values = sizes.denominator, _linear(instance).numerators
    weights = [min(weight, need + 1) for weight in sizes.numerators.tolist()]
    # best[load] is the greatest value within that load, or minus the least cost that reaches it.
    best, trail = np.zeros(need + 1, values.dtype), []
    if at_least:
        best[1:] = -values.sum() - 1
    for weight, value in zip(weights, values.tolist(), strict=True):
        clock.tick()
        before = np.append(np.full(weight, best[0], best.dtype), best[: need + 1 - weight])
        taken = before - instance.sign * value > best
        taken[: 0 if at_least else weight] = False
        best[taken] = before[taken] - instance.sign * value
        trail.append(np.packbits(taken))
    items, load = [], need
    for item in reversed(range(len(weights))):
        if trail[item][load // 8] >> (7 - load % 8) & 1:
            items.append(item)
            load = max(0, load - weights[item])
    return subset(instance, items)


def _subsets(instance: RowProblem) -> Candidate:
    cost, rows = instance.configuration_sets[0], []
    for row in instance.rows:
        entries = RationalVector.of(row.normalised.get(name, ZERO) for name in instance.resources)
        peak = sum(entries.numerators.tolist()) + entries.denominator
        rows.append((*cost.layout.sums(integers(entries.numerators, peak)), entries.denominator))

    def feasible(block: int) -> Mask:
        mask = np.ones(cost.layout.block_size, dtype=bool)
        for inner, outer, rhs in rows:
            left = rhs - outer[block]
            mask &= inner >= left if instance.sign > 0 else inner <= left
        return mask

    free = RationalVector(np.zeros(len(instance.resources), dtype=np.int64))
    found = Enumeration(cost.layout, cost.tabulation, free, instance.sign).least(feasible)
    assert found is not None, "a valid instance has a solution"
    return replace(subset(instance, cost.layout.items(found[1])), value=instance.sign * found[0])


def best_assignment(instance: Allocation, best: Candidate) -> Candidate:
    """Depth first. Where costs never fall, a part that costs too much is not completed."""
    monotone = all(cost.function.monotone for cost in instance.configuration_sets)
    listings = [request.strategies.listing or () for request in instance.requests]
    held: list[tuple[int, ...]] = [() for _ in instance.resources]
    costs: dict[tuple[int, tuple[int, ...]], Fraction] = {(e, ()): ZERO for e in range(len(held))}
    path, totals = [-1] if listings else [], [ZERO]
    winner, bar, reached = best.solution, best.value, False
    while path:
        clock.tick()
        depth = len(path) - 1
        slots, listing = instance.slots[depth], listings[depth]
        for use in listing[path[-1]] if path[-1] >= 0 else ():
            held[slots[use][0]] = held[slots[use][0]][:-1]
        path[-1] += 1
        del totals[depth + 1 :]
        if path[-1] == len(listing):
            path.pop()
            continue
        total = totals[depth]
        if len(costs) > 2**20:
            costs = {
                (e, own[:k]): costs[e, own[:k]]
                for e, own in enumerate(held)
                for k in range(len(own) + 1)
            }
        for resource, item in (slots[use] for use in listing[path[-1]]):
            before = held[resource]
            after = held[resource] = (*before, item)
            if (resource, after) not in costs:
                costs[resource, after] = instance.configuration_sets[resource].value(after)
            total += costs[resource, after] - costs[resource, before]
        promising = total < bar or (total == bar and not reached)
        if len(path) < len(listings):
            if promising or not monotone:
                path.append(-1)
                totals.append(total)
        elif promising:
            winner = [own[j] for own, j in zip(listings, path, strict=True)]
            bar, reached = total, True
    return assigned(instance, winner)
