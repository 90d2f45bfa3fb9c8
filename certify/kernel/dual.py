"""Whether dual variables satisfy every constraint of the dual.

A constraint fails when it is missed by more than ``tolerance`` times the total size of its terms.
A float on the wrong side of 0 by mere rounding counts as 0.
"""

from certify.kernel.checker import Reference, checker_of
from certify.kernel.violation import KEPT, DualCheck, worst_first
from instances.basics.errors import InputError, UnfinishedError
from instances.basics.numbers import ZERO, Number, non_negative, show
from instances.problems.any_problem import Instance
from instances.problems.duals import Duals


def check_dual(
    instance: Instance, duals: Duals, tolerance: Number = ZERO, reference: Reference | None = None
) -> DualCheck:
    """Check every constraint. Duals that name what the instance lacks raise InputError."""
    if duals.problem != instance.problem:
        raise InputError(f"these are duals of {duals.problem}, and this is {instance.problem}")
    result, tolerance = DualCheck(), non_negative(tolerance, "tolerance")
    if tolerance >= 1:
        raise InputError(f"must be below 1, got {show(tolerance)}", "tolerance")
    checker, given = checker_of(instance), duals.against(instance)
    result.tolerance, duals = tolerance, given.without_noise(tolerance)
    try:
        checker.check_constraints(result, duals)
        if (
            tolerance
            and result.holds
            and not checker.confirms_value(result, given, duals, reference)
        ):
            return check_dual(instance, given)
    except UnfinishedError as error:
        result.unfinished = str(error)
    if result.unfinished:
        result.violated = None
    result.violations = worst_first(result.violations)[:KEPT]
    return result
