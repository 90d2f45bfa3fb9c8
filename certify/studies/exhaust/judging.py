"""Judge a stretch of a family, with as few optima as the worst ratio needs."""

import math
import pickle
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from certify.running.judge import judge
from certify.running.judgement import Judgement
from certify.running.pipeline import complete
from certify.running.player import AlgorithmError, AlgorithmLike, HypothesisError, Player
from certify.studies.search.problems import PROBLEMS
from certify.studies.workers.confirming import ERROR
from certify.studies.workers.settings import Settings
from certify.studies.workers.shipping import Shipped
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError
from instances.basics.numbers import competitive_ratio
from instances.problems.any_problem import Instance
from instances.problems.pricing import Proof

_BORROWED = 8
"""How many optimal duals of earlier instances are tried before an optimum is solved for."""


class Worst(NamedTuple):
    ratio: Fraction | float
    """A float only if it is infinite."""
    is_exact: bool = False
    position: int = -1


NO_RATIO = Worst(-math.inf)


@dataclass
class Findings:
    """Of the instances up to the first that fails. Positions count from the family's start."""

    worst: Worst = NO_RATIO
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

    def add(self, later: "Findings") -> None:
        self.worst = later.worst if later.worst.ratio > self.worst.ratio else self.worst
        self.instances += later.instances
        self.skipped += later.skipped
        self.undecided += later.undecided
        self.first_undecided = self.first_undecided or later.first_undecided
        self.failure = self.failure or later.failure
        self.claimed |= later.claimed
        self.cut_short |= later.cut_short
        self.below_zero |= later.below_zero


def true_ratio(run: Judgement, optimum: Fraction) -> Fraction | float | None:
    """None for a negative optimum or cost. A loss where none was needed is infinitely bad."""
    if run.value is None or optimum < 0:
        return None
    if run.value < 0:
        return math.inf if run.instance.sign < 0 else None
    ratio = competitive_ratio(run.value, optimum, run.instance.sign)
    return math.inf if ratio is None else ratio


class Examiner:
    """Gives each instance the verdict that ``run`` would. ``worst`` is the ratio to beat."""

    def __init__(self, algorithm: AlgorithmLike, settings: Settings, worst: Worst) -> None:
        self._algorithm, self._settings, self.found = algorithm, settings, Findings(worst)
        self._players: dict[str, Player] = {}
        self._duals: dict[str, deque[Proof]] = {}

    def examine(self, position: int, instance: Instance) -> None:
        found = self.found
        try:
            with clock.limit(self._settings.time_limit):
                run = self._judged(position, instance)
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
            self._duals[problem] = deque(maxlen=_BORROWED)
        return self._players[problem]

    def _judged(self, position: int, instance: Instance) -> Judgement:
        settings, player = self._settings, self._player(instance.problem)
        run = judge(instance, player, settings.given, settings.tolerance, settings.every_step)
        optimum = None
        if run.claimed is not None and not player.has_duals:  # only the LP can judge this ratio
            outcome = complete(run, settings.lp)
            run, best = outcome.judgement, outcome.optimum.best
            optimum = best.value if best and outcome.optimum.optimal else None
        if run.verdict != "certified" or (optimum is None and self._cannot_be_worst(run)):
            return run
        if optimum is None:
            optimum, proof = PROBLEMS[instance.problem].optimum(instance)
            self._duals[instance.problem].extendleft(filter(None, [proof]))
        if (ratio := true_ratio(run, optimum)) is None:
            self.found.below_zero |= run.value is not None
        elif ratio > self.found.worst.ratio:
            self.found.worst = Worst(ratio, run.value_is_exact and not instance.error, position)
        return run

    def _cannot_be_worst(self, run: Judgement) -> bool:
        """Any feasible dual bounds the optimum, and so the ratio."""

        def settles(bound: Fraction | None) -> bool:
            ratio = None if bound is None else true_ratio(run, bound)
            return ratio is not None and ratio <= self.found.worst.ratio

        if run.duals and run.check and not run.check.tolerance and settles(run.duals.value):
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
    seconds: float,
) -> Findings:
    """A worker's task."""
    examiner = Examiner(shipped.unpack(), settings, worst)
    found, given = examiner.found, pickle.loads(members) if isinstance(members, bytes) else members
    with clock.limit(seconds):
        for position, instance in enumerate(given, start):
            found.cut_short |= clock.remaining() <= 0
            if found.failure or found.cut_short:
                break
            examiner.examine(position, instance)
    return found
