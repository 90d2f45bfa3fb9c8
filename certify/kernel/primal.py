"""Whether a solution satisfies the instance."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from certify.kernel.violation import Violation, worst_first
from instances.basics.numbers import ONE, ZERO
from instances.problems.allocation import Allocation, Assignment
from instances.problems.any_problem import Fractional, Instance, Solution
from instances.problems.row_problems import Row, RowProblem


def primal_violations(
    instance: Instance, solution: Solution, tolerance: Fraction = ZERO
) -> list[Violation]:
    """Every constraint of the instance that ``solution`` misses by more than ``tolerance``."""
    if isinstance(instance, Allocation) and not isinstance(solution, Mapping):
        return list(_unserved(instance, solution))
    if isinstance(instance, RowProblem) and isinstance(solution, Mapping):
        return worst_first(list(_unmet(instance, solution, tolerance)))
    raise TypeError(f"not a solution of a {instance.problem} problem")


def _unserved(instance: Allocation, assignment: Assignment) -> Iterator[Violation]:
    for index, request in enumerate(instance.requests):
        if index >= len(assignment) or not request.strategies.allows(assignment[index]):
            yield unserved(request.name, index + 1)


def unserved(request: str, arrival: int) -> Violation:
    where = f"request {request}, which is given none of its strategies"
    return Violation("request", where, {"request": request}, ZERO, ">=", ONE, arrival)


def _unmet(instance: RowProblem, x: Fractional, tolerance: Fraction) -> Iterator[Violation]:
    for name in instance.resources:
        value = x.get(name, ZERO)
        if value < 0:
            yield Violation("box", f"x of {name}", {"resource": name}, value, ">=", ZERO)
        elif value > 1 + tolerance:
            yield Violation("box", f"x of {name}", {"resource": name}, value, "<=", ONE)
    for row in instance.rows:
        if violation := row_violation(row, row.load(x), instance.sign, tolerance):
            yield violation


def row_violation(row: Row, load: Fraction, sign: int, tolerance: Fraction) -> Violation | None:
    """``load`` is the row's left-hand side over its right-hand side."""
    if sign * (1 - load) <= tolerance:
        return None
    where, names = f"row {row.name}", {"row": row.name}
    return Violation("row", where, names, load * row.rhs, ">=" if sign > 0 else "<=", row.rhs)
