"""A decent first solution, which sets the scale of every program and outlasts its time limit."""

import heapq
from collections.abc import Container, Sequence
from contextlib import suppress
from fractions import Fraction

from instances.basics import clock
from instances.basics.errors import OutOfTimeError
from instances.basics.numbers import ONE, ZERO, rational
from instances.costs.curve import Curve
from instances.problems.allocation import Allocation, Assignment
from instances.problems.row_problems import RowProblem
from instances.problems.strategies import Choice, Strategies
from lp_models.optimum.candidate import Candidate, assigned, better, subset

_GRACE = 0.5
_MOST_SWEEPS = 12
_WORTH_A_SWEEP = Fraction(1, 10**4)


def first_assignment(instance: Allocation, start: Assignment | None) -> Candidate:
    """At least as good as ``start``, a feasible assignment that may be known already."""
    with clock.extended(_GRACE):
        best = assigned(instance, start or [_any(r.strategies) for r in instance.requests])
    with suppress(OutOfTimeError):
        for _ in range(_MOST_SWEEPS):
            before, best = best.value, better(1, best, _sweep(instance, best))
            if before - best.value <= _WORTH_A_SWEEP * before:
                break
    return best


def _any(strategies: Strategies) -> Choice:
    clock.tick()
    return strategies.cheapest([1] * len(strategies.uses))


def _sweep(instance: Allocation, start: Candidate) -> Candidate:
    """Move each request in turn to its cheapest strategy, given all the others."""
    assignment = list(start.solution)
    held = [set(items) for items in start.configurations]
    curves = [cost if isinstance(cost, Curve) else None for cost in instance.resources.values()]
    loads = [ZERO] * len(held)
    for request, slots, choice in zip(instance.requests, instance.slots, assignment, strict=True):
        for use in choice:
            loads[slots[use][0]] += request.strategies.uses[use].load

    def cost(resource: int, extra: Fraction, *items: int) -> Fraction:
        if curve := curves[resource]:
            return rational(curve.value(loads[resource] + extra))
        return instance.configuration_sets[resource].value([*held[resource], *items])

    costs = [cost(resource, ZERO) for resource in range(len(held))]
    for index, (request, slots) in enumerate(zip(instance.requests, instance.slots, strict=True)):
        clock.tick()
        uses = request.strategies.uses
        for direction in (-1, 1):
            if direction > 0:
                prices = [
                    max(ZERO, cost(resource, use.load, item) - costs[resource])
                    for use, (resource, item) in zip(uses, slots, strict=True)
                ]
                assignment[index] = request.strategies.cheapest(prices)
            for place in assignment[index]:
                resource, item = slots[place]
                held[resource] ^= {item}
                loads[resource] += direction * uses[place].load
                costs[resource] = cost(resource, ZERO)
    return assigned(instance, assignment)


def first_cover(instance: RowProblem) -> Candidate:
    """A greedy cover without its needless resources, or every resource if time runs out."""
    with clock.extended(_GRACE):
        best = subset(instance, range(len(instance.resources)))
    with suppress(OutOfTimeError):
        alone = _values_alone(instance)
        chosen = _greedy_cover(instance, alone)
        best = better(1, best, _by_merit(instance, alone, chosen, chosen))
    return best


def first_packing(instance: RowProblem) -> Candidate:
    """A greedy packing or the best single resource, or no resource if time runs out."""
    with clock.extended(_GRACE):
        best = subset(instance, ())
    with suppress(OutOfTimeError):
        alone = _values_alone(instance)
        best = better(-1, best, _by_merit(instance, alone, set(), range(len(alone))))
        peaks = (max(column.values(), default=0) for column in instance.columns.values())
        if fitting := [item for item, peak in enumerate(peaks) if peak <= 1]:
            best = better(-1, best, subset(instance, [max(fitting, key=alone.__getitem__)]))
    return best


def _values_alone(instance: RowProblem) -> list[Fraction]:
    alone = []
    for item in range(len(instance.resources)):
        clock.tick()
        alone.append(instance.configuration_sets[0].value([item]))
    return alone


def _by_merit(
    instance: RowProblem, alone: Sequence[Fraction], chosen: set[int], movable: Container[int]
) -> Candidate:
    """Drop or add each ``movable`` resource that the rows allow, by its value per weight."""
    cost, sign = instance.configuration_sets[0], instance.sign
    columns = list(instance.columns.values())
    weights = [sum(min(b, ONE) for b in column.values()) for column in columns]
    order = sorted(
        range(len(columns)),
        key=lambda i: (not weights[i], alone[i] / (weights[i] or 1)),
        reverse=True,
    )
    x = {instance.resources[item]: ONE for item in chosen}
    room = {row.name: sign * (row.load(x) - 1) for row in instance.rows}
    for item in [item for item in order if item in movable]:
        clock.tick()
        if any(b > room[row] for row, b in columns[item].items()):
            continue
        if cost.function.monotone or sign * (cost.value(chosen ^ {item}) - cost.value(chosen)) <= 0:
            chosen ^= {item}
            for row, b in columns[item].items():
                room[row] -= b
    return subset(instance, chosen)


def _greedy_cover(instance: RowProblem, costs: Sequence[Fraction]) -> set[int]:
    """Take the resource that covers most for its cost, until nothing is missing."""
    missing = dict.fromkeys(instance.row_named, ONE)
    queue, chosen = [(ZERO, item) for item in range(len(costs))], set()
    while queue:
        clock.tick()
        known, item = heapq.heappop(queue)
        column = instance.columns[instance.resources[item]]
        if gain := sum(min(b, missing[row]) for row, b in column.items()):
            if costs[item] / gain > known:
                heapq.heappush(queue, (costs[item] / gain, item))
                continue
            chosen.add(item)
            missing.update({row: max(ZERO, missing[row] - b) for row, b in column.items()})
    return chosen
