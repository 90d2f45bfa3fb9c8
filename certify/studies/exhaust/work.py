"""Hand out a family's instances, and take their verdicts in order."""

import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice

from certify.running.player import AlgorithmLike
from certify.studies.exhaust.judging import Borrowed, Examiner, Findings, examine_all
from certify.studies.exhaust.stretches import Stretch, stretches
from certify.studies.families import Family
from certify.studies.workers.children import LostError
from certify.studies.workers.pool import Pool
from certify.studies.workers.settings import Settings
from certify.studies.workers.shipping import Shipped
from instances.basics import clock
from instances.basics.errors import InputError, OutOfTimeError
from instances.problems.any_problem import Instance

_GRACE = 5
_LAST_WAIT = 0.3
"""Seconds past the time limit in which the workers may still say how far they got."""
_OUT_OF_TIME = "the time limit was reached"
_LOOKING_ON = 5000
"""How many instances past a witness are looked at for a smaller one, if the count is unknown."""


class Work:
    """What is found depends on the order of the family, and not on that of the answers."""

    def __init__(self, family: Family, shipped: Shipped, settings: Settings, here: bool) -> None:
        self.family, self.settings, self._shipped, self._here = family, settings, shipped, here
        self.total = Findings()
        self.shown: tuple[int, Instance] | None = None
        """The witness, or else the worst so far, after its position."""
        self.stopped: str | None = None
        """Why the family's end was not reached."""
        self._stretches = stretches(family)
        self._fault: InputError | None = None
        """Of a member that could not be built. It waits its turn, as a witness would."""
        self._open: dict[int, Stretch] = {}
        """Those handed out and not yet added up, in order."""
        self._duals: Borrowed = {}
        """Tasks in this process hand them on. Elsewhere each starts from an empty copy."""

    def go_through(self, pool: Pool[Findings]) -> None:
        done: dict[int, Findings | Exception] = {}
        more = True
        while (more or self._open) and not (self.total.failure or self.stopped):
            while more and pool.room and len(self._open) < 4 * pool.capacity:
                more = self._hand_out(pool)
            done.update(pool.finished() if pool.running else ())
            while not (self.total.failure or self.stopped) and self._next in done:
                self._add(self._next, done.pop(self._next))
            if self._open and clock.remaining() < -_LAST_WAIT:
                self.stopped = self.stopped or _OUT_OF_TIME
            of = f" of {self.family.count:,}" if self.family.count else ""
            clock.progress(f"{self.total.instances + self.total.skipped:,}{of} instances")
        if self.total.cut_short:
            self.stopped = self.stopped or _OUT_OF_TIME
        for start, answer in sorted(done.items()) if self.stopped == _OUT_OF_TIME else ():
            if isinstance(answer, Findings) and answer.failure and not self.total.failure:
                self._add(start, answer)  # a witness stands, though some before it were not judged
        if self._fault and not self.total.failure and self.stopped in (None, _OUT_OF_TIME):
            raise self._fault

    @property
    def _next(self) -> int:
        return next(iter(self._open), -1)

    def _hand_out(self, pool: Pool[Findings]) -> bool:
        try:
            stretch = next(self._stretches, None)
            clock.tick()  # a generator that swallows the time limit has not come to its end
            if stretch is None:
                return False
        except OutOfTimeError:
            self.total.cut_short = True
            return False
        except InputError as error:
            self._fault = error
            return False
        self._open[start := stretch.start] = stretch
        members, left = stretch.packed(self._here), clock.remaining()
        task = partial(examine_all, self._shipped, self.settings, start, members, self.total.worst)
        since = time.monotonic() if pool.is_local else None
        pool.submit(start, partial(task, self._duals, left, since), left + _GRACE)
        return True

    def _add(self, start: int, answer: Findings | Exception) -> None:
        if isinstance(answer, LostError):
            self.stopped = f"a run gave no answer: {answer}"
            return
        if isinstance(answer, Exception):
            raise answer
        stretch, before = self._open[start], self.total.worst
        self.total.add(answer)
        if answer.failure or self.total.worst is not before:
            position = answer.failure[0] if answer.failure else answer.worst.position
            self.shown = position, stretch.member(position)
        if not answer.failure:
            del self._open[start]
        if answer.cut_short or (clock.remaining() <= 0 and self.total.cut_short):
            self.stopped = _OUT_OF_TIME

    def _after(self, position: int) -> Iterator[tuple[int, Instance]]:
        for stretch in chain(self._open.values(), self._stretches):
            numbered = enumerate(stretch.members, stretch.start)
            yield from (pair for pair in numbered if pair[0] > position)

    def look_for_smaller(self, algorithm: AlgorithmLike) -> None:
        """Nothing says that a user's family comes smallest first."""
        assert self.shown is not None
        with suppress(OutOfTimeError, InputError):
            for later in islice(self._after(self.shown[0]), self.family.count or _LOOKING_ON):
                clock.tick()
                if _size(later[1]) < _size(self.shown[1]):
                    examiner = Examiner(algorithm, self.settings, None, {})
                    examiner.examine(*later)
                    if examiner.found.failure:
                        self.total.failure, self.shown = examiner.found.failure, later


def _size(instance: Instance) -> tuple[int, int]:
    return len(instance.arrival_names), instance.total_dual_constraints()
