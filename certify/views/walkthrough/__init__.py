"""A run told step by step. The page, the terminal and the plots are three views of one Walkthrough.

Nothing here is judged: the verdict is the report's. Large runs are sampled by their size; a part
that still runs out of time stops early, and says so.
"""

from functools import cached_property

from certify.views.report.model import Report
from certify.views.walkthrough.constraints import PricedDual, lp_dual, run_dual
from certify.views.walkthrough.duality import Duality, weak_duality
from certify.views.walkthrough.region import Region, feasible_region
from certify.views.walkthrough.slacks import Slacks, least_slacks
from certify.views.walkthrough.trace import Trace, replay
from instances.basics import clock


class Walkthrough:
    """At most ``steps`` arrivals are told, and the replay may take ``seconds``."""

    def __init__(self, report: Report, steps: int = 200, seconds: float = 15) -> None:
        self.report, self.outcome = report, report._outcome
        self.run = self.outcome.judgement
        self._steps, self._seconds = steps, seconds

    @cached_property
    def trace(self) -> Trace:
        # A run that never finished will not finish now, and its first arrivals come quickly.
        with clock.limit(self._seconds if self.run.solution is not None else 1), clock.enforced():
            return replay(self.run, self._steps)

    @cached_property
    def _dual(self) -> PricedDual | None:
        with clock.unlimited():
            return run_dual(self.run)

    @cached_property
    def _lp_dual(self) -> PricedDual | None:
        with clock.unlimited():
            return lp_dual(self.run.instance, self.outcome.lp)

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
        dual = self._dual or self._lp_dual
        with clock.unlimited():
            return None if dual is None else weak_duality(dual, self.outcome.optimum)

    @cached_property
    def region(self) -> Region | str:
        """The pairs (λ, μ) that make the run's dual feasible, or why none are drawn."""
        slacks, trace = self.slacks, self.trace
        with clock.limit(self._seconds / 5):
            return feasible_region(self.run, slacks, trace.faithful)


def walkthrough_of(report: Report) -> Walkthrough:
    """The report's one walkthrough, so that a page and four plots replay the run once."""
    walkthrough: Walkthrough = vars(report).setdefault("_walkthrough", Walkthrough(report))
    return walkthrough
