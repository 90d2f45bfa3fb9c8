"""The main job: run, check, bound and solve. An instance goes in, and an outcome comes out."""

import math
import numbers
import os
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import get_args

from certify.running.judge import judge
from certify.running.judgement import TOLERANCE, Judgement
from certify.running.outcome import Outcome
from certify.running.player import AlgorithmLike
from certify.running.problems import game_of
from certify.running.recorded import read_recorded
from certify.smoothness.parameters import given_parameters
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError, quote
from instances.basics.numbers import ZERO, Number, non_negative, show
from instances.problems.any_problem import Instance
from lp_models.results import HeadStart, LPMode, LPResult, OptimumResult

_LOOSEST = Fraction(1, 1000)
_HEAD_START = 0.4
_RESERVE = 0.07
"""The share of the time limit that the solvers leave for stopping and for writing the report."""


def run_to_outcome(
    instance: Instance,
    algorithm: AlgorithmLike = None,
    solution: str | os.PathLike[str] | None = None,
    lam: Number | None = None,
    mu: Number | None = None,
    lp: LPMode = "auto",
    time_limit: float | None = 60,
    tolerance: Number = TOLERANCE,
    every_step: bool = False,
    seed: int | None = None,
    round: bool = False,
) -> Outcome:
    """The arguments are those of ``certify.run``."""
    if not isinstance(instance, Instance):
        raise InputError(
            f"expected an instance, such as instances.load() gives, got {quote(instance)}"
        )
    if lp not in get_args(LPMode):
        raise InputError(f"expected one of {', '.join(get_args(LPMode))}, got {quote(lp)}", "lp")
    from lp_models.offline import head_start  # HiGHS, which a search may never need

    given, seconds = given_parameters(lam, mu), read_time_limit(time_limit)
    if round:
        from certify.running import rounding  # only this option loads the schemes

        rounding.require_roundable(instance)
    if solution is not None:
        if algorithm is not None:
            raise InputError("give an algorithm or a solution file, not both")
        if every_step:
            raise InputError(
                "a solution file holds only the final duals, so no step can be checked"
            )
        algorithm, given = read_recorded(solution, instance, given)
    with clock.limit(seconds):
        with clock.limit(clock.remaining() * _HEAD_START):
            ahead = head_start(instance)
        judgement = judge(
            instance,
            algorithm,
            given,
            read_tolerance(tolerance),
            every_step,
            read_seed(seed),
            round,
        )
        if round:
            judgement = rounding.with_rounding(judgement)
        with clock.limit(clock.remaining() * (1 - _RESERVE)):
            return complete(judgement, lp, ahead)


def read_time_limit(seconds: float | None) -> float:
    if seconds is None:
        return math.inf
    if isinstance(seconds, bool) or not isinstance(seconds, numbers.Real) or not seconds > 0:
        raise InputError(
            f"expected a positive number of seconds, got {quote(seconds)}", "time limit"
        )
    return float(seconds)


def read_seed(seed: int | None) -> int:
    if isinstance(seed, bool) or not isinstance(seed, numbers.Integral | None):
        raise InputError(f"expected a whole number, got {quote(seed)}", "seed")
    return int(seed or 0)


def read_tolerance(tolerance: Number) -> Fraction:
    read = non_negative(tolerance, "tolerance")
    if read > _LOOSEST:
        raise InputError(f"must be at most {show(_LOOSEST)}, got {show(read)}", "tolerance")
    return read


def complete(judgement: Judgement, mode: LPMode, ahead: HeadStart | None = None) -> Outcome:
    """Add the bound, the LP and the optimum to a judged run."""
    from lp_models.offline import solve_offline  # HiGHS, which a search may never need

    instance, solution, duals = judgement.instance, judgement.solution, judgement.duals
    game = game_of(instance)
    in_lp: bool | None = None
    tolerance = ZERO if judgement.value_is_exact else judgement.allowed_tolerance
    clock.progress("finding the best bound along the run's prices")
    with clock.limit(clock.remaining() * 0.35):
        proof = game.own_bound(instance, duals, judgement.check) if duals else None
    with suppress(UnfinishedError), clock.limit(clock.remaining() * 0.1):
        in_lp = None if solution is None else game.is_in_lp(instance, solution, tolerance)
    start = solution if game.gives_start and not judgement.violations else None
    lp, optimum = solve_offline(instance, mode, start, proof, ahead)
    borrowed = bool(proof and judgement.check and proof is judgement.check.reference)
    if duals and proof is None and not judgement.player.takes_constants:
        proof, borrowed = lp.proof, True  # no multiple of these duals is feasible
    return Outcome(_judged_against_lp(judgement, lp, optimum), proof, in_lp, lp, optimum, borrowed)


def _judged_against_lp(run: Judgement, lp: LPResult, optimum: OptimumResult) -> Judgement:
    """Without duals of its own, an algorithm's ratio is held against the LP's."""
    if run.player.has_duals or run.claimed is None or run.is_sampled:
        return run
    if lp.proof is not None and not run.exceeds_claim(lp.proof.bound):
        return run
    # Any feasible solution, of the LP or of the instance, is a witness.
    witnesses = [lp.value] if lp.exact and lp.value is not None else []
    witnesses += [optimum.best.value] if optimum.best else []
    if (refuting := next(filter(run.exceeds_claim, witnesses), None)) is not None:
        return replace(run, refuting=refuting)
    reason = "the algorithm has no duals, and the LP gave no bound that settles its ratio"
    return replace(run, unfinished=reason)
