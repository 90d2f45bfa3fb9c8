"""Keeping the time limit in code that never looks at the clock."""

import signal
import threading
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

from instances.basics.clock import remaining, tick


@contextmanager
def enforced() -> Iterator[None]:
    """Keep the limit even in code that never ticks, such as a user's, where signals allow it."""
    seconds = remaining()
    if (
        seconds > 1e6
        or not hasattr(signal, "setitimer")
        or threading.current_thread() is not threading.main_thread()
        or signal.getitimer(signal.ITIMER_REAL)[0]
        or signal.getsignal(signal.SIGALRM) is None
    ):
        yield
        return
    before = signal.signal(signal.SIGALRM, _on_alarm)
    try:
        signal.setitimer(signal.ITIMER_REAL, max(seconds, 0) + 0.2, 0.2)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


def _on_alarm(_: int, frame: FrameType | None) -> None:
    # An import that is cut short would leave a library half loaded.
    if not any("importlib" in own.f_code.co_filename for own, _ in traceback.walk_stack(frame)):
        tick()
