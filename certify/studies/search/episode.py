"""A fixed number of trials, settled by the seed and the episode's number alone.

Episodes are the tasks of a search. Some draw fresh instances. The others climb, each from where
an earlier one stopped, so the result is the same wherever and whenever they run.
"""

import math
import pickle
from dataclasses import dataclass, field
from functools import cached_property
from random import Random

from certify.studies.search.interface import Space
from certify.studies.search.plain_data import Data
from certify.studies.search.problems import PROBLEMS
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

    @property
    def is_editable(self) -> bool:
        """An application's file has a form of its own."""
        return "application" not in self.data

    @cached_property
    def merit(self) -> float:
        """The score, less a little for each part: a climb must keep room to grow."""
        parts = PROBLEMS[self.data["problem"]].parts(self.data) if self.is_editable else 0
        return self.trial.score * _THRIFT**parts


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
    skipped: int = 0

    @property
    def score(self) -> float:
        return self.best.trial.score if self.best else -math.inf

    def add(self, later: "Tally") -> None:
        self.trials += later.trials
        self.undecided += later.undecided
        self.skipped += later.skipped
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
    mutates: bool = True
    """Whether it may try what is near an instance that it was given."""

    def climbs(self, number: int) -> bool:
        wanted = self.rules.worst or ("ratio" in self.rules.claims and number % 4 == 3)
        return wanted and self.mutates

    def parent(self, number: int) -> int | None:
        """The episode from which this one goes on."""
        first, lag = (0, 4 if self.rules.worst else 8) if number < _EARLY else (_EARLY, 64)
        return number - lag if self.climbs(number) and number - lag >= first else None


def play(
    plan: Plan,
    shipped: Shipped,
    number: int,
    given: int | bytes,
    parent: Tally | None,
    seconds: float,
) -> Tally:
    """``given`` is how many instances to draw, or else a pickled list of a family's."""
    rng, algorithm = Random(f"{plan.seed} {number}"), shipped.unpack()
    start = parent if parent and parent.stale < _STALE else Tally()
    tally, climbs = Tally(best=start.best), plan.climbs(number)
    with clock.limit(seconds):
        for member in [None] * given if isinstance(given, int) else pickle.loads(given):
            if tally.hit or clock.remaining() <= 0:
                break
            near = _near(rng, plan.space, start.best and tally.best) if climbs else None
            trial = near and plan.rules.attempt(near, algorithm, edited=True)
            if not near or not trial or trial.skipped:
                near = member or plan.space.draw(rng)
                trial = plan.rules.attempt(near, algorithm)
            _count(plan.rules, near, trial, tally, climbs or plan.rules.worst)
    tally.stale = 0 if tally.score > 1.01 * start.score else start.stale + 1
    return tally


def _near(rng: Random, space: Space, found: Found | None) -> Instance | None:
    if found is None or found.data.get("problem") != space.problem or not found.is_editable:
        return None
    for _ in range(_ATTEMPTS):
        instance = space.search.built(space.search.mutated(rng, found.data))
        if instance and space.fits(instance):
            return instance
    return None


def _count(rules: Rules, instance: Instance, trial: Trial, tally: Tally, climbs: bool) -> None:
    if trial.skipped:
        tally.skipped += 1
        return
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
