"""The last resort of a time limit: end the process, with exit status 3 and no file half written.

A thread does it, and says how far the command got. Compiled code can keep every Python thread
waiting, so on Linux a timer of the C library stands behind the thread.
"""

import _thread
import atexit
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

_UNDECIDED = 3
_THREAD_EARLY, _TIMER_EARLY = 0.55, 0.3
"""Seconds before the end: the system takes time too, to free a large process."""
_LONGEST_PRINT = 0.5
_SIGEV_THREAD = 2
_HALT = getattr(signal, "SIGVTALRM", None)
"""A signal that nothing else here uses. It stops the command while its last words are written."""
_STUCK = b"undecided: the time limit was reached in compiled code, which could not be interrupted"
_CLEAR_PROGRESS = "\r\x1b[K\x1b[?25h"


class Watchdog:
    """The process is gone by ``end``, on the monotonic clock."""

    def __init__(self, end: float, last_words: Callable[[], tuple[str, str]]) -> None:
        self._end, self._last_words, self._output = end, last_words, sys.stdout
        self._settled: int | None = None
        self._ending = threading.Lock()
        self._timers = [_Timer("warnx", _STUCK), _Timer("_exit", _UNDECIDED)]
        self._set_timers(end)
        if _HALT and threading.current_thread() is threading.main_thread():
            signal.signal(_HALT, lambda *_: threading.Event().wait())
        threading.Thread(target=self._watch, name="watchdog", daemon=True).start()

    def _set_timers(self, end: float | None) -> None:
        for timer, early in zip(self._timers, (_TIMER_EARLY + 0.02, _TIMER_EARLY), strict=True):
            timer.set(end and end - early)

    def _watch(self) -> None:
        while True:
            time.sleep(max(self._end - _THREAD_EARLY - time.monotonic(), 0))
            with self._ending:
                if time.monotonic() >= self._end - _THREAD_EARLY:
                    self._end_now()

    def _end_now(self) -> None:
        if self._settled is not None:
            os._exit(self._settled)
        if _HALT:
            _thread.interrupt_main(_HALT)
        with suppress(OSError, ValueError):
            message, output = self._last_words()
            os.write(2, (_CLEAR_PROGRESS * os.isatty(2) + message).encode(errors="replace"))
            self._timers[0].set(None)
            with open(self._output.fileno(), "wb", closefd=False) as file:
                file.write(output.encode(errors="backslashreplace"))
        for draft in list(getattr(sys.modules.get("instances.basics.files"), "drafts", ())):
            with suppress(OSError):
                os.unlink(draft)
        os._exit(_UNDECIDED)

    @contextmanager
    def paused(self) -> Iterator[None]:
        with self._ending:
            self._set_timers(None)
            began = time.monotonic()
            try:
                yield
            finally:
                now = time.monotonic()
                waited = now - began if now - began > _LONGEST_PRINT else 0
                self._end = max(self._end + waited, now + _THREAD_EARLY + 0.05)
                self._set_timers(self._end)

    def settle(self, status: int, worked: float) -> None:
        """Leave at once, unless there is time to free what ``worked`` seconds may have built."""
        with self._ending:
            self._set_timers(None)
            self._settled = status
        _Timer("_exit", status).set(max(self._end - _TIMER_EARLY, time.monotonic() + 0.1))
        if self._end - time.monotonic() < 1 + worked / 4:
            atexit._run_exitfuncs()
            with suppress(OSError, ValueError):
                sys.stdout.flush()
                sys.stderr.flush()
            os._exit(status)


class _Timer:
    """Calls a function of the C library on a thread that needs no Python. Only Linux has it."""

    def __init__(self, function: str, argument: int | bytes) -> None:
        self._settime = None
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            if sys.platform != "linux" or ctypes.sizeof(ctypes.c_long) != 8:
                return
            library, self._id = ctypes.PyDLL(None), ctypes.c_void_p()
            addresses: Any = argument, library[function]
            given, called = (ctypes.cast(own, ctypes.c_void_p).value or 0 for own in addresses)
            event = (ctypes.c_uint64 * 8)(given, 0, called)  # a struct sigevent
            ctypes.c_int.from_buffer(event, 12).value = _SIGEV_THREAD
            if library.timer_create(time.CLOCK_MONOTONIC, event, ctypes.byref(self._id)) == 0:
                self._settime, self._times = library.timer_settime, ctypes.c_long * 4

    def set(self, when: float | None) -> None:
        """None stops it."""
        if self._settime:
            wait = 0 if when is None else max(when - time.monotonic(), 1e-3)
            self._settime(self._id, 0, self._times(0, 0, *divmod(int(wait * 1e9), 10**9)), None)
