"""A run and its verdict."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from certify.kernel.checker import NOISE
from certify.kernel.violation import DualCheck, Violation
from certify.running.player import Player
from certify.running.replays import Spread
from certify.smoothness.parameters import Parameters
from instances.basics.numbers import ONE, ZERO
from instances.problems.any_problem import Instance, Solution
from instances.problems.duals import Duals

Verdict: TypeAlias = Literal["certified", "refuted", "undecided"]

TOLERANCE = Fraction(1, 10**9)


class Trace(NamedTuple):
    """One outcome of a fractional algorithm: the x that each arrival changed, and F at the end."""

    steps: Sequence[Mapping[str, Fraction]]
    value: Fraction
    weight: Fraction = Fraction(1)


class Terms(NamedTuple):
    """What the online value and the dual objective are sums of, if their terms may cancel."""

    constant: Fraction = ZERO
    size: Fraction = ZERO


class Rounded(NamedTuple):
    """The seed's draw of a rounding scheme, and what was found over its outcomes."""

    scheme: str
    solution: Solution
    value: Fraction
    spread: Spread | None
    claimed: Fraction | None
    violations: Sequence[Violation]


@dataclass(frozen=True)
class Judgement:
    """A run and what was found about it, in exact numbers. What was not reached is None."""

    instance: Instance
    player: Player
    parameters: Parameters | None
    allowed_tolerance: Fraction
    """The tolerance that the user allows. It applies only to what was rounded."""
    solution: Solution | None = None
    value: Fraction | None = None
    violations: Sequence[Violation] = ()
    duals: Duals | None = None
    check: DualCheck | None = None
    claimed: Fraction | None = None
    refuting: Fraction | None = None
    """The dual or offline value that is further from the online value than is claimed."""
    unfinished: str | None = None
    """Why a claim could not be judged."""
    value_is_exact: bool = False
    floating: bool = False
    """Whether the algorithm gave any decision in floating point."""
    dual_by_construction: bool = False
    """Whether λ and μ were fitted, and the duals follow them so that they had to pass."""
    additive: Fraction = ZERO
    """The term that the claimed ratio may add."""
    failed_step: Violation | None = None
    """The first arrival whose increases break a stepwise claim."""
    invariants: Sequence[str] = ()
    broken_invariants: Sequence[Violation] = ()
    seed: int = 0
    random: Spread | None = None
    """If it drew by chance: ``value`` and ``duals`` are then means, and ``solution`` one draw."""
    to_round: bool = False
    """Whether to keep ``trace`` for the seed's draw, and ``traces`` for all that were played."""
    trace: Trace | None = None
    traces: Sequence[Trace] = ()
    rounded: Rounded | None = None
    terms: Terms = Terms()  # noqa: RUF009 - it is immutable

    @property
    def is_sampled(self) -> bool:
        return self.random is not None and self.random.method == "sampling"

    @property
    def ratio_fails(self) -> bool:
        return self.refuting is not None or self.failed_step is not None

    @property
    def tolerance(self) -> Fraction:
        """The tolerance that applied to the dual; or, where none was checked, to the value."""
        return self.check.tolerance if self.check else self.ratio_tolerance

    @property
    def ratio_tolerance(self) -> Fraction:
        exact = self.value_is_exact and (self.duals is None or self.are_exact(self.duals))
        return ZERO if exact else self.allowed_tolerance

    def are_exact(self, duals: Duals) -> bool:
        """Whether no rounding enters these duals. Code that decides in floats rounds them too."""
        computed_in_floats = self.floating and self.player.scales_duals
        return not (duals.rounded or computed_in_floats or self.instance.error)

    @property
    def failed(self) -> list[str]:
        dual_fails = self.check is not None and self.check.violations
        claims = {"primal": self.violations, "dual": dual_fails, "ratio": self.ratio_fails}
        claims["invariant"] = self.broken_invariants
        claims["rounding"] = self.rounded.violations if self.rounded else ()
        return [claim for claim, fails in claims.items() if fails]

    @property
    def verdict(self) -> Verdict:
        return "refuted" if self.failed else "undecided" if self.unfinished else "certified"

    def exceeds_claim(self, reference: Fraction) -> bool:
        """Whether the online value and ``reference`` are further apart than the claimed factor."""
        if self.claimed is None or self.value is None or self.is_sampled:
            return False
        worse, better = (
            (self.value, reference) if self.instance.sign > 0 else (reference, self.value)
        )
        excess = worse - self.claimed * better
        return excess > self.additive and excess - self.additive > self.allowance(worse, better)

    def allowance(self, worse: Fraction, better: Fraction) -> Fraction:
        """How far rounding may take these two values past the claim. A constant is not rounded."""
        if self.claimed is None:
            return ZERO
        if not (tolerance := self.ratio_tolerance):
            share = NOISE * self.allowed_tolerance if self.player.claim_is_rounded else ZERO
            return share and share * abs(self.claimed * better)
        sizes = (abs(worse - k) + self.claimed * abs(better - k) for k in (0, self.terms.constant))
        return tolerance * (min(sizes) + NOISE * max(self.claimed, ONE) * self.terms.size)
