"""Judge one instance for a search: the judge of ``certify run``, without its LP or its report."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import compress

from certify.running.judge import judge
from certify.running.judgement import Judgement
from certify.running.player import AlgorithmError, AlgorithmLike
from certify.studies.workers.settings import Settings
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError
from instances.basics.json_numbers import nearest
from instances.basics.numbers import competitive_ratio
from instances.problems.any_problem import Instance
from lp_models.problems import programs_of

CLAIMS = ("primal", "dual", "ratio")
ERROR = "error"
"""Stands among the failed claims for a fault in the user's code, which is shrunk as they are."""

_SECONDS = 5


@dataclass(frozen=True)
class Trial:
    failed: tuple[str, ...] = ()
    tested: tuple[str, ...] = ()
    """The claims that the run made, but for a dual that had to pass."""
    score: float = -math.inf
    """The true ratio in a hunt for the worst; else the share of its claim that the run used."""
    undecided: str | None = None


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

    def attempt(self, instance: Instance, algorithm: AlgorithmLike) -> Trial:
        try:
            with clock.limit(_SECONDS):
                return self._attempt(instance, algorithm)
        except (AlgorithmError, InputError):
            return Trial((ERROR,))
        except UnfinishedError as error:
            return Trial(undecided=str(error))

    def _attempt(self, instance: Instance, algorithm: AlgorithmLike) -> Trial:
        settings = self.settings
        found = judge(instance, algorithm, settings.given, settings.tolerance, settings.every_step)
        trial = Trial(tuple(found.failed), _tested(found), undecided=found.unfinished)
        if found.value is None:
            return trial
        if self.worst:
            best = None if found.violations else programs_of(found.instance).enumerate_optimum()
            score = -math.inf if best is None else _ratio(found, best.value)
            return replace(trial, score=score, undecided=None)
        if found.claimed is None or "ratio" not in self.claims:
            return trial
        claimed = nearest(found.claimed) or math.inf
        if found.duals is None:  # only the LP can judge this ratio
            outcome = settings.outcome(instance, algorithm)
            judged, share = outcome.judgement, (nearest(outcome.ratios.lp) or 0) / claimed
            return Trial(tuple(judged.failed), trial.tested, share, judged.unfinished)
        share = _ratio(found, found.duals.value) / claimed
        return replace(trial, score=share) if math.isfinite(share) else trial


def _tested(found: Judgement) -> tuple[str, ...]:
    dual = found.check is not None and not found.dual_by_construction
    could_fail = True, dual, found.claimed is not None
    return tuple(compress(CLAIMS, could_fail))


def _ratio(found: Judgement, reference: Fraction) -> float:
    ratio = nearest(competitive_ratio(found.value, reference, found.instance.sign))
    return math.inf if ratio is None else ratio
