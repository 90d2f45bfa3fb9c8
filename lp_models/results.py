"""What is known of an instance's LP and of the optimum when their time is up."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from instances.basics.numbers import show
from instances.problems.integer_program import Branch
from instances.problems.pricing import Proof
from lp_models.optimum.candidate import Candidate

LPMode: TypeAlias = Literal["auto", "explicit", "generate", "off"]

_TIGHT = Fraction(1, 10**7)


@dataclass(frozen=True)
class Natural:
    """The natural relaxation's value lies between ``lower`` and ``upper``, rigorously."""

    lower: Fraction
    upper: Fraction

    @property
    def exact(self) -> Fraction | None:
        """The value, if the two ends meet."""
        return self.lower if self.lower == self.upper else None

    @property
    def value(self) -> float | None:
        """The value to seven digits, if the two ends agree that far."""
        tight = self.upper - self.lower <= _TIGHT * self.upper
        return float(show((self.lower + self.upper) / 2, 7)) if tight else None


@dataclass(frozen=True)
class HeadStart:
    """What is known before any long stage: a solution, a dual, and an LP solution's value."""

    best: Candidate | None
    proof: Proof
    lp_value: Fraction | None = None
    size: tuple[int, int] = (0, 0)
    """The rows and columns of that LP."""
    improve: Callable[[Candidate], Candidate] | None = None
    """A longer search for a solution, for when the run has had its time."""


@dataclass(frozen=True)
class LPResult:
    """The LP's value lies between ``proof.bound`` and ``value``, that of a primal solution."""

    status: Literal["optimal", "bounded", "skipped"]
    method: Literal["explicit", "generate", "prices"] | None = None
    value: Fraction | None = None
    exact: bool = False
    proof: Proof | None = None
    size: tuple[int, int] | None = None
    """Rows and columns of the program that was solved."""
    solved: tuple[Fraction, Fraction] | None = None
    """What HiGHS found for the explicit primal and, separately, for the explicit dual."""
    reason: str | None = None
    natural: Natural | None = None


@dataclass(frozen=True)
class OptimumResult:
    """The optimum lies between ``bound`` and the value of ``best``. Both ends are rigorous."""

    best: Candidate | None
    optimal: bool
    bound: Fraction | None
    method: Literal["enumeration", "milp", "lp"]
    by_solver: bool = False
    """Whether HiGHS calls ``best`` optimal, though that is not proved."""
    reason: str | None = None
    branches: list[Branch] | None = None
    """The proof, if branch and bound made it and it is small enough to keep."""
