"""The LP and the offline optimum of any instance."""

from dataclasses import replace

from instances.basics import clock
from instances.problems.any_problem import Instance, Solution
from instances.problems.pricing import Proof
from lp_models.problems import programs_of
from lp_models.results import LPMode, LPResult, OptimumResult


def solve_offline(
    instance: Instance, mode: LPMode, start: Solution | None = None, proof: Proof | None = None
) -> tuple[LPResult, OptimumResult]:
    """``start`` and ``proof`` are a solution and a feasible dual that are already known."""
    clock.progress("offline optimum")
    lp, optimum = programs_of(instance).solve_offline(mode, start, proof)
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
