"""The time limit and the progress of a run, shared by every stage without being passed along."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from instances.errors import OutOfTimeError

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)
_watcher: ContextVar[Callable[[str], None] | None] = ContextVar("watcher", default=None)


def remaining() -> float:
    """Seconds until the innermost limit; infinite when there is none."""
    return _deadline.get() - time.monotonic()


def tick() -> None:
    """Raise OutOfTimeError if the limit has passed. Every long loop calls this."""
    if remaining() <= 0:
        raise OutOfTimeError("the time limit was reached")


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
def unlimited() -> Iterator[None]:
    """Lift every limit, for a short step without which nothing could be reported."""
    token = _deadline.set(math.inf)
    try:
        yield
    finally:
        _deadline.reset(token)
