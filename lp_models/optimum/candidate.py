"""An integer solution, checked and costed exactly."""

from collections.abc import Collection, Container, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from instances.basics.numbers import ONE, ZERO
from instances.basics.vectors import Floats
from instances.problems.allocation import Allocation, Assignment
from instances.problems.any_problem import Solution
from instances.problems.formulation import Item
from instances.problems.row_problems import RowProblem


@dataclass(frozen=True)
class Candidate:
    """A feasible solution of any problem, in that problem's own form, with its exact value."""

    value: Fraction
    solution: Solution
    configurations: Sequence[Sequence[int]] = ()
    """The items that it uses of each configuration set, if the problem has any."""


def assigned(instance: Allocation, assignment: Assignment) -> Candidate:
    return Candidate(instance.cost(assignment), list(assignment), instance.items_used(assignment))


def items_taken(columns: Iterable[tuple[int, Iterable[Item]]], x: Floats) -> set[Item]:
    """The items of those binary columns that are 1 in a solver's ``x``."""
    return {item for column, items in columns if x[column] > 0.5 for item in items}


def using(instance: Allocation, items: Container[Item]) -> Candidate:
    """For each request the strategy with these items, or else one with the fewest others."""
    assignment = []
    for request, slots in zip(instance.requests, instance.slots, strict=True):
        choice = tuple(use for use, item in enumerate(slots) if item in items)
        if not request.strategies.allows(choice):  # a flow may hold needless cycles too
            choice = request.strategies.cheapest([int(item not in items) for item in slots])
        assignment.append(choice)
    return assigned(instance, assignment)


def subset(instance: RowProblem, items: Iterable[int]) -> Candidate:
    """These resources, which the caller knows to satisfy every row."""
    chosen = sorted(items)
    x = dict.fromkeys(instance.resources, ZERO) | {instance.resources[item]: ONE for item in chosen}
    return Candidate(instance.configuration_sets[0].value(chosen), x, [chosen])


def selected(instance: RowProblem, items: Collection[int]) -> Candidate | None:
    """None unless these resources satisfy every row."""
    x = {instance.resources[item]: ONE for item in items}
    broken = any(instance.sign * (row.load(x) - 1) < 0 for row in instance.rows)
    return None if broken else subset(instance, items)


def better(sign: int, best: Candidate, other: Candidate | None) -> Candidate:
    return other if other is not None and sign * (other.value - best.value) < 0 else best
