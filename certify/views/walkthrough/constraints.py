"""Single constraints of the dual, with their terms, evaluated at one dual solution."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from typing import Literal, TypeAlias

from certify.kernel.checker import checker_of
from certify.kernel.configurations import ConfigurationChecker
from certify.kernel.violation import DualCheck, Violation
from certify.running.judgement import Judgement
from certify.views.walkthrough.symbols import (
    Term,
    loads_text,
    number,
    sum_numbers,
    use_labels,
    variables,
)
from instances.basics.numbers import ZERO, show_apart
from instances.problems.allocation import Allocation
from instances.problems.allocation_duals import AllocationDuals, item_prices
from instances.problems.any_problem import Instance
from instances.problems.duals import Duals
from instances.problems.pricing import margin
from instances.problems.row_duals import resource_prices
from instances.problems.strategies import Choice
from lp_models.results import LPResult
from lp_models.solving.linear_program import Label

Status: TypeAlias = Literal["violated", "tight", "slack"]

_SOLVER_TOLERANCE = Fraction(1, 10**7)
"""How near its limit a constraint is called tight, where the LP was solved in floats only."""


@dataclass(frozen=True)
class Constraint:
    """``lhs relation rhs``. The terms are missing where only the checker's record is known."""

    family: str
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
        return cls(
            found.family, found.where + when, found.lhs, found.relation, found.rhs, "violated"
        )

    @property
    def slack(self) -> Fraction:
        return self.rhs - self.lhs if self.relation == "<=" else self.lhs - self.rhs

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


class PricedDual:
    """A dual solution, ready to be put into any constraint. ``check`` is the run's, if it is."""

    def __init__(
        self, instance: Instance, duals: Duals, tolerance: Fraction, check: DualCheck | None
    ) -> None:
        self.instance, self.duals, self.tolerance, self.check = instance, duals, tolerance, check
        self.relation = "<=" if instance.sign > 0 else ">="
        if isinstance(instance, Allocation):
            assert isinstance(duals, AllocationDuals)
            self.beta = duals.use_prices(instance)
            self.prices = item_prices(instance, self.beta)
            self._labels = cache(lambda i: list(use_labels(instance.requests[i]).values()))
        else:
            assert not isinstance(duals, AllocationDuals)
            self.prices = [resource_prices(instance, duals.beta)]

    def strategy(self, request: int, choice: Choice) -> Constraint:
        """α_i ≤ Σ β over the strategy."""
        assert isinstance(self.instance, Allocation) and isinstance(self.duals, AllocationDuals)
        own = self.instance.requests[request]
        where = f"request {own.name}, strategy {loads_text(own.strategies.loads(choice).items())}"
        alpha = Term(Label("alpha", (own.name,)), self.duals.alpha.get(own.name, ZERO))
        return self._judged("strategy", where, [alpha], [self._use(request, u) for u in choice])

    def _use(self, request: int, use: int) -> Term:
        return Term(self._labels(request)[use], self.beta[request][use])

    def resource(self, name: str) -> Constraint:
        """Σ b·α against β_e."""
        assert not isinstance(self.duals, AllocationDuals)
        beta = Term(Label("beta", (name,)), self.duals.beta.get(name, ZERO))
        return self._judged("resource", f"resource {name}", self._columns.get(name, []), [beta])

    @cached_property
    def _columns(self) -> dict[str, list[Term]]:
        assert not isinstance(self.instance, Allocation)
        assert not isinstance(self.duals, AllocationDuals)
        columns: dict[str, list[Term]] = {}
        rows = self.duals.rows(self.instance)
        for label, (value, row) in zip(variables(self.instance, self.duals), rows, strict=False):
            for name, b in row.items() if value else ():
                columns.setdefault(name, []).append(Term(label, value, b))
        return columns

    def configuration(self, index: int, items: Sequence[int]) -> Constraint:
        """γ + Σ β over the configuration, against its cost."""
        instance, items = self.instance, sorted(items)
        if isinstance(instance, Allocation):
            assert isinstance(self.duals, AllocationDuals)
            owner: tuple[str, ...] = (list(instance.resources)[index],)
            gamma = self.duals.gamma.get(owner[0], ZERO)
            betas = [self._use(*instance.items[index][item]) for item in items]
        else:
            assert not isinstance(self.duals, AllocationDuals)
            owner, gamma = (), self.duals.gamma
            betas = [
                Term(Label("beta", (instance.resources[e],)), self.prices[0].at(e)) for e in items
            ]
        checker = checker_of(instance)
        assert isinstance(checker, ConfigurationChecker)
        where, _ = checker.name_configuration(index, items)
        members = tuple(str(term.label.names[0]) for term in betas)
        left = [Term(Label("gamma", owner), gamma), *betas]
        cost = Term(
            Label("f", (*owner, members)),
            instance.configuration_sets[index].value(items) * margin(instance),
        )
        return self._judged("configuration", where, left, [cost])

    def negative_multipliers(self) -> Iterator[Constraint]:
        """The sign constraints that fail. Those that hold are not worth a line."""
        if not isinstance(self.duals, AllocationDuals):
            for label, value in variables(self.instance, self.duals).items():
                if value < 0 and label.symbol in ("alpha", "box"):
                    where, left = f"the sign of {label.names[0]}'s multiplier", [Term(label, value)]
                    yield Constraint("sign", where, value, ">=", ZERO, "violated", left)

    def _judged(self, family: str, where: str, left: list[Term], right: list[Term]) -> Constraint:
        sides = [[term.coefficient * term.value for term in side] for side in (left, right)]
        lhs, rhs = (sum(side, ZERO) for side in sides)
        allowed = self.tolerance and self.tolerance * sum(map(abs, sides[0] + sides[1]))
        slack = self.instance.sign * (rhs - lhs)
        status: Status = "violated" if slack < -allowed else "slack" if slack > allowed else "tight"
        return Constraint(family, where, lhs, self.relation, rhs, status, left, right)


def run_dual(run: Judgement) -> PricedDual | None:
    if run.duals is None or run.check is None:
        return None
    return PricedDual(
        run.instance, run.duals.without_noise(run.tolerance), run.tolerance, run.check
    )


def lp_dual(instance: Instance, lp: LPResult) -> PricedDual | None:
    if lp.status != "optimal" or lp.proof is None:
        return None
    tolerance = ZERO if lp.exact and not instance.error else _SOLVER_TOLERANCE
    return PricedDual(instance, lp.proof.duals, tolerance, None)
