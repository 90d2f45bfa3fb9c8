"""What a problem must say for its λ and μ to be proved, decided or fitted, and the size limits."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Generic, TypeVar

from certify.algorithms.protocol import Setup
from certify.smoothness.frontier import Cases, Point
from certify.smoothness.power_pairs import power_pair
from instances.basics.errors import TooLargeError, quote
from instances.basics.vectors import RationalVector
from instances.costs.configuration_set import ConfigurationSet
from instances.problems.any_problem import Instance

InstanceT = TypeVar("InstanceT", bound=Instance)
SetupT = TypeVar("SetupT", bound=Setup)
DualsT = TypeVar("DualsT")
_EFFORT = {"int32": 1, "int64": 4, "object": 32}
"""The work for one pair of sets, by the kind of array that can hold its numbers."""
_MOST_FOR_ONE = 2**27
MOST_WORK = 2**29
"""Over all the resources of an instance."""

ADVICE = "--run-only gives the pairs of the run and of the class"


class Definition(ABC, Generic[InstanceT, SetupT, DualsT]):
    number: int
    """The definition's number in the paper."""
    sign = 1
    """1 if a pair that holds still holds with a larger λ, and −1 if with a smaller."""
    ratio_is_rational = False

    @abstractmethod
    def ratio_weights(self, setup: SetupT) -> tuple[Fraction, Fraction]:
        """(a, b) such that the theorem's ratio falls as (a − b·μ)/λ rises."""

    @abstractmethod
    def cases(self, instance: InstanceT, setup: SetupT) -> Iterable[Cases]:
        """Every inequality that the definition asks of the instance."""

    @abstractmethod
    def prices(self, instance: InstanceT, duals: DualsT) -> list[RationalVector]:
        """The β of each item, for each of the instance's configuration sets."""

    def degrees(self, instance: InstanceT) -> list[Fraction | None]:
        """The degree of each cost, where it is a sum of powers."""
        return [cost.function.degree for cost in instance.configuration_sets]

    def proved_pair(
        self, instance: InstanceT, setup: SetupT, degree: Fraction | None
    ) -> Point | None:
        """The proved pair of costs that are not linear. Sums of powers have a ``degree``."""
        return power_pair(degree, float(self.ratio_weights(setup)[1])) if degree else None

    def notes(self, instance: InstanceT, setup: SetupT) -> list[str]:
        """How the definition was read, where the paper leaves that open."""
        return []


def relevant_groups(cost: ConfigurationSet) -> list[Sequence[int]]:
    """The groups of items that decide the cost's frontier."""
    function, layout = cost.function, cost.layout
    if function.degree == 1:  # every inequality of a linear function says λ = 1, or less
        paid = (item for group in layout.groups for item in group if cost.value([item]))
        return [] if (item := next(paid, None)) is None else [(item,)]
    known = function.elements
    return [g for g in layout.groups if known is None or any(layout.keys[i] in known for i in g)]


def require_room(states: int, size: int, what: str, owner: str | None, kind: str = "int32") -> int:
    """The work of a table of states × states, refused if it is too much."""
    work = states**2 * _EFFORT[kind]
    if work > _MOST_FOR_ONE:
        whose = "the objective" if owner is None else f"the cost of {quote(owner)}"
        raise TooLargeError(
            f"{whose} depends on {size:,} {what}, too many to decide exactly: about 12 fit, "
            f"and fewer with long numbers or several loads each; {ADVICE}"
        )
    return work
