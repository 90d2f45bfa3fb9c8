"""``--time-limit`` for a whole command: reading, the work and writing all come out of it.

Each stage asks what is left, and stops by the clock. The watchdog is for what does not.
"""

import gc
import math
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import dataclass
from json import dumps

from certify.cli.watchdog import Watchdog

_LEAST = 0.5
"""However short the limit, a small file can be read."""
_FOR_EVER = 1e6


@dataclass
class _Command:
    seconds: float = math.inf
    started: float = 0
    wants_json: bool = False
    shorter_json: str = ""
    step: str = "starting"
    reading_took: float = 0
    watchdog: Watchdog | None = None


_command = _Command()
_process_started: float | None = None


def own_the_process() -> None:
    """Say that this process is one command, so that it may be ended at the limit."""
    global _process_started
    _process_started = time.monotonic() - min(time.process_time(), 0.25)


def start(seconds: float | None, wants_json: bool) -> None:
    """The process ends within ``seconds``, a tenth more and a second, from its own start."""
    global _command
    _command = _Command()
    if seconds is None:
        return
    if not seconds > 0:
        from instances.basics.errors import InputError

        raise InputError(f"expected a positive number of seconds, got {seconds}", "time limit")
    _command = _Command(seconds, _process_started or time.monotonic(), wants_json)
    if _process_started and seconds < _FOR_EVER:
        _command.watchdog = Watchdog(_process_started + 1.1 * seconds + 1, last_words)


def finish(status: int) -> None:
    """All is said and written, so the exit status stands however long Python takes to leave."""
    if _command.watchdog:
        _command.watchdog.settle(status, time.monotonic() - _command.started)


def note(step: str) -> None:
    _command.step = step


def fall_back_on(shorter_json: str) -> None:
    """What to print if there is no time to make the whole JSON."""
    _command.shorter_json = shorter_json


def last_words() -> tuple[str, str]:
    """How far the command got: for standard error, and for standard output if JSON is owed."""
    limit = f" of {_command.seconds:g} s" if _command.seconds < math.inf else ""
    reason = f"the time limit{limit} was reached; the last step was: {_command.step}"
    said = dumps({"format": 1, "verdict": "undecided", "reason": reason}) + "\n"
    return f"undecided: {reason}\n", (_command.shorter_json or said) if _command.wants_json else ""


def left(share: float = 1, readings: float = 0) -> float:
    """The seconds that a stage may take: a ``share`` of what is left.

    Writing is as slow as the instance is large, so up to a third of that is kept back for it:
    ``readings`` times what reading took.
    """
    rest = share * (_command.started + _command.seconds - time.monotonic())
    rest -= min(readings * _command.reading_took, rest / 3)
    return max(rest, min(_command.seconds, _LEAST) / 2)


@contextmanager
def stage(step: str) -> Iterator[None]:
    """Work that has no partial answer, and is interrupted at the limit wherever it is."""
    from instances.basics import alarm, clock

    clock.progress(step)
    with clock.limit(max(left(), _LEAST)), alarm.enforced():
        yield


@contextmanager
def reading(file: str) -> Iterator[None]:
    from instances.basics.errors import printable

    began = time.monotonic()
    gc.disable()
    try:
        with stage(f"reading {printable(file)}"):
            yield
    finally:
        if _process_started:
            gc.freeze()  # a search of a huge instance for garbage cannot be interrupted
        gc.enable()
    _command.reading_took = time.monotonic() - began
    note("starting, after the file was read")


def printing() -> AbstractContextManager[None]:
    """A finished text is never cut off, and the wait for its reader, such as a pager, is free."""
    _command.wants_json = False
    return _command.watchdog.paused() if _command.watchdog else nullcontext()
