"""What lets a report speak of paths, schedules or facilities instead of strategies."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, ClassVar, TypeAlias

Cell: TypeAlias = str | int | float | list[str]

Decisions: TypeAlias = Sequence[Mapping[str, Fraction]] | Mapping[str, Fraction]
"""The loads {resource: load} of each request in turn; or, with rows, {resource: x}."""


@dataclass(frozen=True)
class Description:
    """A solution in an application's own words: headline facts, and a table of like records."""

    facts: Mapping[str, Cell]
    records: Sequence[Mapping[str, Cell]] = field(default_factory=tuple)


class Application(ABC):
    """The model from which an instance was built."""

    kind: ClassVar[str]

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The whole instance file, in the application's compact form."""

    @abstractmethod
    def describe(self, decisions: Decisions) -> Description:
        """Tell a complete solution."""

    @property
    def norm(self) -> Fraction | None:
        """q, if the cost is the q-th power of a norm: ratios then have a meaningful q-th root."""
        return None

    @property
    def opening_charges(self) -> Mapping[str, Fraction]:
        """If each strategy puts a load of 1 on one facility: what each costs to open, even 0."""
        return {}
