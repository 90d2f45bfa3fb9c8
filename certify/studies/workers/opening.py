"""From --jobs and --scheduler to the pool in which tasks run."""

import os
from collections.abc import Sequence
from contextlib import closing
from typing import Any

from certify.studies.workers.cluster import Cluster
from certify.studies.workers.pool import InProcessPool, Pool, SpawnedPool
from instances.applications.reading import whole
from instances.basics.errors import InputError

_MOST_JOBS = 512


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
