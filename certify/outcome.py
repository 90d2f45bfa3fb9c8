"""Everything that one run established, in exact numbers. Reports and certificates are views."""

from dataclasses import dataclass

from certify.judge import Judgement
from instances.pricing import Proof
from lp_models.results import LPResult, OptimumResult


@dataclass(frozen=True)
class Outcome:
    judgement: Judgement
    proof: Proof | None
    """The best feasible dual along the run's own prices."""
    in_lp: bool | None
    lp: LPResult
    optimum: OptimumResult
