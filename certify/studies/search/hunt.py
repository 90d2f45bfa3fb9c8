"""The search: hand out episodes, take their results in order, shrink, and confirm."""

import math
import time
from collections.abc import Iterable
from functools import partial
from random import Random

from certify.running.judgement import TOLERANCE
from certify.running.pipeline import read_time_limit
from certify.running.player import AlgorithmError, AlgorithmLike, Player
from certify.studies.search.episode import TRIALS, Found, Plan, Tally, play
from certify.studies.search.problems import PROBLEMS
from certify.studies.search.result import SearchResult
from certify.studies.search.shrinking import shrink
from certify.studies.search.space import Size, read_space
from certify.studies.search.trial import CLAIMS, ERROR, Rules
from certify.studies.workers.children import LostError
from certify.studies.workers.pool import Pool
from certify.studies.workers.settings import open_pool, read_jobs, read_settings
from certify.studies.workers.shipping import Shipped, players, ship
from certify.views.report.model import Report, build_report
from instances.applications.reading import whole
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError, quote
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


def search(
    problem: str | None = None,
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
) -> SearchResult:
    """Hunt random instances for one that refutes a claim, and shrink it.

    A witness is reported only once ``run`` has refuted it as read back from its file. The same
    seed gives the same result for any ``jobs`` or ``scheduler``, unless ``cut_short`` by the time
    limit. With ``worst``, hunt for the largest true ratio instead.

    ``problem`` may be left out if the algorithm names its own. The hunt ends at a witness, at
    ``time_limit`` seconds or after ``trials`` instances. ``claim`` is any of "primal", "dual" and
    "ratio". ``cost`` is any of the types or curves that ``instances.generate`` takes. A size is
    the most, or a pair (least, most). ``jobs`` is by default one a core; 1 stays in this process.
    The other options are those of ``run``.
    """
    seconds, processes = read_time_limit(time_limit), read_jobs(jobs, scheduler)
    most = math.inf if trials is None else whole(trials, "--trials", 1)
    if worst and claim:
        raise InputError("give --claim or --worst, not both")
    if worst and most == seconds == math.inf:
        raise InputError("a hunt for the worst ratio needs a time limit or a number of trials")
    settings = read_settings(lam, mu, "auto", _CONFIRMING, tolerance, every_step)
    rules = Rules(_claims(claim), bool(worst), settings)
    with clock.limit(seconds * _OWN):
        problem, player = _player(problem, algorithm)
        if rules.claims == ("dual",) and not player.has_duals:
            raise InputError(f"{quote(player.name)} has no duals", "--claim")
        space = read_space(problem, cost, resources, requests, rows)
        plan = Plan(space, rules, whole(seed, "--seed"))
        here = processes == 1 and scheduler is None
        shipped = Shipped(algorithm) if here else ship(algorithm)
        workers = 0 if here else processes
        with clock.limit(seconds * _HUNTING), open_pool(workers, scheduler) as pool:
            tally, finished = _hunt(plan, shipped, pool, most)
        return _conclude(plan, algorithm, player.name, tally, finished)


def _claims(claim: str | Iterable[str] | None) -> tuple[str, ...]:
    asked = list(claim or ()) if isinstance(claim, list | tuple | set | None) else [claim]
    for name in asked:
        if name not in CLAIMS:
            raise InputError(f"expected one of {', '.join(CLAIMS)}, got {quote(name)}", "--claim")
    return tuple(name for name in CLAIMS if name in asked or not asked)


def _player(problem: str | None, algorithm: AlgorithmLike) -> tuple[str, Player]:
    if problem is None and len(suited := players(algorithm)) == 1:
        return next(iter(suited.items()))
    if problem is None or problem not in list(PROBLEMS):
        got = "" if problem is None else f", got {quote(problem)}"
        raise InputError(f"expected one of {', '.join(PROBLEMS)}{got}", "--problem")
    return problem, Player(algorithm, problem)


def _hunt(plan: Plan, shipped: Shipped, pool: Pool[Tally], most: float) -> tuple[Tally, bool]:
    """The episodes' total up to the first hit, and whether the time limit left it whole."""
    total, merged, started = Tally(), 0, dict[int, float]()
    done: dict[int, Tally | Exception] = {}
    kept: dict[int, Tally] = {}  # until the climb that goes on from each has started
    while not total.hit and merged * TRIALS < most and clock.remaining() > 0:
        for number in range(merged, merged + _AHEAD):
            if not pool.room or number * TRIALS >= most:
                break
            parent = plan.parent(number)
            if number not in started and (parent is None or parent in kept):
                start = None if parent is None else kept.pop(parent)
                trials, left = int(min(TRIALS, most - number * TRIALS)), clock.remaining()
                task = partial(play, plan, shipped, number, trials, start, left)
                started[number] = time.monotonic()
                pool.submit(number, task, min(left, 10 * TRIALS) + _GRACE)
        for number, answer in pool.finished():
            done[number] = answer
            if isinstance(answer, Tally) and plan.climbs(number):
                kept[number] = answer
        while merged in done and not total.hit:
            total.add(_tally(done.pop(merged)))
            del started[merged]
            merged += 1
        best = f", worst ratio {total.score:.4g}" if plan.rules.worst and total.best else ""
        clock.progress(f"searching: {total.trials:,} trials{best}")
    if total.hit or total.trials >= most:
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
    plan: Plan, algorithm: AlgorithmLike, name: str, tally: Tally, finished: bool
) -> SearchResult:
    rules, instance, report = plan.rules, None, None
    claim = rules.hit(tally.hit.trial) if tally.hit else None
    if found := tally.hit or (tally.best if rules.worst else None):
        instance, minimal = _shrunk(plan, algorithm, found, claim)
        report, finished = _confirmed(rules, algorithm, instance, claim), finished and minimal
    failed = report.failed if report else []
    judged = report is not None if rules.worst else tally.trials > tally.undecided
    unjudged = "no run was feasible" if tally.trials else "the time limit was reached"
    return SearchResult(
        problem=plan.space.problem,
        algorithm=name,
        seed=plan.seed,
        worst=rules.worst,
        verdict="refuted" if failed else "survived" if judged else "undecided",
        claim=claim or next(iter(failed), None),
        trials=tally.trials,
        undecided=tally.undecided,
        reason=tally.reason or (None if judged else unjudged),
        also_failed=[other for other in CLAIMS if other in tally.others and other not in failed],
        untested=[c for c in rules.claims if c not in tally.tested and not (report or rules.worst)],
        cut_short=not finished,
        instance=instance,
        report=report,
    )


def _shrunk(
    plan: Plan, algorithm: AlgorithmLike, found: Found, claim: str | None
) -> tuple[Instance, bool]:
    def holds(instance: Instance) -> bool:
        trial = plan.rules.attempt(instance, algorithm)
        if claim is None:
            return trial.score >= found.trial.score * _KEPT
        # A fault is not traded for a graver one, which would hide it.
        return claim in trial.failed and set(trial.failed) <= set(found.trial.failed)

    clock.progress("shrinking")
    data, minimal = shrink(found.data, holds, plan.space, Random(plan.seed))
    return loads(dumps(from_json(data))), minimal


def _confirmed(
    rules: Rules, algorithm: AlgorithmLike, instance: Instance, claim: str | None
) -> Report:
    shown = f"on this instance:\n{dumps(instance).rstrip()}"
    try:
        with clock.unlimited():
            report = build_report(rules.settings.outcome(instance, algorithm))
    except AlgorithmError as error:
        raise AlgorithmError(f"{error}\n{shown}") from error.__cause__
    except InputError as error:
        raise InputError(f"{error.cause}\n{shown}", *error.place) from None
    if claim and claim not in report.failed:
        what = "the algorithm failed" if claim == ERROR else f"the {claim} claim failed"
        raise UnfinishedError(
            f"{what} once, and not when run again. Seed any randomness, and reset all state, in "
            f"start(). It happened {shown}"
        )
    return report
