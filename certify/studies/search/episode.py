"""A fixed number of trials, settled by the seed and the episode's number alone.

Episodes are the tasks of a search. Some draw fresh instances. The others climb, each from where
an earlier one stopped, so the result is the same wherever and whenever they run.
"""

import math
from dataclasses import dataclass, field
from functools import cached_property
from random import Random

from certify.running.player import AlgorithmLike
from certify.studies.search.edits import built, numbers
from certify.studies.search.mutation import mutated
from certify.studies.search.problems.interface import Data
from certify.studies.search.space import Space
from certify.studies.search.trial import Rules, Trial
from certify.studies.workers.shipping import Shipped
from instances.basics import clock
from instances.formats.writing import to_json
from instances.problems.any_problem import Instance

TRIALS = 32
_EARLY = 256
"""In these first episodes a few climbs go deep. Later there are enough to fill a cluster."""
_STALE = 5
"""After so many episodes that gain under 1%, a climb starts afresh."""
_ATTEMPTS = 20
_THRIFT = 0.998


@dataclass(frozen=True)
class Found:
    data: Data
    trial: Trial

    @cached_property
    def merit(self) -> float:
        """The score, less a little for each part: a climb must keep room to grow."""
        return self.trial.score * _THRIFT ** (len(numbers(self.data)) + len(self.data["resources"]))


@dataclass
class Tally:
    """What some trials found. ``hit`` ended them; ``best`` has the highest score."""

    trials: int = 0
    undecided: int = 0
    reason: str | None = None
    """Why the first undecided trial was so."""
    others: set[str] = field(default_factory=set)
    """Every claim that failed, hunted or not."""
    tested: set[str] = field(default_factory=set)
    hit: Found | None = None
    best: Found | None = None
    stale: int = 0

    @property
    def score(self) -> float:
        return self.best.trial.score if self.best else -math.inf

    def add(self, later: "Tally") -> None:
        self.trials += later.trials
        self.undecided += later.undecided
        self.reason = self.reason or later.reason
        self.others |= later.others
        self.tested |= later.tested
        self.hit = self.hit or later.hit
        self.best = later.best if later.score > self.score else self.best


@dataclass(frozen=True)
class Plan:
    space: Space
    rules: Rules
    seed: int

    def climbs(self, number: int) -> bool:
        return self.rules.worst or ("ratio" in self.rules.claims and number % 4 == 3)

    def parent(self, number: int) -> int | None:
        """The episode from which this one goes on."""
        first, lag = (0, 4 if self.rules.worst else 8) if number < _EARLY else (_EARLY, 64)
        return number - lag if self.climbs(number) and number - lag >= first else None


def play(
    plan: Plan, shipped: Shipped, number: int, trials: int, parent: Tally | None, seconds: float
) -> Tally:
    rng, algorithm = Random(f"{plan.seed} {number}"), shipped.unpack()
    start = parent if parent and parent.stale < _STALE else Tally()
    tally, climbs = Tally(best=start.best), plan.climbs(number)
    with clock.limit(seconds):
        while tally.trials < trials and not tally.hit and clock.remaining() > 0:
            near = _near(rng, plan.space, start.best and tally.best) if climbs else None
            _try(plan.rules, algorithm, near or plan.space.draw(rng), tally, climbs)
    tally.stale = 0 if tally.score > 1.01 * start.score else start.stale + 1
    return tally


def _near(rng: Random, space: Space, found: Found | None) -> Instance | None:
    for _ in range(_ATTEMPTS):
        if found and (instance := built(mutated(rng, found.data))) and space.fits(instance):
            return instance
    return None


def _try(
    rules: Rules, algorithm: AlgorithmLike, instance: Instance, tally: Tally, climbs: bool
) -> None:
    trial = rules.attempt(instance, algorithm)
    if trial.undecided and not trial.failed:
        if clock.remaining() <= 0:
            return
        tally.undecided += 1
        tally.reason = tally.reason or trial.undecided
    tally.trials += 1
    tally.others.update(trial.failed)
    tally.tested.update(trial.tested)
    if rules.hit(trial):
        tally.hit = Found(to_json(instance), trial)
    elif climbs and trial.score > -math.inf:
        found = Found(to_json(instance), trial)
        if tally.best is None or found.merit >= tally.best.merit:
            tally.best = found
