"""Spawned processes that can crash or hang at the cost of one task.

``multiprocessing`` would run the user's script again in each, and its pools break as a whole when
one process dies.
"""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence
from contextlib import suppress

from certify.studies.workers import serving
from instances.basics.errors import UnfinishedError

_FOR_EVER = 1e6
_SETTINGS = {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


class LostError(UnfinishedError):
    """The process of a task ended without an answer."""


class HungError(LostError):
    """A task outlived its time, and its process was ended."""


class _Child:
    def __init__(self, preload: Sequence[str], scratch: str) -> None:
        path = os.pathsep.join(map(os.path.abspath, sys.path))
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", serving.__name__, scratch, *preload],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=_SETTINGS | dict(os.environ) | {"PYTHONPATH": path},
            start_new_session=True,  # Ctrl-C is for the parent, which then ends its children
        )
        self.ready = self.overdue = False

    def call(self, task: bytes, seconds: float) -> bytes:
        inward, outward = self.process.stdin, self.process.stdout
        assert inward and outward
        timer = threading.Timer(seconds, self._time_out)
        timer.daemon = True
        try:
            self.ready = self.ready or pickle.load(outward) == b""
            timer.start()
            pickle.dump((task, seconds), inward)
            inward.flush()
            return bytes(pickle.load(outward))
        except (EOFError, OSError, pickle.UnpicklingError):
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(1)
            raise self._loss() from None
        finally:
            timer.cancel()

    def _time_out(self) -> None:
        self.overdue = True
        serving.kill_group(self.process.pid)

    def _loss(self) -> LostError:
        if self.overdue:
            return HungError("it did not stop at the time limit, so its process was ended")
        code = self.process.returncode or 0
        how = signal.strsignal(-code) if code < 0 else f"exit status {code}"
        return LostError(f"its process ended abruptly ({how})")

    @property
    def usable(self) -> bool:
        return not self.overdue and self.process.poll() is None

    def end(self) -> None:
        serving.kill_group(self.process.pid)
        self.process.wait()
        for pipe in filter(None, (self.process.stdin, self.process.stdout)):
            with suppress(OSError):
                pipe.close()


class Children:
    """As many processes as there are threads in ``call``. Each first imports ``preload``."""

    def __init__(self, preload: Sequence[str]) -> None:
        self._preload = preload
        self._scratch = tempfile.TemporaryDirectory(prefix="certify-", ignore_cleanup_errors=True)
        self._idle: list[_Child] = []
        self._busy: set[_Child] = set()
        self._changed = threading.Condition()
        self._closed = False

    def call(self, task: bytes, seconds: float) -> bytes:
        """Run a pickled function, and give a pickled pair: what it returned, and what it raised."""
        child, answered = self._take(), False
        try:
            answer, answered = child.call(task, min(seconds, _FOR_EVER)), True
            return answer
        finally:
            with self._changed:
                if answered:
                    self._idle.append(child)
                else:
                    child.end()
                self._busy.remove(child)
                self._changed.notify_all()

    def _take(self) -> _Child:
        with self._changed:
            if self._closed:
                raise LostError("the work was stopped")
            while self._idle and not self._idle[-1].usable:
                self._idle.pop().end()
            child = self._idle.pop() if self._idle else _Child(self._preload, self._scratch.name)
            self._busy.add(child)
            return child

    def close(self) -> None:
        """End every process now."""
        with self._changed:
            self._closed = True
            for child in self._busy:
                serving.kill_group(child.process.pid)
            self._changed.wait_for(lambda: not self._busy, 5)
            while self._idle:
                self._idle.pop().end()
        self._scratch.cleanup()
