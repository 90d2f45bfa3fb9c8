"""Single constraints of the dual, with their terms, evaluated at one dual solution."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from certify.kernel.violation import DualCheck, Violation
from certify.views.symbols import Term, number, sum_numbers
from instances.basics.numbers import ZERO
from instances.basics.terminal import show_apart
from instances.problems.any_problem import Instance
from instances.problems.duals import Duals
from lp_models.optimum.candidate import Candidate
from lp_models.solving.linear_program import Label

Status: TypeAlias = Literal["violated", "tight", "slack"]
Notes: TypeAlias = dict[str, None]
"""Sentences on what is left out: each once, in order."""

SHOWN_WHOLE = 250
"""A dual with up to this many constraints is shown whole."""
_MOST_IN_A_LINE = 8


@dataclass(frozen=True)
class Constraint:
    """``lhs relation rhs``. The terms are missing where only the checker's record is known."""

    kind: str
    where: str
    lhs: Fraction
    relation: str
    rhs: Fraction
    status: Status
    left: Sequence[Term] = ()
    right: Sequence[Term] = ()

    @classmethod
    def failed(cls, found: Violation) -> "Constraint":
        when = "" if found.arrival is None else f" (after arrival {found.arrival})"
        where = found.where + when
        return cls(found.family, where, found.lhs, found.relation, found.rhs, "violated")

    @property
    def slack(self) -> Fraction:
        return _slack(self.lhs, self.relation, self.rhs)

    @property
    def state(self) -> str:
        """The status, admitting where it rests on the tolerance."""
        return "tight, within tolerance" if self.status == "tight" and self.slack else self.status

    @property
    def numbers(self) -> str:
        """The constraint in numbers, with the relation that is true of them."""
        tight = self.status == "tight"
        sign = ("≈" if self.slack else "=") if tight else "<" if self.lhs < self.rhs else ">"
        left = sum_numbers(self.left, total=not tight) if self.left else number(self.lhs)
        right = number(self.rhs) if len(self.right) < 2 else sum_numbers(self.right, not tight)
        if not tight and number(self.lhs) == number(self.rhs):
            left, right = show_apart(self.lhs, self.rhs)
        return f"{left} {sign} {right}"


@dataclass(frozen=True)
class ChainLine:
    """One line of the chain: how it follows from the last, and the constraints that it adds up."""

    relation: str
    formula: str
    value: Fraction
    reason: str
    constraints: Sequence[Constraint] = ()
    more: int = 0
    """How many constraints are left out. Violated ones are the last to go."""
    broken: bool = False


@dataclass
class PricedDual(ABC):
    """A dual solution, ready to be put into any constraint. ``check`` is the run's, if it is."""

    instance: Instance
    duals: Duals
    tolerance: Fraction = ZERO
    check: DualCheck | None = None

    @property
    def objective(self) -> Fraction:
        return self.duals.value

    @abstractmethod
    def variables(self) -> dict[Label, Fraction]:
        """Every variable that was given, in the order in which they are told."""

    def in_program(self) -> dict[Label, Fraction]:
        """``variables``, under the labels that they have in ``ProblemView.programs``."""
        return self.variables()

    @abstractmethod
    def tightest(
        self, best: Candidate | None, keep: int, notes: Notes
    ) -> Sequence[Iterator[Constraint]]:
        """For each kind of constraint its ``keep`` tightest at least, or a note on why not."""

    @abstractmethod
    def chain(self, best: Candidate) -> list[ChainLine]:
        """Weak duality, from the dual objective to the value of ``best``."""

    def solution_text(self, best: Candidate) -> str:
        """How the chain names ``best``, if it does."""
        return ""

    def negative_multipliers(self) -> Iterator[Constraint]:
        """The sign constraints that fail. Those that hold are not worth a line."""
        return iter(())

    def judged(
        self, kind: str, where: str, left: list[Term], right: list[Term], relation: str = ""
    ) -> Constraint:
        """By default ``left`` ≤ ``right`` in the dual of a minimum, and ≥ in that of a maximum."""
        relation = relation or ("<=" if self.instance.sign > 0 else ">=")
        sides = [[term.coefficient * term.value for term in side] for side in (left, right)]
        lhs, rhs = (sum(side, ZERO) for side in sides)
        allowed = self.tolerance and self.tolerance * sum(map(abs, sides[0] + sides[1]))
        slack = _slack(lhs, relation, rhs)
        status: Status = "violated" if slack < -allowed else "slack" if slack > allowed else "tight"
        return Constraint(kind, where, lhs, relation, rhs, status, left, right)

    def line(
        self, formula: str, value: Fraction, reason: str, used: Sequence[Constraint]
    ) -> ChainLine:
        broken = any(own.status == "violated" for own in used)
        shown = list(used)
        if len(shown) > _MOST_IN_A_LINE:
            shown.sort(key=lambda own: (own.status != "violated", len(own.left) < 2, len(own.left)))
            del shown[_MOST_IN_A_LINE // 2 :]
        relation = "?" if broken else "≤" if self.instance.sign > 0 else "≥"
        return ChainLine(relation, formula, value, reason, shown, len(used) - len(shown), broken)


def _slack(lhs: Fraction, relation: str, rhs: Fraction) -> Fraction:
    return rhs - lhs if relation == "<=" else lhs - rhs if relation == ">=" else -abs(lhs - rhs)
