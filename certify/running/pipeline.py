"""The main job: run, check, bound, solve, report."""

import math
import numbers
import os
from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from typing import get_args

from certify.kernel.bound import best_bound, checked_bound
from certify.running.judge import TOLERANCE, Judgement, judge
from certify.running.outcome import Outcome
from certify.running.player import AlgorithmLike
from certify.smoothness.parameters import given_parameters
from certify.views.report.build import build_report
from certify.views.report.model import Report
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError, quote
from instances.basics.numbers import ZERO, Number, non_negative, show
from instances.problems.any_problem import Instance
from instances.problems.cover_rows import separate
from instances.problems.pricing import Proof, pricing_of
from instances.problems.row_problems import Covering
from lp_models.results import LPMode, LPResult, OptimumResult

_LOOSEST = Fraction(1, 1000)
_RESERVE = 0.07
"""The share of the time limit that the solvers leave for stopping and for writing the report."""


def run(
    instance: Instance,
    algorithm: AlgorithmLike = None,
    *,
    solution: str | os.PathLike[str] | None = None,
    lam: Number | None = None,
    mu: Number | None = None,
    lp: LPMode = "auto",
    time_limit: float | None = 60,
    tolerance: Number = TOLERANCE,
    every_step: bool = False,
) -> Report:
    """Run an online algorithm on ``instance``, and judge its primal, dual and ratio claims.

    The verdict is "certified" only if each claim was checked and holds. Beside it the report
    gives a rigorous bound, the configuration LP and the offline optimum.

    ``algorithm`` is "greedy", "covering", "packing", "packing-guarded", "file.py:Name" or an
    object; by default the paper's own for the problem. ``lam`` and ``mu`` are λ and μ; by default
    proved for the class of costs, or else fitted to the run. ``lp`` is "auto", "explicit",
    "generate" or "off". ``time_limit`` is in seconds, or None. ``tolerance`` is relative, and
    applies only to what is in floating point. ``every_step`` checks the dual after each arrival.
    ``solution`` names a file of decisions and duals to check in place of an algorithm.
    """
    if not isinstance(instance, Instance):
        raise InputError(
            f"expected an instance, such as instances.load() gives, got {quote(instance)}"
        )
    if lp not in get_args(LPMode):
        raise InputError(f"expected one of {', '.join(get_args(LPMode))}, got {quote(lp)}", "lp")
    given, seconds = given_parameters(lam, mu), read_time_limit(time_limit)
    if solution is not None:
        from certify.running.recorded import read_recorded

        if algorithm is not None:
            raise InputError("give an algorithm or a solution file, not both")
        if every_step:
            raise InputError(
                "a solution file holds only the final duals, so no step can be checked"
            )
        algorithm, given = read_recorded(solution, instance, given)
    with clock.limit(seconds):
        judgement = judge(instance, algorithm, given, read_tolerance(tolerance), every_step)
        with clock.limit(clock.remaining() * (1 - _RESERVE)):
            outcome = _complete(judgement, lp)
    return build_report(outcome)


def read_time_limit(seconds: float | None) -> float:
    if seconds is None:
        return math.inf
    if isinstance(seconds, bool) or not isinstance(seconds, numbers.Real) or not seconds > 0:
        raise InputError(
            f"expected a positive number of seconds, got {quote(seconds)}", "time limit"
        )
    return float(seconds)


def read_tolerance(tolerance: Number) -> Fraction:
    read = non_negative(tolerance, "tolerance")
    if read > _LOOSEST:
        raise InputError(f"must be at most {show(_LOOSEST)}, got {show(read)}", "tolerance")
    return read


def _complete(judgement: Judgement, mode: LPMode) -> Outcome:
    from lp_models.offline import solve_offline

    instance, solution = judgement.instance, judgement.solution
    in_lp: bool | None = None
    tolerance = ZERO if judgement.value_is_exact else judgement.allowed_tolerance
    clock.progress("finding the best bound along the run's prices")
    proof = _own_bound(judgement)
    with suppress(UnfinishedError), clock.limit(clock.remaining() * 0.1):
        if isinstance(instance, Covering) and isinstance(solution, Mapping):
            in_lp = _in_lp(instance, solution, tolerance)
    start = None if judgement.violations or isinstance(solution, Mapping) else solution
    lp, optimum = solve_offline(instance, mode, start, proof)
    if not judgement.player.has_duals:
        _judge_against_lp(judgement, lp, optimum)
    return Outcome(judgement, proof, in_lp, lp, optimum)


def _own_bound(judgement: Judgement) -> Proof | None:
    """The best bound along the run's prices. A dual that passed gives one, however late it is."""
    instance, duals, check = judgement.instance, judgement.duals, judgement.check
    if duals is None:
        return None
    pricing = checked = found = None
    with clock.limit(clock.remaining() * 0.35):
        if check is not None and check.holds:
            with clock.unlimited():
                pricing = pricing_of(instance, duals)
                checked = checked_bound(pricing, duals, check)
        with suppress(UnfinishedError):
            clock.tick()
            found = best_bound(pricing or pricing_of(instance, duals))
    return checked if checked is not None and checked.beats(found) else found


def _in_lp(instance: Covering, x: Mapping[str, Fraction], tolerance: Fraction) -> bool | None:
    """Whether x satisfies every knapsack-cover row; None if that could not be decided."""
    complete = True
    for row in instance.rows:
        clock.tick()
        found = separate(row, x, tolerance)
        if found.given is not None:
            return False
        complete &= found.complete
    return complete or None


def _judge_against_lp(judgement: Judgement, lp: LPResult, optimum: OptimumResult) -> None:
    """Without duals of its own, an algorithm's ratio is held against the LP's."""
    if judgement.claimed is None:
        return
    if lp.proof is not None and not judgement.exceeds_claim(lp.proof.bound):
        return
    # Any feasible solution, of the LP or of the instance, is a witness.
    witnesses = [lp.value] if lp.exact and lp.value is not None else []
    witnesses += [optimum.best.value] if optimum.best else []
    judgement.refuting = next(filter(judgement.exceeds_claim, witnesses), None)
    if not judgement.ratio_fails:
        judgement.unfinished = (
            "the algorithm has no duals, and the LP gave no bound that settles its ratio"
        )
