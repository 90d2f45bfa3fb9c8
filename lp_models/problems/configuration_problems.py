"""What problems with configurations share: how their LP and their optimum divide the time."""

import math
from abc import abstractmethod
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any, ClassVar, cast

import numpy as np

from instances.basics import clock
from instances.basics.errors import TooLargeError, UnfinishedError
from instances.problems.any_problem import Solution
from instances.problems.formulation import has_program
from instances.problems.pricing import PricedProof, Proof
from lp_models.explicit.configurations import MOST
from lp_models.explicit.solving import solve_program
from lp_models.generated.column_generation import ColumnGeneration
from lp_models.generated.master import Master, Pool, unit_of
from lp_models.generated.milp import Proposal, propose_optimum
from lp_models.natural.decisions import Shares
from lp_models.natural.relaxation import relax
from lp_models.optimum.candidate import Candidate
from lp_models.problems.interface import Programs
from lp_models.results import HeadStart, LPMode, LPResult, Natural, OptimumResult
from lp_models.solving.linear_program import LinearProgram
from lp_models.solving.scaling import unit_near

LARGE = 10_000
"""An instance with this many uses or entries gets a head start."""
_NATURAL_ITEMS = 5000
_RESCALE = 2**10
_SMALL = 2**11 + 2**10
"""Up to this many configurations and knapsack-cover rows, "auto" writes the LP out."""


class ConfigurationPrograms(Programs):
    """The primal's last columns are the configurations, in the order of their sets."""

    master: type[Master]
    shares: Callable[[Any], Shares]
    dual_symbols: ClassVar[Mapping[str, str]]
    """What the dual calls the partner of each kind of row and variable of the primal."""

    def dual(self, most: int) -> LinearProgram:
        symbols = {"link": "beta", "one": "gamma", "z": "configuration", **self.dual_symbols}
        return self.primal(most).transposed(f"{self.instance.problem}_dual", symbols)

    def natural_relaxation(self) -> Natural | None:
        return relax(self.instance, self.shares)

    @abstractmethod
    def first_candidate(self, start: Solution | None = None) -> Candidate:
        """A decent solution, even when little time is left. ``start`` is a feasible one."""

    @abstractmethod
    def enumeration_work(self) -> float:
        """The base 2 logarithm of the work, over what takes about a quarter second."""

    def is_quick(self) -> bool:
        return self.enumeration_work() <= 0

    def is_within_reach(self) -> bool:
        """Whether enumeration may well finish in the time that is left."""
        return self.enumeration_work() <= math.log2(max(1, 4 * clock.remaining()))

    def propose_optimum(self, best: Candidate, pool: Pool) -> Proposal:
        return propose_optimum(self.instance, best, pool)

    def solve_offline(
        self,
        mode: LPMode,
        start: Solution | None,
        proof: Proof | None,
        ahead: HeadStart | None = None,
    ) -> tuple[LPResult, OptimumResult]:
        try:
            with clock.limit(clock.remaining() * 0.15):
                best = self._first(start, ahead.best if ahead else None)
        except UnfinishedError as error:
            nothing = OptimumResult(None, False, None, "milp", reason=str(error))
            return LPResult("skipped", reason=str(error)), nothing
        if ahead and ahead.improve and ahead.proof.computed != best.value:
            with clock.limit(clock.remaining() * 0.4):
                best = ahead.improve(best)
        optimum = self._enumerated(best, 0.5) if self.is_quick() else None
        if ahead and proof and proof.computed == best.value:
            optimum = optimum or OptimumResult(best, True, best.value, "milp")
        best, pool = (optimum and optimum.best) or best, Pool(self.master)
        generation = ColumnGeneration(
            self.instance, best, cast(PricedProof | None, proof), pool, patient=mode != "auto"
        )
        if ahead and ahead.lp_value is not None:
            generation.value, generation.size = ahead.lp_value, ahead.size
        lp = ConfigurationLP(self, mode, generation)
        with clock.limit(clock.remaining() * (1 if optimum else 0.45)):
            lp.begin()
        if optimum is None:
            with clock.limit(clock.remaining() * (0.5 if lp.waiting else 1)):
                optimum = self._searched(best, pool, generation.proof)
        natural, items = None, sum(len(own.layout.keys) for own in self.instance.configuration_sets)
        if mode != "off" and items <= _NATURAL_ITEMS:
            with suppress(UnfinishedError), clock.limit(clock.remaining() * 0.25):
                natural = self.natural_relaxation()
        lp.end(optimum.best or best)
        return replace(lp.result(), natural=natural), optimum

    def _first(self, start: Solution | None, known: Candidate | None) -> Candidate:
        """A head start that was cut short may be worse than the run's own solution."""
        own = self.instance.value_of(start) if known and start is not None else None
        if known and (own is None or self.instance.sign * (known.value - own) <= 0):
            return known
        return self.first_candidate(start)

    def _enumerated(self, best: Candidate, share: float) -> OptimumResult | None:
        with suppress(UnfinishedError), clock.limit(clock.remaining() * share):
            best = self.enumerate_optimum(best)
            return OptimumResult(best, True, best.value, "enumeration")
        return None

    def _searched(self, best: Candidate, pool: Pool, proof: Proof | None) -> OptimumResult:
        """HiGHS proposes and the exact search decides. Enumeration is left for what that cannot."""
        called_optimal = False
        if has_program(self.instance):
            with clock.limit(clock.remaining() * 0.7):
                proposal = self.propose_optimum(best, pool)
            best, called_optimal = proposal.best, proposal.optimal
        elif self.can_enumerate():
            reason = "a cost is known only by its values, and enumeration could not finish"
            unfinished = OptimumResult(best, False, None, "enumeration", reason=reason)
            return self._enumerated(best, 1) or unfinished
        if proof is not None and proof.computed == best.value:
            return OptimumResult(best, True, best.value, "milp")
        found = self.prove_optimum(best)
        if found.reason is None:
            return OptimumResult(found.best, True, found.bound, "milp", branches=found.branches)
        by_solver = called_optimal and found.best is best
        result = OptimumResult(found.best, False, found.bound, "milp", by_solver, found.reason)
        return (self.is_within_reach() and self._enumerated(found.best, 1)) or result


class ConfigurationLP:
    """The LP's value: written out where it is small, and proved by generation.

    It has two turns: before the MILP, to which it lends strategies and rows, and after.
    """

    def __init__(self, programs: Programs, mode: LPMode, generation: ColumnGeneration) -> None:
        self.programs, self.instance = programs, programs.instance
        self.mode, self.generation = mode, generation
        self.size: tuple[int, int] | None = None
        self.solved: tuple[Fraction, Fraction] | None = None
        self.skipped = "it was turned off" if mode == "off" else None
        self.reason: str | None = None
        self.waiting = mode != "off"

    def begin(self) -> None:
        if self.mode == "explicit" or (self.mode == "auto" and not any(self.generation.size)):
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
            primal = self.programs.primal(most)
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
        layouts = [cost.layout for cost in self.instance.configuration_sets]
        first = len(primal.costs) - sum(layout.count for layout in layouts)
        for index, layout in enumerate(layouts):
            used = np.flatnonzero(solved.x[first : first + layout.count] > 0)
            self.generation.pool.configurations[index] += map(layout.items, used.tolist())
            first += layout.count
        size = len(primal.rhs), len(primal.costs)
        del primal
        clock.progress("solving the explicit dual")
        dual = solve_program(self.programs.dual(most), rhs_unit=unit, sizes=solved.sizes.of_dual)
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
