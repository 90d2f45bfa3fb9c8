"""A run told step by step. The page, the terminal and the plots are three views of one Walkthrough.

Nothing here is judged: the verdict is the outcome's. Large runs are sampled by their size; a part
that still runs out of time stops early, and says so.
"""

from fractions import Fraction
from functools import cached_property

from certify.views.problems import view_of
from certify.views.problems.constraints import PricedDual
from certify.views.summary.model import Figures
from certify.views.walkthrough.duality import Duality, weak_duality
from certify.views.walkthrough.region import Region, feasible_region
from certify.views.walkthrough.slacks import Slacks, least_slacks
from certify.views.walkthrough.trace import Trace, replay
from instances.basics import alarm, clock
from instances.basics.numbers import ZERO

_SOLVER_TOLERANCE = Fraction(1, 10**7)
"""How near its limit a constraint is called tight, where the LP was solved in floats only."""


class Walkthrough:
    """At most ``steps`` arrivals are told, and the replay may take ``seconds``."""

    def __init__(self, figures: Figures, steps: int = 200, seconds: float = 15) -> None:
        self.figures, self.outcome = figures, figures._outcome
        self.run = self.outcome.judgement
        self.view = view_of(self.run.instance)
        self._steps, self._seconds = steps, seconds

    @cached_property
    def trace(self) -> Trace:
        # A run that never finished will not finish now, and its first arrivals come quickly.
        with clock.limit(self._seconds if self.run.solution is not None else 1), alarm.enforced():
            return replay(self.run, self._steps)

    @property
    def expected(self) -> Fraction | None:
        """The expected online value, if the run drew by chance and every outcome was played."""
        return self.run.value if self.run.random and not self.run.is_sampled else None

    @cached_property
    def _dual(self) -> PricedDual | None:
        run = self.run
        if run.duals is None or run.check is None:
            return None
        with clock.unlimited():
            duals = run.duals.without_noise(run.tolerance)
            return self.view.dual(run.instance, duals, run.tolerance, run.check)

    @cached_property
    def _lp_dual(self) -> PricedDual | None:
        lp = self.outcome.lp
        if lp.status != "optimal" or lp.proof is None:
            return None
        tolerance = ZERO if lp.exact and not self.run.instance.error else _SOLVER_TOLERANCE
        with clock.unlimited():
            return self.view.dual(self.run.instance, lp.proof.duals, tolerance, None)

    @cached_property
    def slacks(self) -> Slacks | None:
        """The constraints at the run's own dual, if that was checked."""
        return self._slacks(self._dual)

    @cached_property
    def lp_slacks(self) -> Slacks | None:
        """The constraints at an optimal dual of the LP, if that was solved."""
        return self._slacks(self._lp_dual)

    def _slacks(self, dual: PricedDual | None) -> Slacks | None:
        if dual is None:
            return None
        with clock.limit(self._seconds / 4):
            return least_slacks(dual, self.outcome.optimum.best)

    @cached_property
    def duality(self) -> Duality | None:
        dual, expected = self._dual or self._lp_dual, self.run.random is not None
        with clock.unlimited():
            return None if dual is None else weak_duality(dual, self.outcome.optimum, expected)

    @cached_property
    def region(self) -> Region | str:
        """The pairs (λ, μ) that make the run's dual feasible, or why none are drawn."""
        if reason := self.view.why_no_region(self.run.duals):
            return reason
        slacks, trace = self.slacks, self.trace
        with clock.limit(self._seconds / 5):
            return feasible_region(self.run, slacks, trace.faithful)


def walkthrough_of(figures: Figures) -> Walkthrough:
    """The one walkthrough of these figures, so that a page and four plots replay the run once."""
    walkthrough: Walkthrough = vars(figures).setdefault("_walkthrough", Walkthrough(figures))
    return walkthrough
