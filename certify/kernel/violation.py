"""A constraint that does not hold, and the list of them that a check finds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal

from instances.basics.numbers import ZERO
from instances.problems.pricing import Proof

KEPT = 20
"""How many of the worst violations are named."""


@dataclass(frozen=True)
class Violation:
    """``lhs relation rhs`` is false. ``where`` says which constraint, as ``names`` does in data."""

    family: str
    where: str
    names: Mapping[str, Any]
    lhs: Fraction
    relation: Literal["<=", ">="]
    rhs: Fraction
    arrival: int | None = None
    """The arrival, from 1, after which it first failed, where that is known."""

    @property
    def excess(self) -> Fraction:
        return self.lhs - self.rhs if self.relation == "<=" else self.rhs - self.lhs


@dataclass
class DualCheck:
    """What the check found. The duals are feasible only if ``holds``."""

    violations: list[Violation] = field(default_factory=list)
    violated: int | None = 0
    """How many constraints fail; None when an oracle found only the worst of a cost."""
    methods: set[str] = field(default_factory=set)
    unfinished: str | None = None
    """Why some constraints were neither confirmed nor refuted."""
    tolerance: Fraction = ZERO
    """The tolerance that applied: 0 if it was withdrawn, because the objective's terms cancel."""
    floors: list[Fraction] = field(default_factory=list, repr=False)
    """For each cost, a floor under its slacks at the prices as the tolerance eased them."""
    hint: str | None = None
    """What would make duals that fail hold: other signs, or a factor."""
    reference: Proof | None = field(default=None, repr=False)
    """The LP's own dual, if it was needed to confirm the value."""

    @property
    def holds(self) -> bool:
        return not self.violations and self.unfinished is None

    def add(self, violations: Sequence[Violation], count: int | None) -> None:
        self.violations += violations
        self.violated = None if count is None or self.violated is None else self.violated + count


def worst_first(violations: Sequence[Violation]) -> list[Violation]:
    return sorted(violations, key=lambda violation: -violation.excess)


def braces(names: Sequence[str]) -> str:
    return "{" + ", ".join(names) + "}"
