"""Everything that one run established, in exact numbers. Reports and certificates are views."""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from certify.running.judgement import Judgement
from instances.basics.numbers import competitive_ratio
from instances.problems.pricing import Proof
from lp_models.results import LPResult, OptimumResult


class Ratios(NamedTuple):
    """The online value against each reference, larger being worse. None where it is not known."""

    dual: Fraction | None
    certified: Fraction | None
    lp: Fraction | None
    actual: Fraction | None
    best: Fraction | None


@dataclass(frozen=True)
class Outcome:
    judgement: Judgement
    proof: Proof | None
    """The best feasible dual along the run's own prices."""
    in_lp: bool | None
    lp: LPResult
    optimum: OptimumResult
    borrowed: bool = False
    """Whether ``proof`` is the LP's own dual, because the run's could not stand in."""

    @property
    def strongest(self) -> Proof | None:
        """The better of the run's dual and the LP's; the run's own on a tie."""
        return self.lp.proof if self.lp.proof and self.lp.proof.beats(self.proof) else self.proof

    def ratio_to(self, reference: Fraction | None) -> Fraction | None:
        """An infeasible run has no ratio, and a sample's mean proves none."""
        run = self.judgement
        value = None if run.violations or run.is_sampled else run.value
        ratio = competitive_ratio(value, reference, run.instance.sign)
        return None if ratio is None or ratio < 0 else ratio

    @property
    def ratios(self) -> Ratios:
        run, optimum = self.judgement, self.optimum.best if self.optimum.optimal else None
        return Ratios(
            dual=self.ratio_to(run.duals.value if run.duals and run.check else None),
            certified=self.ratio_to(self.proof.bound if self.proof else None),
            lp=self.ratio_to(self.lp.proof.bound if self.lp.proof else None),
            actual=self.ratio_to(optimum.value if optimum else None),
            best=self.ratio_to(self.strongest.bound if self.strongest else None),
        )
