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
def limit(seconds: float) -> Iterator[None]:
    """Allow the block at most ``seconds``, and never more than an enclosing limit does."""
    token = _deadline.set(min(_deadline.get(), time.monotonic() + seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def watched(watcher: Callable[[str], None] | None) -> Iterator[None]:
    """Send the block's progress messages to ``watcher``."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def progress(message: str) -> None:
    """Say what is being done now."""
    if watcher := _watcher.get():
        watcher(message)


@contextmanager
def extended(seconds: float) -> Iterator[None]:
    """Allow the block at least ``seconds``, for a short step that the report needs."""
    token = _deadline.set(max(_deadline.get(), time.monotonic() + seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


def unlimited() -> AbstractContextManager[None]:
    """Lift every limit."""
    return extended(math.inf)
