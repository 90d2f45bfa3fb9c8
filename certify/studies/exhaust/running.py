"""Hand out a family's instances, take their verdicts in order, and confirm the one to show."""

import time
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain, islice
from typing import Any

from certify.running.judgement import TOLERANCE
from certify.running.pipeline import read_time_limit
from certify.running.player import AlgorithmLike, Player
from certify.studies.batch.cases import reading_options
from certify.studies.exhaust.judging import Examiner, Findings, examine_all, is_exact, true_ratio
from certify.studies.exhaust.result import ExhaustResult, TrueRatio
from certify.studies.exhaust.stretches import Stretch, stretches
from certify.studies.families import Family, FamilyLike, read_family
from certify.studies.families.reading import read_size
from certify.studies.families.users_code import SIZE, has_family, own_family
from certify.studies.workers.children import LostError
from certify.studies.workers.confirming import confirmed
from certify.studies.workers.pool import Pool
from certify.studies.workers.settings import Settings, open_pool, read_jobs, read_settings
from certify.studies.workers.shipping import Shipped, players, ship
from certify.views.report.model import Report
from instances.basics import clock
from instances.basics.errors import InputError, OutOfTimeError, quote
from instances.basics.numbers import Number, show
from instances.problems.any_problem import Instance

MOST = 10_000_000
"""The largest family that is taken on."""
_FEW = 500
"""A family of at most so many is done before other processes would have started."""
_EACH = 60
_OWN = 0.95
_GRACE = 5
_LAST_WAIT = 0.3
"""Seconds past the time limit in which the workers may still say how far they got."""
_OUT_OF_TIME = "the time limit was reached"
_LOOKING_ON = 5000
"""How many instances past a witness are looked at for a smaller one, if the count is unknown."""


def exhaust(
    family: FamilyLike | None = None,
    algorithm: AlgorithmLike = None,
    *,
    size: int | None = None,
    time_limit: float | None = 600,
    lam: Number | None = None,
    mu: Number | None = None,
    tolerance: Number = TOLERANCE,
    every_step: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    **reading: Any,
) -> ExhaustResult:
    """Judge an algorithm on every instance of a family, and find its largest true ratio there.

    The verdict is "certified" only if the family came to its end, and every instance inside the
    algorithm's ``accepts`` was certified as ``run`` would. The result is the same for any ``jobs``.

    ``family`` is any iterable of instances or files, or what ``--family`` takes; by default the
    algorithm's own. ``size`` is for a family that takes one. ``reading`` is the options of
    ``instances.load``, as for ``batch``. The other options are those of ``search``.
    """
    seconds, processes = read_time_limit(time_limit), read_jobs(jobs, scheduler)
    each, seed = min(_EACH, seconds), reading.get("seed")
    settings = read_settings(lam, mu, "auto", each, tolerance, every_step, seed=seed)
    with clock.limit(seconds * _OWN):
        some = next(iter(players(algorithm).values()))
        members = _family(family, some, size, reading_options(reading))
        few = jobs is None and members.count is not None and members.count <= _FEW
        here = scheduler is None and (processes == 1 or (few and members.built_in))
        work = _Work(members, Shipped(algorithm) if here else ship(algorithm), settings, here)
        with open_pool(0 if here else processes, scheduler) as pool:
            work.go_through(pool)
        if work.total.failure and not members.built_in:
            work.look_for_smaller(algorithm)
    return _conclude(work, algorithm, "the default algorithm" if algorithm is None else some.name)


def _family(
    given: FamilyLike | None, player: Player, size: int | None, reading: dict[str, Any]
) -> Family:
    if given is not None:
        family = read_family(given, size, **reading)
    elif has_family(player):
        family = own_family(player, read_size(size) or SIZE).read_with(reading)
    else:
        cause = f"{quote(player.name)} has no family(size) of its own, so name one with --family"
        raise InputError(f"{cause}; certify families lists the kinds")
    if (count := family.count or 0) > MOST:
        many = f"{count:,}" if count < 10**15 else f"about {show(count, 2)}"
        cause = f"has {many} instances, and the limit is {MOST:,}. Take smaller sizes, or sample"
        raise InputError(f"{cause} it with certify search", quote(family.name, 200))
    return family


class _Work:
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
        pool.submit(start, partial(task, left, since), left + _GRACE)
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
                    examiner = Examiner(algorithm, self.settings, None)
                    examiner.examine(*later)
                    if examiner.found.failure:
                        self.total.failure, self.shown = examiner.found.failure, later


def _size(instance: Instance) -> tuple[int, int]:
    return len(instance.arrival_names), instance.total_dual_constraints()


def _ratio_of(witness: Report) -> TrueRatio:
    run, found = witness._outcome.judgement, witness._outcome.optimum
    if not (found.optimal and found.best) or run.violations or run.is_sampled:
        return TrueRatio(None, None)
    return TrueRatio.of(true_ratio(run, found.best.value), is_exact(run))


def _conclude(work: _Work, algorithm: AlgorithmLike, name: str) -> ExhaustResult:
    total, family, reason, report = work.total, work.family, work.stopped, None
    if not (total.instances or total.skipped or reason):
        raise InputError("the family has no instances")
    instance = work.shown[1] if work.shown else None
    ratio, doubt = TrueRatio.of(total.worst.ratio, total.worst.is_exact), None
    if total.doubt.ratio > total.worst.ratio and not total.failure:
        ratio = TrueRatio.between(total.worst.ratio, total.doubt.ratio)
        place = family.place_of(total.doubt.position)
        doubt = f"The optimum of {place} was not proved: {total.doubt.reason}."
    if total.failure and instance:
        position, claim = total.failure
        report = confirmed(work.settings, algorithm, instance, claim, family.place_of(position))
        ratio, reason = _ratio_of(report), None
    elif total.first_undecided and not reason:
        position, why = total.first_undecided
        reason = f"{family.place_of(position)} was not judged: {why}"
    elif not total.instances:
        reason = reason or "its accepts() takes none of them"
    problems = [instance.problem] if report and instance else total.problems
    names = sorted({Player(algorithm, problem).name for problem in problems})
    return ExhaustResult(
        family=family.name,
        algorithm=" and ".join(names) or name,
        verdict="refuted" if report else "undecided" if reason else "certified",
        claim=total.failure[1] if total.failure else None,
        count=family.count,
        instances=total.instances,
        skipped=total.skipped,
        undecided=total.undecided,
        reason=reason,
        ratio=ratio,
        instance=instance,
        report=report,
        _claimed=total.claimed,
        _below_zero=total.below_zero,
        _doubt=doubt,
    )
