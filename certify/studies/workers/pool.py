"""One interface to the three places where tasks run."""

import pickle
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import Any, Generic, TypeVar

from certify.studies.workers.children import Children

T = TypeVar("T")

_PATIENCE = 0.1


class Pool(ABC, Generic[T]):
    """Takes numbered tasks while it has ``room``, and hands each back when it is done."""

    capacity: int
    """How many tasks keep every worker busy."""
    is_local = True
    """Whether the workers are on this machine."""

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
        """What the task returned; or what it raised, raised again."""
        value, error = pickle.loads(future.result())
        if error is not None:
            raise error
        return value

    @abstractmethod
    def close(self) -> None:
        """Abandon what is still running."""


class InProcessPool(Pool[T]):
    capacity = 1

    def _start(self, task: Callable[[], T], seconds: float) -> Future[T]:
        future: Future[T] = Future()
        future.set_result(task())
        return future

    def _result(self, future: Future[Any]) -> Any:
        return future.result()

    def close(self) -> None:
        self.running.clear()


class SpawnedPool(Pool[T]):
    def __init__(self, jobs: int, preload: Sequence[str]) -> None:
        super().__init__()
        self.capacity = 2 * jobs
        self._threads, self._children = ThreadPoolExecutor(jobs), Children(preload)

    def _start(self, task: Callable[[], T], seconds: float) -> Future[bytes]:
        return self._threads.submit(self._children.call, pickle.dumps(task), seconds)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._children.close()
