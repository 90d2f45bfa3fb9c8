"""The configuration LP and the offline optimum, sharing the time that is left."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from instances.basics import clock
from instances.basics.errors import TooLargeError, UnfinishedError
from instances.problems.allocation import Assignment
from instances.problems.any_problem import Instance
from instances.problems.formulation import has_program
from instances.problems.pricing import Proof
from lp_models.explicit import dual_program, primal_program
from lp_models.explicit.configurations import MOST
from lp_models.explicit.solving import solve_program
from lp_models.generated.column_generation import Generation
from lp_models.generated.master import Pool, unit_of
from lp_models.natural.relaxation import natural_relaxation
from lp_models.optimum.candidate import Candidate
from lp_models.optimum.enumeration import enumerate_optimum, is_possible, is_quick, is_within_reach
from lp_models.optimum.first import first_candidate
from lp_models.optimum.milp import propose_optimum
from lp_models.optimum.proving import prove_optimum
from lp_models.results import LPMode, LPResult, OptimumResult
from lp_models.solving.scaling import unit_near

_NATURAL_ITEMS = 5000
_RESCALE = 2**10
_SMALL = 2**11 + 2**10
"""Up to this many configurations and knapsack-cover rows, "auto" writes the LP out."""


def solve_offline(
    instance: Instance, mode: LPMode, start: Assignment | None = None, proof: Proof | None = None
) -> tuple[LPResult, OptimumResult]:
    """``start`` and ``proof`` are a solution and a feasible dual that are already known."""
    clock.progress("offline optimum")
    try:
        with clock.limit(clock.remaining() * 0.15):
            best = first_candidate(instance, start)
    except UnfinishedError as error:
        nothing = OptimumResult(None, False, None, "milp", reason=str(error))
        return LPResult("skipped", reason=str(error)), _with_proof(instance, nothing, proof)
    optimum = _enumerated(instance, best, 0.5) if is_quick(instance) else None
    pool = Pool()
    lp = _LP(instance, mode, (optimum and optimum.best) or best, proof, pool)
    with clock.limit(clock.remaining() * (1 if optimum else 0.45)):
        lp.begin()
    if optimum is None:
        with clock.limit(clock.remaining() * (0.5 if lp.waiting else 1)):
            optimum = _searched(instance, best, pool, lp.generation.proof)
    natural = None
    if (
        mode != "off"
        and sum(len(f.layout.keys) for f in instance.configuration_sets) <= _NATURAL_ITEMS
    ):
        with suppress(UnfinishedError), clock.limit(clock.remaining() * 0.25):
            natural = natural_relaxation(instance)
    lp.end(optimum.best or best)
    result = replace(lp.result(), natural=natural)
    return result, _with_proof(instance, optimum, result.proof or proof)


def _enumerated(instance: Instance, best: Candidate, share: float) -> OptimumResult | None:
    with suppress(UnfinishedError), clock.limit(clock.remaining() * share):
        best = enumerate_optimum(instance, best)
        return OptimumResult(best, True, best.value, "enumeration")
    return None


def _searched(
    instance: Instance, best: Candidate, pool: Pool, proof: Proof | None
) -> OptimumResult:
    """HiGHS proposes, and the exact search decides. Enumeration is left for what that cannot."""
    if not has_program(instance) and is_possible(instance):
        reason = "a cost is known only by its values, and enumeration could not finish"
        unfinished = OptimumResult(best, False, None, "enumeration", reason=reason)
        return _enumerated(instance, best, 1) or unfinished
    called_optimal = False
    if has_program(instance):
        with clock.limit(clock.remaining() * 0.7):
            proposal = propose_optimum(instance, best, pool)
        best, called_optimal = proposal.best, proposal.optimal
    if proof is not None and proof.computed == best.value:
        return OptimumResult(best, True, best.value, "milp")
    found = prove_optimum(instance, best)
    if found.reason is None:
        return OptimumResult(found.best, True, found.bound, "milp", branches=found.branches)
    by_solver = called_optimal and found.best is best
    result = OptimumResult(found.best, False, found.bound, "milp", by_solver, found.reason)
    return (is_within_reach(instance) and _enumerated(instance, found.best, 1)) or result


def _with_proof(instance: Instance, optimum: OptimumResult, proof: Proof | None) -> OptimumResult:
    """Use the dual's bound, where it is better than the search's."""
    if proof is None or optimum.optimal:
        return optimum
    if optimum.best and proof.computed == optimum.best.value:
        return replace(optimum, optimal=True, bound=proof.computed, by_solver=False, reason=None)
    if optimum.bound is None or instance.sign * (proof.computed - optimum.bound) >= 0:
        return replace(optimum, bound=proof.computed)
    return optimum


class _LP:
    """The LP's two turns: before the MILP, to which it lends strategies and rows, and after."""

    def __init__(
        self, instance: Instance, mode: LPMode, best: Candidate, proof: Proof | None, pool: Pool
    ) -> None:
        self.instance, self.mode, self.pool = instance, mode, pool
        self.generation = Generation(instance, best, proof, pool, patient=mode != "auto")
        self.size: tuple[int, int] | None = None
        self.solved: tuple[Fraction, Fraction] | None = None
        self.skipped = "it was turned off" if mode == "off" else None
        self.reason: str | None = None
        self.waiting = mode != "off"

    def begin(self) -> None:
        if self.mode in ("auto", "explicit"):
            with clock.limit(clock.remaining() * 0.8):
                self._attempt(self._explicit)
        if self.waiting:
            self._attempt(self.generation.relax)
        self.waiting &= not self.generation.optimal and self.generation.can_finish

    def end(self, best: Candidate) -> None:
        self.generation.improve(best)
        if not self.skipped:
            self._attempt(self.generation.finish)

    def _attempt(self, step: Callable[[], None]) -> None:
        try:
            step()
        except UnfinishedError as error:
            self.reason = str(error)

    def _explicit(self) -> None:
        most = MOST if self.mode == "explicit" else _SMALL
        try:
            primal = primal_program(self.instance, most)
        except TooLargeError as error:
            if self.mode == "explicit":
                self.skipped, self.waiting = f"{error}; use --lp generate", False
            return
        clock.progress("solving the explicit LP")
        unit = unit_of(self.instance, self.generation.best)
        solved = solve_program(primal, cost_unit=unit)
        while solved.value > unit * _RESCALE:  # a packing LP can be any factor above its optimum
            unit = unit_near(solved.value)
            solved = solve_program(primal, cost_unit=unit)
        # The configurations in use start the exact stage, which then has little left to do.
        first = len(primal.costs) - sum(
            family.layout.count for family in self.instance.configuration_sets
        )
        for index, family in enumerate(self.instance.configuration_sets):
            used = np.flatnonzero(solved.x[first : first + family.layout.count] > 0)
            self.pool.configurations[index] += map(family.layout.items, used.tolist())
            first += family.layout.count
        size = len(primal.rhs), len(primal.costs)
        del primal
        clock.progress("solving the explicit dual")
        dual = solve_program(
            dual_program(self.instance, most), rhs_unit=unit, sizes=solved.sizes.of_dual
        )
        self.size, self.solved = size, (solved.value, dual.value)

    def result(self) -> LPResult:
        found = self.generation
        if self.skipped:
            return LPResult("skipped", reason=self.skipped)
        unasked = self.mode == "explicit" and not self.solved
        note = "the explicit LP did not finish, so columns were generated" if unasked else None
        return LPResult(
            "optimal" if found.optimal else "bounded",
            "explicit" if self.solved else "generate",
            found.value,
            found.exact and not self.instance.error,
            found.proof,
            self.size or found.size,
            self.solved,
            note if found.optimal else self.reason,
        )
