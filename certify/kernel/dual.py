"""Whether dual variables satisfy every constraint of the dual.

A constraint fails when it is missed by more than ``tolerance`` times the total size of its terms.
A float on the wrong side of 0 by mere rounding counts as 0.
"""

from fractions import Fraction

from certify.kernel.checker import checker_of
from certify.kernel.violation import KEPT, DualCheck, worst_first
from instances.basics.errors import InputError, UnfinishedError
from instances.basics.numbers import ONE, ZERO, Number, non_negative, show
from instances.problems.any_problem import Instance
from instances.problems.duals import Duals

_DWARFS = 100


def check_dual(instance: Instance, duals: Duals, tolerance: Number = ZERO) -> DualCheck:
    """Check every constraint. Duals that name what the instance lacks raise InputError."""
    if duals.problem != instance.problem:
        raise InputError(f"these are duals of {duals.problem}, and this is {instance.problem}")
    result, tolerance = DualCheck(), non_negative(tolerance, "tolerance")
    if tolerance >= 1:
        raise InputError(f"must be below 1, got {show(tolerance)}", "tolerance")
    result.tolerance, given, duals = tolerance, duals, duals.without_noise(tolerance)
    try:
        checker_of(instance).check_constraints(result, duals)
        if tolerance and result.holds and _forgave_too_much(instance, duals, tolerance):
            return check_dual(instance, given)
    except UnfinishedError as error:
        result.unfinished = str(error)
    if result.unfinished:
        result.violated = None
    result.violations = worst_first(result.violations)[:KEPT]
    return result


def _forgave_too_much(instance: Instance, duals: Duals, tolerance: Fraction) -> bool:
    """Whether the objective owes more than rounding to the tolerance.

    Huge terms that cancel earn a huge allowance. So when the objective's own terms dwarf it, a
    feasible dual with the same prices, eased or not, must come close to it.
    """
    value = duals.value
    if (instance.sign > 0 and value <= 0) or duals.size <= _DWARFS * abs(value):
        return False
    pricing, allowed = checker_of(instance).pricing(duals), _DWARFS * tolerance * abs(value)
    unsure = False
    for t in (ONE, easing(instance, tolerance)):
        proof = pricing.prove(t)
        short = instance.sign * (value - proof.computed)
        if short <= allowed:
            return False
        unsure |= short <= allowed + sum(best.slack - best.floor for best in proof.bests)
    if unsure:
        raise UnfinishedError("the duals nearly cancel, and no exact oracle confirms their value")
    return True


def easing(instance: Instance, tolerance: Fraction) -> Fraction:
    """The factor that takes prices past all that ``tolerance`` can have forgiven them."""
    return ((1 - instance.sign * tolerance) / (1 + instance.sign * tolerance)) ** 2
