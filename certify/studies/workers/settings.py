"""What every study reads alike: the options of ``run``, and where their tasks run."""

import os
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, get_args

from certify.running.judge import judge
from certify.running.judgement import Judgement
from certify.running.outcome import Outcome
from certify.running.pipeline import read_seed, read_time_limit, read_tolerance, run_to_outcome
from certify.running.player import AlgorithmLike, Player
from certify.smoothness.parameters import Parameters, given_parameters
from certify.studies.workers.cluster import Cluster
from certify.studies.workers.pool import InProcessPool, Pool, SpawnedPool
from instances.applications.reading import whole
from instances.basics.errors import InputError, quote
from instances.basics.numbers import Number
from instances.problems.any_problem import Instance
from lp_models.results import LPMode

_MOST_JOBS = 512


@dataclass(frozen=True)
class Settings:
    """Read once, and then sent with every task."""

    given: Parameters | None
    lp: LPMode
    time_limit: float
    tolerance: Fraction
    every_step: bool
    round: bool
    seed: int

    def judged(self, instance: Instance, algorithm: AlgorithmLike | Player) -> Judgement:
        """Without the LP, so a ratio that is claimed without duals is not yet judged."""
        return judge(instance, algorithm, self.given, self.tolerance, self.every_step, self.seed)

    def outcome(self, instance: Instance, algorithm: AlgorithmLike) -> Outcome:
        lam, mu = (self.given.lam, self.given.mu) if self.given else (None, None)
        options = {name: value for name, value in vars(self).items() if name != "given"}
        return run_to_outcome(instance, algorithm, lam=lam, mu=mu, **options)


def read_settings(
    lam: Number | None,
    mu: Number | None,
    lp: LPMode,
    time_limit: float | None,
    tolerance: Number,
    every_step: bool,
    round: bool = False,
    seed: int | None = None,
) -> Settings:
    if lp not in get_args(LPMode):
        raise InputError(f"expected one of {', '.join(get_args(LPMode))}, got {quote(lp)}", "lp")
    given, seconds = given_parameters(lam, mu), read_time_limit(time_limit)
    allowed = read_tolerance(tolerance)
    return Settings(given, lp, seconds, allowed, bool(every_step), bool(round), read_seed(seed))


def read_jobs(jobs: int | None, scheduler: str | None) -> int:
    """How many local processes to use: by default one a core."""
    if jobs is None:
        affinity = getattr(os, "sched_getaffinity", None)
        return len(affinity(0)) if affinity else os.cpu_count() or 1
    if scheduler is not None:
        raise InputError("give --jobs or --scheduler, not both: a cluster has its own workers")
    if (count := whole(jobs, "--jobs", 1)) > _MOST_JOBS:
        raise InputError(f"must be at most {_MOST_JOBS}, got {count}", "--jobs")
    return count


def open_pool(jobs: int, scheduler: str | None, preload: Sequence[str] = ()) -> closing[Pool[Any]]:
    """A cluster if there is a ``scheduler``, else ``jobs`` processes; with 0, this one."""
    if scheduler is not None:
        return closing(Cluster(scheduler, preload))
    return closing(SpawnedPool(jobs, preload) if jobs else InProcessPool())
