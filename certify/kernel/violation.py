"""A constraint that does not hold."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal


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


def worst_first(violations: Sequence[Violation]) -> list[Violation]:
    return sorted(violations, key=lambda violation: -violation.excess)


def braces(names: Sequence[str]) -> str:
    return "{" + ", ".join(names) + "}"
