"""``certify.exhaust``: read the family, have it judged, and confirm the instance to show."""

from typing import Any

from certify.running.judgement import TOLERANCE
from certify.running.pipeline import read_time_limit
from certify.running.player import AlgorithmLike, Player
from certify.studies.batch.cases import reading_options
from certify.studies.exhaust.result import ExhaustResult
from certify.studies.exhaust.work import Work
from certify.studies.families import Family, FamilyLike, read_family
from certify.studies.families.reading import read_size
from certify.studies.families.users_code import SIZE, has_family, own_family
from certify.studies.ratios import TrueRatio, is_exact, true_ratio
from certify.studies.workers.confirming import confirmed
from certify.studies.workers.settings import open_pool, read_jobs, read_settings
from certify.studies.workers.shipping import Shipped, players, ship
from certify.views.report.model import Report
from instances.basics import clock
from instances.basics.errors import InputError, quote
from instances.basics.numbers import Number, show

MOST = 10_000_000
"""The largest family that is taken on."""
_FEW = 500
"""A family of at most so many is done before other processes would have started."""
_EACH = 60
_OWN = 0.95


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
        work = Work(members, Shipped(algorithm) if here else ship(algorithm), settings, here)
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


def _ratio_of(witness: Report) -> TrueRatio:
    run, found = witness._outcome.judgement, witness._outcome.optimum
    if not (found.optimal and found.best) or run.violations or run.is_sampled:
        return TrueRatio(None, None)
    return TrueRatio.of(true_ratio(run, found.best.value), is_exact(run))


def _conclude(work: Work, algorithm: AlgorithmLike, name: str) -> ExhaustResult:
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
