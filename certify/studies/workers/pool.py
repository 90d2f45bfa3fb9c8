"""One interface to the three places where tasks run."""

import os
import pickle
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing, contextmanager
from typing import Any, Generic, TypeVar

from certify.studies.workers.children import Children, opened
from instances.applications.reading import whole
from instances.basics.errors import InputError

T = TypeVar("T")

_MOST_JOBS = 512
_PATIENCE = 0.1


class Pool(ABC, Generic[T]):
    """Takes numbered tasks while it has ``room``, and hands each back when it is done."""

    capacity: int
    """How many tasks keep every worker busy."""

    def __init__(self) -> None:
        self.running: dict[Future[Any], int] = {}

    @property
    def room(self) -> bool:
        return len(self.running) < self.capacity

    def submit(self, number: int, task: Callable[[], T], seconds: float) -> None:
        """A process that spends more than ``seconds`` on the task is ended."""
        self.running[self._start(task, seconds)] = number

    def finished(self) -> Iterator[tuple[int, T | Exception]]:
        """Wait a moment, and give the number of each finished task with its value or its error."""
        done, _ = wait(self.running, _PATIENCE, FIRST_COMPLETED)
        for future in sorted(done, key=self.running.__getitem__):
            try:
                answer: T | Exception = self._result(future)
            except Exception as error:
                answer = error
            yield self.running.pop(future), answer

    @abstractmethod
    def _start(self, task: Callable[[], T], seconds: float) -> Future[Any]: ...

    def _result(self, future: Future[Any]) -> Any:
        return opened(future.result())

    @abstractmethod
    def close(self) -> None:
        """Abandon what is still running."""


class _Here(Pool[T]):
    capacity = 1

    def _start(self, task: Callable[[], T], seconds: float) -> Future[T]:
        future: Future[T] = Future()
        future.set_result(task())
        return future

    def _result(self, future: Future[Any]) -> Any:
        return future.result()

    def close(self) -> None:
        self.running.clear()


class _Spawned(Pool[T]):
    def __init__(self, jobs: int, preload: Sequence[str]) -> None:
        super().__init__()
        self.capacity = 2 * jobs
        self._threads, self._children = ThreadPoolExecutor(jobs), Children(preload)

    def _start(self, task: Callable[[], T], seconds: float) -> Future[bytes]:
        return self._threads.submit(self._children.call, pickle.dumps(task), seconds)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._children.close()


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


@contextmanager
def open_pool(jobs: int, scheduler: str | None, preload: Sequence[str] = ()) -> Iterator[Pool[Any]]:
    """A cluster if there is a ``scheduler``, else ``jobs`` processes; with 0, this one."""
    pool: Pool[Any]
    if scheduler is not None:
        from certify.studies.workers.cluster import Cluster

        pool = Cluster(scheduler, preload)
    else:
        pool = _Spawned(jobs, preload) if jobs else _Here()
    with closing(pool):
        yield pool
