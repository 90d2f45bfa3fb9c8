"""What a problem must say for its λ and μ to be proved, decided or fitted."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from fractions import Fraction
from typing import Generic, TypeVar

from certify.algorithms.protocol import Setup
from certify.smoothness.frontier import Cases, Point
from certify.smoothness.power_pairs import power_pair
from instances.basics.vectors import RationalVector
from instances.problems.any_problem import Instance

InstanceT = TypeVar("InstanceT", bound=Instance)
SetupT = TypeVar("SetupT", bound=Setup)
DualsT = TypeVar("DualsT")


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

    def proved_pair(
        self, instance: InstanceT, setup: SetupT, degree: Fraction | None
    ) -> Point | None:
        """The proved pair of costs that are not linear. Sums of powers have a ``degree``."""
        return power_pair(degree, float(self.ratio_weights(setup)[1])) if degree else None

    def notes(self, instance: InstanceT, setup: SetupT) -> list[str]:
        """How the definition was read, where the paper leaves that open."""
        return []
