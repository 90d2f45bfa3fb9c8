"""What is checked after each arrival: the dual, on request, and a stepwise claim."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import pairwise

from certify.kernel.dual import check_dual
from certify.kernel.violation import DualCheck, Violation
from certify.running.judgement import Judgement
from certify.running.plays import Moment, Watcher
from certify.running.problems import GAMES
from certify.smoothness.fitted import PricedCost, priced_costs
from instances.basics.errors import located, quote
from instances.basics.numbers import ZERO
from instances.problems.any_problem import Instance
from instances.problems.duals import Duals


def checked_dual(run: Judgement, instance: Instance, duals: Duals) -> DualCheck:
    """``instance`` is the run's, or a prefix of it."""
    tolerance = ZERO if run.are_exact(duals) else run.allowed_tolerance
    reference = partial(GAMES[instance.problem].reference, instance)
    with located(quote(run.player.name), "duals"):
        return check_dual(instance, duals, tolerance, reference)


class Steps:
    """Watches a play. While λ and μ are still to be fitted, it only gathers prices."""

    def __init__(self, run: Judgement, every_step: bool, fitting: bool) -> None:
        self._run, self._every_step, self._fitting = run, every_step, fitting
        self.wanted = every_step or (run.player.stepwise and not fitting)
        self.restart()

    def restart(self) -> Watcher:
        self.priced: list[PricedCost] = []
        self.failed: DualCheck | None = None
        """The check of the first arrival after which the dual is infeasible."""
        self.undecided: str | None = None
        self._values: list[tuple[Fraction, Fraction]] = []
        if self.wanted:
            self._dual_value = GAMES[self._run.instance.problem].dual_values(self._run.instance)
        return self._see

    def _see(self, number: int, moment: Moment) -> None:
        run, duals = self._run, moment.duals
        assert duals is not None
        with located(quote(run.player.name), "duals"):
            if self._fitting:
                self.priced += (
                    priced_costs(run.instance.prefix(number), duals, moment.costs) if number else []
                )
                return
            if run.player.stepwise:
                self._values.append((sum(moment.costs, ZERO), self._dual_value(duals, number)))
        if self._every_step and number and self.failed is None:
            prefix = run.instance.prefix(number)
            check = checked_dual(replace(run, floating=moment.floating), prefix, duals)
            self.undecided = self.undecided or check.unfinished
            if found := [replace(own, arrival=number) for own in check.violations]:
                self.failed = replace(check, violations=found)

    def first_too_steep(self, run: Judgement) -> Violation | None:
        """The first arrival whose increases break the claimed ratio."""
        sign = run.instance.sign
        for number, (before, after) in enumerate(pairwise(self._values) if run.claimed else (), 1):
            assert run.claimed is not None
            (worse_was, better_was), (worse, better) = before[::sign], after[::sign]
            rise, allowed = worse - worse_was, run.claimed * (better - better_was)
            if rise > allowed and rise - allowed > run.allowance(worse, better):
                name = run.instance.arrival_names[number - 1]
                what = "online value" if sign > 0 else "dual objective"
                where = f"the increase of the {what} at {name}"
                return Violation("step", where, {"arrival": name}, rise, "<=", allowed, number)
        return None
