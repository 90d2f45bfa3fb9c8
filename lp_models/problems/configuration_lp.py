"""The configuration LP's value: written out where it is small, and proved by generation."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from instances.basics import clock
from instances.basics.errors import TooLargeError, UnfinishedError
from lp_models.explicit.configurations import MOST
from lp_models.explicit.solving import solve_program
from lp_models.generated.column_generation import Generation
from lp_models.generated.master import unit_of
from lp_models.optimum.candidate import Candidate
from lp_models.problems.interface import Programs
from lp_models.results import LPMode, LPResult
from lp_models.solving.scaling import unit_near

_RESCALE = 2**10
_SMALL = 2**11 + 2**10
"""Up to this many configurations and knapsack-cover rows, "auto" writes the LP out."""


class ConfigurationLP:
    """The LP's two turns: before the MILP, to which it lends strategies and rows, and after."""

    def __init__(self, programs: Programs, mode: LPMode, generation: Generation) -> None:
        self.programs, self.instance = programs, programs.instance
        self.mode, self.generation = mode, generation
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
