"""An integer solution, checked and costed exactly."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from instances.basics.numbers import ONE, ZERO
from instances.problems.allocation import Allocation, Assignment
from instances.problems.any_problem import Instance, Solution
from instances.problems.row_problems import RowProblem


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
    return Candidate(instance.cost(assignment), instance.items_used(assignment), list(assignment))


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


def selected(instance: RowProblem, items: Iterable[int]) -> Candidate | None:
    """None unless these resources satisfy every row."""
    chosen = sorted(items)
    x = {instance.resources[item]: ONE for item in chosen}
    if any(instance.sign * (row.load(x) - 1) < 0 for row in instance.rows):
        return None
    return Candidate(instance.configuration_sets[0].value(chosen), [chosen])


def better(sign: int, best: Candidate, other: Candidate | None) -> Candidate:
    return other if other is not None and sign * (other.value - best.value) < 0 else best
