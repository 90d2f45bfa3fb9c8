"""The LP and the offline optimum of any instance."""

from contextlib import suppress
from dataclasses import replace

from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.problems.any_problem import Instance, Solution
from instances.problems.pricing import Proof
from lp_models.problems import programs_of
from lp_models.results import HeadStart, LPMode, LPResult, OptimumResult


def head_start(instance: Instance) -> HeadStart | None:
    """Useful answers first, so that a run that takes all the time still ends with an interval."""
    with suppress(UnfinishedError):
        return programs_of(instance).head_start()
    return None


def solve_offline(
    instance: Instance,
    mode: LPMode,
    start: Solution | None = None,
    proof: Proof | None = None,
    ahead: HeadStart | None = None,
) -> tuple[LPResult, OptimumResult]:
    """``start`` and ``proof`` are a solution and a feasible dual that are already known."""
    clock.progress("offline optimum")
    proof = ahead.proof if ahead and ahead.proof.beats(proof) else proof
    lp, optimum = programs_of(instance).solve_offline(mode, start, proof, ahead)
    return lp, _with_proof(instance, optimum, lp.proof or proof)


def _with_proof(instance: Instance, optimum: OptimumResult, proof: Proof | None) -> OptimumResult:
    """Use the dual's bound, where it is better than the search's."""
    if proof is None or optimum.optimal:
        return optimum
    if optimum.best and proof.computed == optimum.best.value:
        return replace(optimum, optimal=True, bound=proof.computed, by_solver=False, reason=None)
    if optimum.bound is None or instance.sign * (proof.computed - optimum.bound) >= 0:
        return replace(optimum, bound=proof.computed)
    return optimum
