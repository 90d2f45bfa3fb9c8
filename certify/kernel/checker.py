"""What the kernel asks of each problem, and the table of who answers."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from pkgutil import resolve_name
from typing import Any, ClassVar, Generic, TypeAlias, TypeVar

from certify.kernel.violation import DualCheck, Violation
from instances.problems.any_problem import Instance, Solution
from instances.problems.pricing import Proof

_CHECKERS = {
    "allocation": "allocation:AllocationChecker",
    "routing": "routing:RoutingChecker",
    "covering": "rows:CoveringChecker",
    "packing": "rows:PackingChecker",
    "online_lp": "online_lp:LPChecker",
}
"""Classes in ``certify.kernel.problems``. Checking one problem loads no other's code."""

ROUNDING = 100
"""The objective may owe this many times the tolerance to rounding."""
NOISE = Fraction(1, 10**4)
"""Where terms cancel, what is left may owe this share of the tolerance times their size."""
Reference: TypeAlias = Callable[[], Proof | None]
"""Gives the LP's own best dual, for a value that nothing else can confirm."""
P = TypeVar("P", bound=Instance)


class Checker(ABC, Generic[P]):
    """The constraints of one instance, and of its dual."""

    solution_shape: ClassVar[Any]
    duals_shape: ClassVar[Any]
    """The JSON types of a solution and of duals. The latter has ``build()``."""

    def __init__(self, instance: P) -> None:
        self.instance = instance

    @abstractmethod
    def read_solution(self, encoded: Any) -> Solution:
        """Refuses what has no place in the instance, but not what is only infeasible."""

    def read_duals(self, shape: Any) -> Any:
        return shape.build()

    @abstractmethod
    def primal_violations(self, solution: Solution) -> list[Violation]:
        """Every constraint of the instance that ``solution`` misses, by however little."""

    def is_integral(self, solution: Solution) -> bool:
        """Whether a feasible solution is one of those over which the optimum is taken."""
        return True

    def value(self, solution: Solution) -> tuple[Fraction | None, bool]:
        """The value of a feasible solution, and whether it is exact."""
        return self.instance.value_of(solution), not self.instance.error

    @abstractmethod
    def check_constraints(self, result: DualCheck, duals: Any) -> None:
        """Add to ``result`` the dual constraints that are missed by more than its tolerance."""

    @abstractmethod
    def require_known(self, duals: Any) -> None:
        """Refuse duals that name what the instance lacks."""

    @abstractmethod
    def confirms_value(
        self, result: DualCheck, given: Any, duals: Any, reference: Reference | None
    ) -> bool:
        """Whether duals that passed owe no more than rounding of their value to the tolerance."""


def checker_of(instance: Instance) -> Checker[Any]:
    return _kind(instance.form or instance.problem)(instance)


@cache
def _kind(problem: str) -> Callable[[Any], Checker[Any]]:
    return resolve_name(f"certify.kernel.problems.{_CHECKERS[problem]}")  # type: ignore[no-any-return]
