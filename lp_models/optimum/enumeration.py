"""The optimum by trying every solution, in exact arithmetic."""

import math
from fractions import Fraction

import numpy as np

from instances import clock
from instances.allocation import Allocation
from instances.costs.oracles.enumeration import Enumeration, Mask
from instances.numbers import ZERO
from instances.problems import Instance
from instances.scaled import Scaled, integers
from instances.selection import Selection
from lp_models.candidate import Candidate, assigned

_QUICK_ASSIGNMENTS = 2**15
_QUICK_WORK = 2**28
_MOST_ROWS = 1000


def is_quick(instance: Instance) -> bool:
    if isinstance(instance, Allocation):
        sizes = [len(r.strategies.listing or ()) or math.inf for r in instance.requests]
        return (
            sum(map(math.log2, sizes)) + math.log2(1 + len(sizes) / 16)
            <= math.log2(_QUICK_ASSIGNMENTS) + 1
        )
    structure = instance.objective.structure
    terms = len(structure.curves) if structure else 0
    work = instance.families[0].layout.count * (len(instance.rows) + 4 * terms + 8)
    return work <= _QUICK_WORK and len(instance.rows) <= _MOST_ROWS


def is_possible(instance: Instance) -> bool:
    """Whether enumeration can start at all, however long it would take."""
    if isinstance(instance, Allocation):
        return all(request.strategies.listing is not None for request in instance.requests)
    return len(instance.resources) <= 32 and len(instance.rows) <= _MOST_ROWS


def enumerate_optimum(instance: Instance, best: Candidate) -> Candidate:
    """The first optimal solution in the order of the instance. ``best`` only prunes."""
    if isinstance(instance, Allocation):
        return _assignments(instance, best)
    return _subsets(instance)


def _subsets(instance: Selection) -> Candidate:
    family, rows = instance.families[0], []
    for row in instance.rows:
        entries = Scaled.of(row.normalised.get(name, ZERO) for name in instance.resources)
        peak = sum(entries.numerators.tolist()) + entries.denominator
        rows.append((*family.layout.sums(integers(entries.numerators, peak)), entries.denominator))

    def feasible(block: int) -> Mask:
        mask = np.ones(family.layout.block_size, dtype=bool)
        for inner, outer, rhs in rows:
            left = rhs - outer[block]
            mask &= inner >= left if instance.sign > 0 else inner <= left
        return mask

    free = Scaled(np.zeros(len(instance.resources), dtype=np.int64))
    found = Enumeration(family.layout, family.tabulation, free, instance.sign).least(feasible)
    assert found is not None, "a valid instance has a solution"
    return Candidate(instance.sign * found[0], [family.layout.items(found[1])])


def _assignments(instance: Allocation, best: Candidate) -> Candidate:
    """Depth first. Where costs never fall, a part that costs too much is not completed."""
    monotone = all(family.function.monotone for family in instance.families)
    listings = [request.strategies.listing or () for request in instance.requests]
    held: list[tuple[int, ...]] = [() for _ in instance.resources]
    costs: dict[tuple[int, tuple[int, ...]], Fraction] = {(e, ()): ZERO for e in range(len(held))}
    path, totals = [-1] if listings else [], [ZERO]
    winner, bar, reached = best.assignment, best.value, False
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
            before, held[resource] = held[resource], (*held[resource], item)
            if (resource, held[resource]) not in costs:
                costs[resource, held[resource]] = instance.families[resource].value(held[resource])
            total += costs[resource, held[resource]] - costs[resource, before]
        promising = total < bar or (total == bar and not reached)
        if len(path) < len(listings):
            if promising or not monotone:
                path.append(-1)
                totals.append(total)
        elif promising:
            winner, bar, reached = (
                [own[j] for own, j in zip(listings, path, strict=True)],
                total,
                True,
            )
    return assigned(instance, winner)
