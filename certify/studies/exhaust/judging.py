"""Judge a stretch of a family, with as few optima as the worst ratio needs."""

import math
import pickle
import time
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, TypeVar

from certify.running.judgement import Judgement
from certify.running.pipeline import complete
from certify.running.player import AlgorithmError, AlgorithmLike, HypothesisError, Player
from certify.studies.ratios import is_exact, true_ratio
from certify.studies.search.interface import UnprovedError
from certify.studies.search.problems import PROBLEMS
from certify.studies.workers.confirming import ERROR
from certify.studies.workers.settings import Settings
from certify.studies.workers.shipping import Shipped
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError
from instances.problems.any_problem import Instance
from instances.problems.pricing import Proof
from lp_models.results import OptimumResult

Borrowed = dict[str, deque[Proof]]
"""For each problem, optimal duals of earlier instances, to try before solving for an optimum."""
_BORROWED = 8


class Worst(NamedTuple):
    ratio: Fraction | float
    """A float only if it is infinite."""
    is_exact: bool = False
    position: int = -1


class Doubt(NamedTuple):
    """The most that the ratio can be on an instance whose optimum was not proved."""

    ratio: Fraction | float
    position: int = -1
    reason: str | None = None


NO_RATIO, _NO_DOUBT = Worst(-math.inf), Doubt(-math.inf)
_Rated = TypeVar("_Rated", Worst, Doubt)


def _worse(earlier: _Rated, later: _Rated) -> _Rated:
    return later if later.ratio > earlier.ratio else earlier


@dataclass
class Findings:
    """Of the instances up to the first that fails. Positions count from the family's start."""

    worst: Worst = NO_RATIO
    doubt: Doubt = _NO_DOUBT
    instances: int = 0
    skipped: int = 0
    undecided: int = 0
    first_undecided: tuple[int, str] | None = None
    failure: tuple[int, str] | None = None
    """Its position, and the claim."""
    claimed: bool = False
    """Whether any run made a claim about its ratio."""
    cut_short: bool = False
    below_zero: bool = False
    """Whether a negative value left an instance without a ratio."""
    problems: set[str] = field(default_factory=set)

    def add(self, later: "Findings") -> None:
        self.worst = _worse(self.worst, later.worst)
        self.doubt = _worse(self.doubt, later.doubt)
        self.instances += later.instances
        self.skipped += later.skipped
        self.undecided += later.undecided
        self.first_undecided = self.first_undecided or later.first_undecided
        self.failure = self.failure or later.failure
        self.claimed |= later.claimed
        self.cut_short |= later.cut_short
        self.below_zero |= later.below_zero
        self.problems |= later.problems


def _own_bound(run: Judgement) -> Fraction | None:
    return run.duals.value if run.duals and run.check and not run.check.tolerance else None


class Examiner:
    """Gives each instance the verdict that ``run`` would.

    ``worst`` is the ratio to beat, or None if ratios are not wanted.
    """

    def __init__(
        self, algorithm: AlgorithmLike, settings: Settings, worst: Worst | None, duals: Borrowed
    ) -> None:
        self._algorithm, self._settings, self._rates = algorithm, settings, worst is not None
        self.found = Findings(worst or NO_RATIO)
        self._players: dict[str, Player] = {}
        self._duals = duals

    def examine(self, position: int, instance: Instance) -> None:
        found = self.found
        try:
            run, solved = self._judged(instance)
            if self._rates and run.verdict == "certified":
                self._rate(position, run, solved)
            failed, reason = run.failed, run.unfinished
            found.claimed |= run.claimed is not None
        except HypothesisError:
            found.skipped += 1
            return
        except (AlgorithmError, InputError):
            failed, reason = [ERROR], None
        except UnfinishedError as error:
            failed, reason = [], str(error)
        if failed:
            found.failure = position, failed[0]
        elif reason and clock.remaining() <= 0:
            found.cut_short = True
            return
        elif reason:
            found.undecided += 1
            found.first_undecided = found.first_undecided or (position, reason)
        found.instances += 1

    def _player(self, problem: str) -> Player:
        if problem in self._players:
            self._players[problem].renew()
        else:
            self._players[problem] = Player(self._algorithm, problem)
            self._duals.setdefault(problem, deque(maxlen=_BORROWED))
            self.found.problems.add(problem)
        return self._players[problem]

    def _judged(self, instance: Instance) -> tuple[Judgement, OptimumResult | None]:
        settings, player = self._settings, self._player(instance.problem)
        with clock.limit(settings.time_limit):
            run = settings.judged(instance, player)
            if run.claimed is None or player.has_duals:
                return run, None
            outcome = complete(run, settings.lp)  # only the LP can judge this ratio
        return outcome.judgement, outcome.optimum

    def _rate(self, position: int, run: Judgement, solved: OptimumResult | None) -> None:
        """The verdict does not wait on the optimum, so that never takes all the time there is."""
        if solved and solved.optimal and solved.best:
            return self._record(position, run, solved.best.value)
        if solved:
            return self._enclose(position, run, solved, solved.reason)
        try:
            with clock.limit(min(self._settings.time_limit, clock.remaining() / 2)):
                if self._cannot_be_worst(run):
                    return None
                optimum, proof = PROBLEMS[run.instance.problem].optimum(run.instance)
        except UnprovedError as error:
            return self._enclose(position, run, error.found, error.found.reason)
        except UnfinishedError as error:
            return self._enclose(position, run, None, str(error))
        self._duals[run.instance.problem].extendleft(filter(None, [proof]))
        return self._record(position, run, optimum)

    def _record(self, position: int, run: Judgement, optimum: Fraction) -> None:
        if (ratio := true_ratio(run, optimum)) is None:
            self.found.below_zero |= run.value is not None
        elif ratio > self.found.worst.ratio:
            self.found.worst = Worst(ratio, is_exact(run), position)

    def _enclose(
        self, position: int, run: Judgement, solved: OptimumResult | None, reason: str | None
    ) -> None:
        """Keep both ends of a ratio whose optimum was not proved.

        The upper end is as good as any that ``_cannot_be_worst`` tries. So it passes the family's
        worst ratio only on an instance that is never spared, however the work is shared out.
        """
        best, bound = (solved.best, solved.bound) if solved else (None, None)
        if best and run.instance.sign > 0 and best.value < 0:
            return self._record(position, run, best.value)
        ends = [true_ratio(run, own) for own in (bound, _own_bound(run)) if own is not None]
        most = min((own for own in ends if own is not None), default=None)
        if best and (most is not None or run.instance.sign < 0):  # else it may have no ratio
            self._record(position, run, best.value)
        doubt = Doubt(math.inf if most is None else most, position, reason)
        self.found.doubt = _worse(self.found.doubt, doubt)
        return None

    def _cannot_be_worst(self, run: Judgement) -> bool:
        """Any feasible dual bounds the optimum, and so the ratio."""

        def settles(bound: Fraction | None) -> bool:
            ratio = None if bound is None else true_ratio(run, bound)
            return ratio is not None and ratio <= self.found.worst.ratio

        if settles(_own_bound(run)):
            return True
        problem, duals = PROBLEMS[run.instance.problem], self._duals[run.instance.problem]
        for place, proof in enumerate(duals):
            if settles(problem.bound_along(run.instance, proof)):
                del duals[place]
                duals.appendleft(proof)
                return True
        return False


def examine_all(
    shipped: Shipped,
    settings: Settings,
    start: int,
    members: Iterable[Instance] | bytes,
    worst: Worst,
    duals: Borrowed,
    seconds: float,
    since: float | None,
) -> Findings:
    """A worker's task. ``seconds`` count from ``since``, if it shares that monotonic clock."""
    seconds -= 0 if since is None else time.monotonic() - since
    examiner = Examiner(shipped.unpack(), settings, worst, duals)
    found, given = examiner.found, pickle.loads(members) if isinstance(members, bytes) else members
    with clock.limit(seconds):
        for position, instance in enumerate(given, start):
            found.cut_short |= clock.remaining() <= 0
            if found.failure or found.cut_short:
                break
            examiner.examine(position, instance)
    return found
