"""Judge one instance for a search: the judge of ``certify run``, without its LP or its report."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import compress

from certify.running.judgement import Judgement
from certify.running.pipeline import complete
from certify.running.player import AlgorithmError, AlgorithmLike, HypothesisError, Player
from certify.studies.ratios import true_ratio
from certify.studies.search.problems import PROBLEMS
from certify.studies.workers.confirming import ERROR
from certify.studies.workers.settings import Settings
from instances.basics import alarm, clock
from instances.basics.errors import InputError, UnfinishedError
from instances.basics.json_numbers import nearest
from instances.problems.any_problem import Instance

CLAIMS = ("primal", "dual", "ratio", "invariant")

_SECONDS = 5


@dataclass(frozen=True)
class Trial:
    failed: tuple[str, ...] = ()
    tested: tuple[str, ...] = ()
    """The claims that the run made, but for a dual that had to pass."""
    score: float = -math.inf
    """The true ratio in a hunt for the worst; else the share of its claim that the run used."""
    undecided: str | None = None
    skipped: bool = False
    """Whether it is no trial at all: outside the hypothesis, or bad input."""


@dataclass(frozen=True)
class Rules:
    """What a search asks of each instance."""

    claims: tuple[str, ...]
    worst: bool
    settings: Settings

    def hit(self, trial: Trial) -> str | None:
        """The first claim that fails, of those that are hunted."""
        hunted = (ERROR,) if self.worst else (ERROR, *self.claims)
        return next((claim for claim in hunted if claim in trial.failed), None)

    def attempt(self, instance: Instance, algorithm: AlgorithmLike, edited: bool = False) -> Trial:
        """An ``edited`` instance on which ``accepts`` itself fails is taken to be outside it."""
        try:
            with clock.limit(_SECONDS):
                if edited and not _accepted(instance, algorithm):
                    return Trial(skipped=True)
                try:
                    trial = self._attempt(instance, algorithm)
                except HypothesisError:
                    return Trial(skipped=True)
                except (AlgorithmError, InputError):
                    trial = Trial((ERROR,))
                doubtful = trial.failed or "dual" not in trial.tested  # else it shows a bound
                if doubtful and not PROBLEMS[instance.problem].is_solvable(instance):
                    return Trial(skipped=True)
                return trial
        except UnfinishedError as error:
            return Trial(undecided=str(error))

    def _attempt(self, instance: Instance, algorithm: AlgorithmLike) -> Trial:
        found = self.settings.judged(instance, algorithm)
        trial = Trial(tuple(found.failed), _tested(found), undecided=found.unfinished)
        if found.value is None or found.is_sampled:
            return trial
        if self.worst:
            if found.violations:
                return replace(trial, undecided=None)
            optimum, _ = PROBLEMS[instance.problem].optimum(instance)
            return replace(trial, score=_ratio(found, optimum), undecided=None)
        if found.claimed is None or "ratio" not in self.claims:
            return trial
        claimed = nearest(found.claimed) or math.inf
        if found.duals is None:  # only the LP can judge this ratio
            outcome = complete(found, self.settings.lp)
            judged, share = outcome.judgement, (nearest(outcome.ratios.lp) or 0) / claimed
            return Trial(tuple(judged.failed), trial.tested, share, judged.unfinished)
        share = _ratio(found, found.duals.value) / claimed
        return replace(trial, score=share) if math.isfinite(share) else trial


def _accepted(instance: Instance, algorithm: AlgorithmLike) -> bool:
    try:
        with alarm.enforced():
            return Player(algorithm, instance.problem).accepts(instance)
    except AlgorithmError:
        return False


def _tested(found: Judgement) -> tuple[str, ...]:
    dual = found.check is not None and not found.dual_by_construction
    could_fail = True, dual, found.claimed is not None, bool(found.invariants)
    return tuple(compress(CLAIMS, could_fail))


def _ratio(found: Judgement, reference: Fraction) -> float:
    """As a score, which is lowest where no ratio means anything."""
    if not isinstance(ratio := true_ratio(found, reference), Fraction):
        return -math.inf if ratio is None else ratio
    return math.inf if (score := nearest(ratio)) is None else score
