"""What a spawned process does: answer tasks, one at a time, until the parent goes."""

import faulthandler
import importlib
import os
import pickle
import queue
import shutil
import signal
import sys
import tempfile
import threading
import traceback
from contextlib import suppress
from typing import BinaryIO, NoReturn

from instances.basics.errors import CertifyError

_IDLE = 600
"""Seconds without a task after which a process on a cluster takes its client to be gone."""


def kill_group(pid: int) -> None:
    """End a spawned process, and whatever a plug-in started from it."""
    with suppress(OSError):
        if sys.platform == "win32":
            os.kill(pid, signal.SIGTERM)
        else:
            os.killpg(pid, signal.SIGKILL)


def _leave() -> NoReturn:
    kill_group(os.getpid())
    os._exit(0)


def _listen(pipe: BinaryIO, tasks: "queue.SimpleQueue[tuple[bytes, float]]", scratch: str) -> None:
    """The pipe closes however the parent ends, so no orphan is left."""
    with suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            tasks.put(pickle.load(pipe))
    shutil.rmtree(scratch, ignore_errors=True)
    _leave()


def _answer(task: bytes) -> bytes:
    try:
        return pickle.dumps((pickle.loads(task)(), None))
    except CertifyError as error:
        return pickle.dumps((None, error))
    except Exception:
        return pickle.dumps((None, RuntimeError(f"in a worker:\n{traceback.format_exc()}")))


def _serve(scratch: str, *preload: str) -> None:
    # The pipes move aside, where a plug-in's input() and print() cannot reach them.
    inward, outward = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(2, 1)
    sys.stdout, tempfile.tempdir = sys.stderr, scratch
    tasks: queue.SimpleQueue[tuple[bytes, float]] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(inward, tasks, scratch), daemon=True).start()
    for module in preload:
        importlib.import_module(module)
    answer = b""  # the first one says that the process is ready
    with suppress(queue.Empty, BrokenPipeError):
        while True:
            pickle.dump(answer, outward)
            outward.flush()
            task, seconds = tasks.get(timeout=_IDLE)
            # Compiled code that never yields would starve the listener; this watchdog is in C.
            faulthandler.dump_traceback_later(seconds + 5, exit=True, file=nowhere)
            answer = _answer(task)
            faulthandler.cancel_dump_traceback_later()
    _leave()


if __name__ == "__main__":
    _serve(*sys.argv[1:])
