"""The options of ``run``, read once and then sent with every task."""

from dataclasses import dataclass
from fractions import Fraction
from typing import get_args

from certify.running.judge import judge
from certify.running.judgement import Judgement
from certify.running.outcome import Outcome
from certify.running.pipeline import read_time_limit, read_tolerance, run_to_outcome
from certify.running.player import AlgorithmLike
from certify.smoothness.parameters import Parameters, given_parameters
from instances.basics.errors import InputError, quote
from instances.basics.numbers import Number
from instances.problems.any_problem import Instance
from lp_models.results import LPMode


@dataclass(frozen=True)
class Settings:
    given: Parameters | None
    lp: LPMode
    time_limit: float
    tolerance: Fraction
    every_step: bool

    def judge(self, instance: Instance, algorithm: AlgorithmLike) -> Judgement:
        return judge(instance, algorithm, self.given, self.tolerance, self.every_step)

    def outcome(self, instance: Instance, algorithm: AlgorithmLike) -> Outcome:
        lam, mu = (self.given.lam, self.given.mu) if self.given else (None, None)
        options = {name: value for name, value in vars(self).items() if name != "given"}
        return run_to_outcome(instance, algorithm, lam=lam, mu=mu, **options)


def read_settings(
    lam: Number | None,
    mu: Number | None,
    lp: LPMode,
    time_limit: float | None,
    tolerance: Number,
    every_step: bool,
) -> Settings:
    if lp not in get_args(LPMode):
        raise InputError(f"expected one of {', '.join(get_args(LPMode))}, got {quote(lp)}", "lp")
    given, seconds = given_parameters(lam, mu), read_time_limit(time_limit)
    return Settings(given, lp, seconds, read_tolerance(tolerance), bool(every_step))
