"""An integer solution, checked and costed exactly."""

from collections.abc import Iterable, Sequence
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


def selected(instance: Selection, items: Iterable[int]) -> Candidate | None:
    """None unless these resources satisfy every row."""
    chosen = sorted(items)
    x = {instance.resources[item]: ONE for item in chosen}
    if any(instance.sign * (row.load(x) - 1) < 0 for row in instance.rows):
        return None
    return Candidate(instance.families[0].value(chosen), [chosen])


def better(sign: int, best: Candidate, other: Candidate | None) -> Candidate:
    return other if other is not None and sign * (other.value - best.value) < 0 else best
