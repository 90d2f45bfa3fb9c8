"""An integer solution, checked and costed exactly."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from instances.allocation import Allocation, Assignment
from instances.numbers import ONE, ZERO
from instances.problems import Instance, Solution
from instances.selection import Selection


@dataclass(frozen=True)
class Candidate:
    """``configurations`` holds the items of each family; only an allocation has ``assignment``."""

    value: Fraction
    configurations: Sequence[Sequence[int]]
    assignment: Assignment = ()

    def solution(self, instance: Instance) -> Solution:
        if isinstance(instance, Allocation):
            return self.assignment
        chosen = set(self.configurations[0])
        return {
            name: ONE if item in chosen else ZERO for item, name in enumerate(instance.resources)
        }


def assigned(instance: Allocation, assignment: Assignment) -> Candidate:
    return Candidate(
        instance.cost(assignment), instance.configurations(assignment), list(assignment)
    )


def using(instance: Allocation, uses: Iterable[Collection[int]]) -> Candidate:
    """For each request the strategy with these uses, or else one with the fewest others."""
    assignment = []
    for request, used in zip(instance.requests, uses, strict=True):
        choice = tuple(sorted(used))
        if not request.strategies.allows(choice):  # a flow may hold needless cycles too
            prices = [int(use not in used) for use in range(len(request.strategies.uses))]
            choice = request.strategies.cheapest(prices)
        assignment.append(choice)
    return assigned(instance, assignment)


def selected(instance: Selection, items: Iterable[int]) -> Candidate | None:
    """None unless these resources satisfy every row."""
    chosen = sorted(items)
    x = {instance.resources[item]: ONE for item in chosen}
    if any(instance.sign * (row.load(x) - 1) < 0 for row in instance.rows):
        return None
    return Candidate(instance.families[0].value(chosen), [chosen])


def better(sign: int, best: Candidate, other: Candidate | None) -> Candidate:
    return other if other is not None and sign * (other.value - best.value) < 0 else best
