"""What every problem answers for itself."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any, ClassVar, Self, TypeAlias

from instances import problems
from instances.costs.configuration_set import ConfigurationSet
from instances.problems.application import Application, Description

Fractional: TypeAlias = Mapping[str, Fraction]
"""x for each resource; 0 when left out."""
Solution: TypeAlias = Any
"""The decisions, in the problem's own form: an ``Assignment`` or a ``Fractional``."""
Write: TypeAlias = Callable[[Fraction], Any]
"""How a number goes into JSON: as a float in a report, as "p/q" in a certificate."""


class Instance(ABC):
    """An instance of any problem. It is valid once built, and never changes."""

    problem: ClassVar[str]
    """The key by which each layer finds its part for this problem."""
    form: ClassVar[str] = ""  # the key that takes its place, for a special way of holding it
    sign: int
    """1 when a cost is minimised, and −1 when a value is maximised."""
    application: Application | None
    description = ""
    """What its file says of it, for people. It is no part of equality, and is not written back."""

    @property
    @abstractmethod
    def arrival_names(self) -> Sequence[str]:
        """The arrivals, in order."""

    @abstractmethod
    def prefix(self, arrivals: int) -> Self:
        """The instance as it stands after this many arrivals."""

    @property
    @abstractmethod
    def configuration_sets(self) -> Sequence[ConfigurationSet]:
        """The configurations of each cost."""

    @property
    @abstractmethod
    def error(self) -> Fraction:
        """How far, relatively, a computed value may be from the true one; 0 when rational."""

    @abstractmethod
    def value_of(self, solution: Solution) -> Fraction | None:
        """The cost or value of a solution with no rounding, or None if that is too much work."""

    @abstractmethod
    def solution_to_json(self, solution: Solution, write: Write) -> Any:
        """A solution as reports, certificates and solution files hold it."""

    def describe(self, solution: Solution) -> Description | None:
        """A solution in the words of the application. None if there is none, or it is partial."""
        return self.application.describe(solution) if self.application else None

    @abstractmethod
    def count_plain_constraints(self) -> int:
        """How many constraints the dual has, besides its signs and its configurations."""

    def total_dual_constraints(self) -> int:
        return self.count_plain_constraints() + sum(c.layout.count for c in self.configuration_sets)

    def count_dual_constraints(self) -> int | str:
        """Their number, signs aside; or past 2^53 a sum such as "2^1000+1000"."""
        return problems.counting.written(self.count_plain_constraints(), self.configuration_sets)
