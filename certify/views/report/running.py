"""``certify.run``: the outcome of a run, as a report."""

import os

from certify.running.judgement import TOLERANCE
from certify.running.pipeline import run_to_outcome
from certify.running.player import AlgorithmLike
from certify.views.report.model import Report, build_report
from instances.basics.numbers import Number
from instances.formats.loading import PulpProblem, load
from instances.problems.any_problem import Instance
from lp_models.results import LPMode


def run(
    instance: Instance | str | os.PathLike[str] | PulpProblem,
    algorithm: AlgorithmLike = None,
    *,
    solution: str | os.PathLike[str] | None = None,
    lam: Number | None = None,
    mu: Number | None = None,
    lp: LPMode = "auto",
    time_limit: float | None = 60,
    tolerance: Number = TOLERANCE,
    every_step: bool = False,
    seed: int | None = None,
    round: bool = False,
) -> Report:
    """Run an online algorithm on ``instance``, and judge its primal, dual and ratio claims.

    The verdict is "certified" only if each claim was checked and holds. Beside it the report
    gives a rigorous bound, the LP and the offline optimum.

    ``instance`` may be a file, an example's name or a PuLP problem, as for ``instances.load``.
    ``algorithm`` is "greedy", "covering", "packing", "packing-guarded", "file.py:Name" or an
    object; by default the paper's own for the problem. ``lam`` and ``mu`` are λ and μ; by default
    proved for the class of costs, or else fitted to the run. ``lp`` is "auto", "explicit",
    "generate" or "off". ``time_limit`` is in seconds, or None. ``tolerance`` is relative, and
    applies only to what is in floating point. ``every_step`` checks the dual after each arrival.
    ``solution`` names a file of decisions and duals to check in place of an algorithm.
    ``seed`` chooses the draw that is shown, for an algorithm that uses ``setup.random``.
    ``round`` also turns a covering's or a packing's x into 0/1 decisions, online.
    """
    if isinstance(instance, str | os.PathLike | PulpProblem):
        instance = load(instance, seed=seed)
    outcome = run_to_outcome(
        instance, algorithm, solution, lam, mu, lp, time_limit, tolerance, every_step, seed, round
    )
    return build_report(outcome)
