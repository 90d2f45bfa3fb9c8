"""The time limit and the progress of a run, shared by every stage without being passed along."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from itertools import chain, islice
from typing import TypeVar

from instances.basics.errors import OutOfTimeError

T = TypeVar("T")

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)
_watcher: ContextVar[Callable[[str], None] | None] = ContextVar("watcher", default=None)


def remaining() -> float:
    """Seconds until the innermost limit; infinite when there is none."""
    return _deadline.get() - time.monotonic()


def tick() -> None:
    """Raise OutOfTimeError if the limit has passed. Every long loop calls this."""
    if remaining() <= 0:
        raise OutOfTimeError("the time limit was reached")


def ticking(items: Iterable[T]) -> Iterator[T]:
    """The items, with a ``tick`` after each thousand: for a long loop of short steps."""
    rest = iter(items)

    def batches() -> Iterator[list[T]]:
        while batch := list(islice(rest, 1000)):
            yield batch
            if len(batch) == 1000:
                tick()

    return chain.from_iterable(batches())


@contextmanager
def _holding(variable: ContextVar[T], value: T) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


def limit(seconds: float) -> AbstractContextManager[None]:
    """Allow the block at most ``seconds``, and never more than an enclosing limit does."""
    return _holding(_deadline, min(_deadline.get(), time.monotonic() + seconds))


def watched(watcher: Callable[[str], None] | None) -> AbstractContextManager[None]:
    """Send the block's progress messages to ``watcher``."""
    return _holding(_watcher, watcher)


def progress(message: str) -> None:
    """Say what is being done now."""
    if watcher := _watcher.get():
        watcher(message)


def extended(seconds: float) -> AbstractContextManager[None]:
    """Allow the block at least ``seconds``, for a short step that the report needs."""
    return _holding(_deadline, max(_deadline.get(), time.monotonic() + seconds))


def unlimited() -> AbstractContextManager[None]:
    """Lift every limit."""
    return extended(math.inf)
