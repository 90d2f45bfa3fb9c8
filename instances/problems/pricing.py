"""From any prices to a dual solution that is feasible by construction, and so to a bound.

Prices may come from a run, from floats or from a solver. They are taken as exact rationals, and
the remaining variables are then given the best values that the constraints allow.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from instances.basics.numbers import ONE, ZERO
from instances.basics.vectors import RationalVector
from instances.costs import oracles
from instances.problems.any_problem import Instance, Write
from instances.problems.duals import Duals


class Pricing(ABC):
    """Prices of every family's items, and the sum of the α that they pay for."""

    instance: Instance
    prices: Sequence[RationalVector]
    constant: Fraction
    raised = ZERO
    """The total by which negative prices were raised to 0, on costs not known to be monotone."""

    @abstractmethod
    def duals(self, t: Fraction, gammas: Sequence[Fraction]) -> Duals:
        """α and β multiplied by t, with these γ."""

    def prove(self, t: Fraction = ONE) -> "PricedProof":
        """The best feasible dual whose α and β are t ≥ 0 times these."""
        pairs = zip(self.instance.configuration_sets, self.prices, strict=True)
        return PricedProof(self, t, [family.best(prices.times(t)) for family, prices in pairs])


class Proof(ABC):
    """A feasible dual solution. Its objective, ``bound``, rests on no tolerance."""

    instance: Instance
    computed: Fraction
    """The bound for the costs as computed, before any allowance for irrational values."""
    relaxed = False
    """Whether a relaxation stood in for an exact best set."""

    @property
    @abstractmethod
    def duals(self) -> Duals: ...

    def duals_json(self, write: Write) -> dict[str, Any]:
        return self.duals.to_json(write)

    @cached_property
    def bound(self) -> Fraction:
        return self.computed * margin(self.instance)

    def beats(self, other: "Proof | None") -> bool:
        return other is None or self.instance.sign * (self.bound - other.bound) > 0


@dataclass(eq=False)
class PricedProof(Proof):
    pricing: Pricing
    t: Fraction
    bests: Sequence["oracles.Best"]
    by_relaxation: bool | None = None
    """Whether a relaxation limited the bound, where ``bests`` alone do not tell."""

    def __post_init__(self) -> None:
        self.instance, floors = self.pricing.instance, sum(best.floor for best in self.bests)
        self.computed = self.t * self.pricing.constant + self.instance.sign * floors
        inexact = not all(best.exact for best in self.bests)
        self.relaxed = inexact if self.by_relaxation is None else self.by_relaxation

    @property
    def duals(self) -> Duals:
        factor = margin(self.instance)
        gammas = [factor * self.instance.sign * best.floor for best in self.bests]
        return self.pricing.duals(factor * self.t, gammas)


def margin(instance: Instance) -> Fraction:
    """A dual that is feasible for the computed costs, times this, is feasible for the true ones."""
    return 1 - instance.sign * instance.error
