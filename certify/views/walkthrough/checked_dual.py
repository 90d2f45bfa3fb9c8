"""The dual that the checker holds a run to, as plain inequalities for a reader to try values in.

It is read off the one description of the dual, ``ProblemView.programs``, and adds nothing to it.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.views.problems.interface import ProblemView
from instances.basics.errors import TooLargeError, UnfinishedError
from instances.basics.numbers import ZERO, total
from lp_models.solving.linear_program import Label, LinearProgram
from lp_models.solving.simplex import BoundedLP, Optimal

MOST_VARIABLES = 100
MOST_CONSTRAINTS = 400


@dataclass(frozen=True)
class DualConstraint:
    """Σ coefficient·variable against ``rhs``. It belongs to the primal's variable ``partner``."""

    terms: Mapping[int, Fraction]
    relation: str
    rhs: Fraction
    partner: Label
    floor: Fraction = ZERO
    """The partner's lower bound."""


@dataclass(frozen=True)
class Optimum:
    """An optimal solution of the dual, and one of the primal."""

    value: Fraction
    duals: Sequence[Fraction]
    used: Sequence[Fraction]
    """For each constraint, how far its partner is above its lower bound."""
    room: Sequence[Fraction]
    """For each variable, the slack of its row in the primal."""


@dataclass(frozen=True)
class CheckedDual:
    """Minimise (``sign`` 1) or maximise (−1) ``constant`` + Σ cost·variable."""

    sign: int
    labels: Sequence[Label]
    free: Sequence[bool]
    costs: Sequence[Fraction]
    constant: Fraction
    constraints: Sequence[DualConstraint]

    def solve(self) -> Optimum:
        rows, costs = self.constraints, [self.sign * cost for cost in self.costs]
        sides = [
            (None if own.relation == "<=" else own.rhs, None if own.relation == ">=" else own.rhs)
            for own in rows
        ]
        bounds = [(None if free else 0, None) for free in self.free]
        found = BoundedLP(costs, bounds, [own.terms for own in rows], sides).solve()
        if not isinstance(found, Optimal):
            raise UnfinishedError("its LP has no optimal solution")
        room = [
            cost - total(y * rows[i].terms.get(k, ZERO) for i, y in found.y.items())
            for k, cost in enumerate(costs)
        ]
        used = [self.sign * found.y.get(i, ZERO) for i in range(len(rows))]
        return Optimum(self.constant + self.sign * found.value, found.x, used, room)


def checked_dual(view: ProblemView[Any]) -> CheckedDual:
    """Raises UnfinishedError, with the cause, unless the dual is small and rational."""
    instance = view.instance
    if instance.error:
        raise UnfinishedError("its costs are irrational, and the page works in exact fractions")
    if instance.total_dual_constraints() > MOST_CONSTRAINTS:
        raise TooLargeError(f"its dual has over {MOST_CONSTRAINTS} constraints")
    primal, dual = view.programs(MOST_CONSTRAINTS + MOST_VARIABLES)
    found = _without_slacks(primal, dual, view.slack_symbols)
    if len(found.labels) > MOST_VARIABLES:
        raise TooLargeError(f"its dual has over {MOST_VARIABLES} variables")
    if not found.labels:
        raise UnfinishedError("its dual has no variables")
    if len(set(found.labels)) < len(found.labels):
        raise UnfinishedError("two variables of its dual would go by the same name")
    return found


def _without_slacks(
    primal: LinearProgram, dual: LinearProgram, symbols: Sequence[str]
) -> CheckedDual:
    """A slack stands in one equation, which decides it. So it leaves an inequality, or nothing."""
    variables = list(dual.variables())
    kept = [k for k, own in enumerate(variables) if own.label.symbol not in symbols]
    place = {k: position for position, k in enumerate(kept)}
    costs, constants = [Fraction(variables[k].cost) for k in kept], []

    def constraints() -> Iterator[DualConstraint]:
        for row, partner in zip(dual.constraints(), primal.variables(), strict=True):
            terms = {place[k]: Fraction(a) for k, a in row.terms if k in place and a}
            slack = next(((variables[k], a) for k, a in row.terms if k not in place), None)
            if slack is None:
                yield DualConstraint(terms, row.relation, Fraction(row.rhs), partner.label)
                continue
            floor = Fraction(slack[0].cost) / slack[1]
            constants.append(floor * row.rhs)
            for k, a in terms.items():
                costs[k] -= floor * a
            if not slack[0].free:
                relation = "<=" if slack[1] > 0 else ">="
                yield DualConstraint(terms, relation, Fraction(row.rhs), partner.label, floor)

    rows = list(constraints())
    labels, free = [variables[k].label for k in kept], [variables[k].free for k in kept]
    return CheckedDual(dual.sign, labels, free, costs, total(constants), rows)
