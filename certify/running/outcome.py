"""Everything that one run established, in exact numbers. Reports and certificates are views."""

from dataclasses import dataclass

from certify.running.judge import Judgement
from instances.problems.pricing import Proof
from lp_models.results import LPResult, OptimumResult


@dataclass(frozen=True)
class Outcome:
    judgement: Judgement
    proof: Proof | None
    """The best feasible dual along the run's own prices."""
    in_lp: bool | None
    lp: LPResult
    optimum: OptimumResult

    @property
    def strongest(self) -> Proof | None:
        """The better of the run's dual and the LP's; the run's own on a tie."""
        return self.lp.proof if self.lp.proof and self.lp.proof.beats(self.proof) else self.proof
