"""A decent first solution, which sets the scale of every program and outlasts its time limit."""

import heapq
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from instances.basics import clock
from instances.basics.errors import OutOfTimeError
from instances.basics.numbers import ONE, ZERO, rational
from instances.costs.curve import Curve
from instances.problems.allocation import Allocation, Assignment
from instances.problems.any_problem import Instance
from instances.problems.row_problems import RowProblem
from instances.problems.strategies import Choice, Strategies
from lp_models.optimum.candidate import Candidate, assigned, better

_GRACE = 0.5
_MOST_SWEEPS = 12
_WORTH_A_SWEEP = Fraction(1, 10**4)


def first_candidate(instance: Instance, start: Assignment | None) -> Candidate:
    """``start`` is a feasible assignment, if an allocation has one already."""
    with clock.extended(_GRACE):
        if isinstance(instance, Allocation):
            best = assigned(instance, start or [_any(r.strategies) for r in instance.requests])
        else:
            items = list(range(len(instance.resources))) if instance.sign > 0 else []
            best = Candidate(instance.configuration_sets[0].value(items), [items])
    with suppress(OutOfTimeError):
        if not isinstance(instance, Allocation):
            return better(instance.sign, best, _by_merit(instance))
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
    assignment = list(start.assignment)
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


def _by_merit(instance: RowProblem) -> Candidate:
    """Covering drops, and packing adds, each resource that the rows allow, by value per weight."""
    family, sign = instance.configuration_sets[0], instance.sign
    columns = [instance.columns[name] for name in instance.resources]
    alone = []
    for item in range(len(columns)):
        clock.tick()
        alone.append(family.value([item]))
    weights = [sum(min(b, ONE) for b in column.values()) for column in columns]
    order = sorted(
        range(len(columns)),
        key=lambda i: (not weights[i], alone[i] / (weights[i] or 1)),
        reverse=True,
    )
    chosen = _greedy_cover(instance, alone) if sign > 0 else set()
    x = {instance.resources[item]: ONE for item in chosen}
    room = {row.name: sign * (row.load(x) - 1) for row in instance.rows}
    for item in [item for item in order if sign < 0 or item in chosen]:
        clock.tick()
        if any(b > room[row] for row, b in columns[item].items()):
            continue
        if (
            family.function.monotone
            or sign * (family.value(chosen ^ {item}) - family.value(chosen)) <= 0
        ):
            chosen ^= {item}
            for row, b in columns[item].items():
                room[row] -= b
    best = Candidate(family.value(chosen), [sorted(chosen)])
    for item, column in enumerate(columns if sign < 0 else ()):
        if max(column.values(), default=0) <= 1:
            best = better(sign, best, Candidate(alone[item], [[item]]))
    return best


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
