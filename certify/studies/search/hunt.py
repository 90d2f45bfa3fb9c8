"""The search: hand out episodes, take their results in order, shrink, and confirm."""

import math
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any

from certify.algorithms import BUILT_IN, DEFAULT
from certify.running.judgement import TOLERANCE
from certify.running.pipeline import read_time_limit
from certify.running.player import AlgorithmLike
from certify.studies.batch.cases import reading_options
from certify.studies.families import FamilyLike
from certify.studies.search.episode import TRIALS, Found, Plan, Tally, play
from certify.studies.search.result import SearchResult
from certify.studies.search.shrinking import shrink
from certify.studies.search.source import Source, read_source
from certify.studies.search.space import Size, read_space
from certify.studies.search.trial import CLAIMS, Rules
from certify.studies.workers.children import LostError
from certify.studies.workers.confirming import confirmed
from certify.studies.workers.pool import Pool
from certify.studies.workers.settings import open_pool, read_jobs, read_settings
from certify.studies.workers.shipping import Shipped, by_value, ship
from instances.applications.reading import whole
from instances.basics import clock
from instances.basics.errors import InputError, OutOfTimeError, UnfinishedError, quote
from instances.basics.numbers import Number
from instances.formats.json_reader import from_json
from instances.formats.loading import loads
from instances.formats.writing import dumps
from instances.generators.costs import Cost
from instances.problems.any_problem import Instance

_OWN = 0.95
"""The share of the time limit that is not kept for starting, and for confirming a witness."""
_HUNTING = 0.8
"""The share for finding an instance, which leaves some for shrinking it."""
_KEPT = 0.999
"""The share of the worst ratio that shrinking keeps."""
_AHEAD = 1024
_GRACE = 10
_LAST_LOOKS = 4
_CONFIRMING = 20
_PATIENCE = 2000
"""A hunt gives up once it has skipped so many instances, and 100 more for each trial."""


def search(
    problem: AlgorithmLike = None,
    algorithm: AlgorithmLike = None,
    *,
    seed: int = 0,
    time_limit: float | None = 25,
    trials: int | None = None,
    claim: str | Iterable[str] | None = None,
    worst: bool = False,
    cost: Cost | Iterable[Cost] | None = None,
    resources: Size | None = None,
    requests: Size | None = None,
    rows: Size | None = None,
    lam: Number | None = None,
    mu: Number | None = None,
    tolerance: Number = TOLERANCE,
    every_step: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    family: FamilyLike | None = None,
    size: int | None = None,
    **reading: Any,
) -> SearchResult:
    """Hunt random instances for one that refutes a claim, and shrink it.

    A witness is reported only once ``run`` has refuted it as read back from its file. The same
    seed gives the same result for any ``jobs`` or ``scheduler``, unless ``cut_short`` by the time
    limit. With ``worst``, hunt for the largest true ratio instead.

    Instances come from ``family``, with ``size`` and ``reading`` as for ``exhaust``; or else from
    the algorithm's own ``family``, at sizes up to ``size``; or else from nothing. Those outside its
    ``accepts``, and bad input, are skipped.

    The algorithm may come first, as in ``search("packing-guarded")``.
    ``problem`` may be left out if the algorithm or the family tells it. The hunt ends at a witness,
    at ``time_limit`` seconds or after ``trials`` instances. ``claim`` is any of "primal", "dual",
    "ratio" and "invariant".
    ``cost`` is any of the types or curves that ``instances.generate`` takes. A size is
    the most, or a pair (least, most). ``jobs`` is by default one a core; 1 stays in this process.
    The other options are those of ``run``.
    """
    problem, algorithm = _in_order(problem, algorithm)
    seconds, processes = read_time_limit(time_limit), read_jobs(jobs, scheduler)
    most = math.inf if trials is None else whole(trials, "--trials", 1)
    if worst and claim:
        raise InputError("give --claim or --worst, not both")
    if worst and most == seconds == math.inf:
        raise InputError("a hunt for the worst ratio needs a time limit or a number of trials")
    settings = read_settings(lam, mu, "auto", _CONFIRMING, tolerance, every_step)
    rules = Rules(_claims(claim), bool(worst), settings)
    if family is not None and cost is not None:
        reading, cost = reading | {"cost": _only_cost(cost)}, None
    with clock.limit(seconds * _OWN):
        limits = {"--cost": cost, "--resources": resources, "--requests": requests, "--rows": rows}
        restrictions = [flag for flag, own in limits.items() if own is not None]
        seed, reading = whole(seed, "--seed"), reading_options(reading)
        source = read_source(problem, algorithm, family, size, restrictions, seed, reading)
        player = source.player
        if rules.claims == ("dual",) and not player.has_duals:
            raise InputError(f"{quote(player.name)} has no duals", "--claim")
        space = read_space(player.problem, cost, resources, requests, rows)
        plan = Plan(
            space, rules, seed, not source.sample or (source.is_own and source.has_hypothesis)
        )
        here = processes == 1 and scheduler is None
        shipped = Shipped(algorithm) if here else ship(algorithm)
        workers = 0 if here else processes
        with clock.limit(seconds * _HUNTING), open_pool(workers, scheduler) as pool:
            tally, finished = _hunt(plan, source, shipped, pool, most)
        result = _conclude(plan, algorithm, source, tally, finished)
    return replace(result, trials_asked=None if trials is None else int(most))


def _in_order(first: Any, second: Any) -> tuple[str | None, AlgorithmLike]:
    """The problem and the algorithm. A name that could be either is the problem's."""
    is_algorithm = first is not None
    if isinstance(first, str):
        is_algorithm = first not in DEFAULT and (first in BUILT_IN or ":" in first)
    return (second, first) if is_algorithm and second in (None, *DEFAULT) else (first, second)


def _only_cost(cost: Any) -> Any:
    """With a family, it is the curve that its files are read with."""
    listed = list(cost) if isinstance(cost, list | tuple) else [cost]
    if len(listed) != 1:
        raise InputError("the files of --family are read with one curve", "--cost")
    return listed[0]


def _claims(claim: str | Iterable[str] | None) -> tuple[str, ...]:
    asked = list(claim or ()) if isinstance(claim, list | tuple | set | None) else [claim]
    for name in asked:
        if name not in CLAIMS:
            raise InputError(f"expected one of {', '.join(CLAIMS)}, got {quote(name)}", "--claim")
    return tuple(name for name in CLAIMS if name in asked or not asked)


class _Episodes:
    """What each episode is given. They are dealt in order, so the seed alone decides."""

    def __init__(self, source: Source, most: float) -> None:
        self._source, self._may_repeat = source, most < math.inf
        self.owed, self.dealt = most, 0
        self._waiting: dict[int, int | bytes] = {}

    def has(self, number: int) -> bool:
        while self.dealt <= number and self.owed > 0:
            count = int(min(TRIALS, self.owed))
            if (members := self._source.draw(count, self._may_repeat)) == []:
                self.owed = 0
                break
            self._waiting[self.dealt] = by_value(members, "an instance") if members else count
            self.owed, self.dealt = self.owed - count, self.dealt + 1
        return number < self.dealt

    def take(self, number: int) -> int | bytes:
        return self._waiting.pop(number)


def _hunt(
    plan: Plan, source: Source, shipped: Shipped, pool: Pool[Tally], most: float
) -> tuple[Tally, bool]:
    """The episodes' total up to the first hit, and whether the time limit left it whole."""
    total, merged, started = Tally(), 0, dict[int, float]()
    done: dict[int, Tally | Exception] = {}
    kept: dict[int, Tally] = {}  # until the climb that goes on from each has started
    episodes = _Episodes(source, most)

    def is_over() -> bool:
        return bool(total.hit) or total.skipped > _PATIENCE + 100 * total.trials

    while not is_over() and clock.remaining() > 0:
        if merged == episodes.dealt and episodes.owed <= 0:
            if most == math.inf or total.trials >= most:
                return total, True
            episodes.owed = most - total.trials  # to make up for those that were skipped
        with suppress(OutOfTimeError):
            for number in range(merged, merged + _AHEAD):
                if not pool.room or not episodes.has(number):
                    break
                parent = plan.parent(number)
                if number not in started and (parent is None or parent in kept):
                    start, left = None if parent is None else kept.pop(parent), clock.remaining()
                    task = partial(play, plan, shipped, number, episodes.take(number), start, left)
                    started[number] = time.monotonic()
                    pool.submit(number, task, min(left, 10 * TRIALS) + _GRACE)
        for number, answer in pool.finished():
            done[number] = answer
            if isinstance(answer, Tally) and plan.climbs(number):
                kept[number] = answer
        while merged in done and not is_over():
            total.add(_tally(done.pop(merged)))
            del started[merged]
            merged += 1
        best = f", worst ratio {total.score:.4g}" if plan.rules.worst and total.best else ""
        clock.progress(f"searching: {total.trials:,} trials{best}")
    if is_over() or total.trials >= most:
        return total, clock.remaining() > 0 or total.trials >= most
    return _at_limit(total, done, started, pool), False


def _at_limit(
    total: Tally, done: dict[int, Tally | Exception], started: dict[int, float], pool: Pool[Tally]
) -> Tally:
    """Add the episodes that the time limit cut short. One that hangs must not go unmentioned."""
    for _ in range(_LAST_LOOKS):
        done.update(pool.finished())
    for number, since in sorted(started.items()):
        if number in done:
            total.add(_tally(done[number]))
        elif time.monotonic() - since > _GRACE:
            total.add(Tally(1, 1, f"it had given no answer after {_GRACE} s"))
    return total


def _tally(answer: Tally | Exception) -> Tally:
    if isinstance(answer, LostError):
        raise UnfinishedError(f"a trial gave no answer: {answer}")
    if isinstance(answer, Exception):
        raise answer
    return answer


def _conclude(
    plan: Plan, algorithm: AlgorithmLike, source: Source, tally: Tally, finished: bool
) -> SearchResult:
    rules, instance, report = plan.rules, None, None
    claim = rules.hit(tally.hit.trial) if tally.hit else None
    if found := tally.hit or (tally.best if rules.worst else None):
        instance, minimal = _shrunk(plan, algorithm, source, found, claim)
        report, finished = (
            confirmed(rules.settings, algorithm, instance, claim),
            finished and minimal,
        )
    failed = report.failed if report else []
    judged = report is not None if rules.worst else tally.trials > tally.undecided
    unjudged = "no run was feasible" if tally.trials else "the time limit was reached"
    if tally.skipped and not tally.trials:
        unjudged = "every instance was outside its accepts(), or bad input: name some with --family"
    hunted = [own for own in rules.claims if own != "invariant" or rules.claims != CLAIMS]
    return SearchResult(
        problem=plan.space.problem,
        algorithm=source.player.name,
        seed=plan.seed,
        worst=rules.worst,
        verdict="refuted" if failed else "survived" if judged else "undecided",
        claim=claim or next(iter(failed), None),
        trials=tally.trials,
        undecided=tally.undecided,
        reason=tally.reason or (None if judged else unjudged),
        also_failed=[other for other in CLAIMS if other in tally.others and other not in failed],
        untested=[c for c in hunted if c not in tally.tested and not (report or rules.worst)],
        cut_short=not finished,
        instance=instance,
        report=report,
        skipped=tally.skipped,
        family_count=source.sample.different if source.sample else None,
    )


def _shrunk(
    plan: Plan, algorithm: AlgorithmLike, source: Source, found: Found, claim: str | None
) -> tuple[Instance, bool]:
    def holds(instance: Instance) -> bool:
        trial = plan.rules.attempt(instance, algorithm, edited=True)
        if claim is None:
            return trial.score >= found.trial.score * _KEPT
        # A fault is not traded for a graver one, which would hide it.
        return claim in trial.failed and set(trial.failed) <= set(found.trial.failed)

    clock.progress("shrinking")
    data, minimal = found.data, True
    if found.is_editable:
        space = plan.space
        if data["problem"] != space.problem:
            space = read_space(data["problem"], None, None, None, None)
        freely = source.sample is None or source.has_hypothesis
        data, minimal = shrink(data, holds, space, Random(plan.seed), freely)
    return loads(dumps(from_json(data))), minimal
