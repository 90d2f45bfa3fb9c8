"""What every problem says of its own programs. Nothing here knows of configurations."""

from abc import ABC, abstractmethod
from fractions import Fraction
from functools import partial

from instances.basics.errors import UnfinishedError
from instances.basics.vectors import Floats
from instances.problems.any_problem import Instance, Solution
from instances.problems.formulation import Formulated, formulate
from instances.problems.pricing import Proof
from lp_models import optimum
from lp_models.optimum.candidate import Candidate
from lp_models.results import HeadStart, LPMode, LPResult, Natural, OptimumResult
from lp_models.solving.linear_program import LinearProgram


class Programs(ABC):
    """The LP, the dual and the integer optimum of one instance."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    @abstractmethod
    def primal(self, most: int) -> LinearProgram:
        """The LP written out. Raises TooLargeError at once if its size is over ``most``."""

    @abstractmethod
    def dual(self, most: int) -> LinearProgram:
        """Its dual: variable k belongs to row k of the primal, and row k to its variable k."""

    @abstractmethod
    def multipliers(self, primal: LinearProgram, proof: Proof) -> list[Fraction]:
        """The proof's dual variable for each row of ``primal``, in order."""

    def head_start(self) -> HeadStart | None:
        """A quick bound and solution, if the instance is large and has a method for that."""
        return None

    @abstractmethod
    def solve_offline(
        self,
        mode: LPMode,
        start: Solution | None,
        proof: Proof | None,
        ahead: HeadStart | None = None,
    ) -> tuple[LPResult, OptimumResult]:
        """Rigorous bounds on the LP and on the optimum, as close as the time left allows."""

    @abstractmethod
    def can_enumerate(self) -> bool:
        """Whether enumeration can start at all, however long it would take."""

    @abstractmethod
    def enumerate_optimum(self, best: Candidate | None = None) -> Candidate:
        """The first optimal solution in the order of the instance. ``best`` only prunes."""

    @abstractmethod
    def decode(self, formulated: Formulated, x: Floats) -> Candidate | None:
        """The solution near a point of the integer program, checked exactly, if there is one."""

    def prove_optimum(self, best: Candidate, for_certificate: bool = False) -> "optimum.Searched":
        """Prove ``best`` optimal or improve on it, by branch and bound, as far as time allows."""
        try:
            formulated = formulate(self.instance)
            decode = partial(self.decode, formulated)
            return optimum.branch_and_bound(formulated.program, decode, best, for_certificate)
        except UnfinishedError as error:
            return optimum.Searched(best, None, reason=str(error))

    def natural_relaxation(self) -> Natural | None:
        """The relaxation that applies each cost to a fractional load, if there is one."""
        return None
