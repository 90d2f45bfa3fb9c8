"""From any prices to a dual solution that is feasible by construction, and so to a bound.

Prices may come from a run, from floats or from a solver. They are taken as exact rationals, and
the remaining variables are then given the best values that the constraints allow.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from instances.basics import clock
from instances.basics.numbers import ONE, ZERO
from instances.basics.vectors import RationalVector
from instances.costs.oracles.answer import Best
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance
from instances.problems.duals import (
    AllocationDuals,
    CoveringDuals,
    CoverKey,
    Duals,
    PackingDuals,
    resource_prices,
)
from instances.problems.row_problems import Covering, Packing, RowProblem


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

    def prove(self, t: Fraction = ONE) -> "Proof":
        """The best feasible dual whose α and β are t ≥ 0 times these."""
        pairs = zip(self.instance.configuration_sets, self.prices, strict=True)
        return Proof(self, t, [family.best(prices.times(t)) for family, prices in pairs])


@dataclass(frozen=True, eq=False)
class Proof:
    """A feasible dual solution. Its objective, ``bound``, rests on no tolerance."""

    pricing: Pricing
    t: Fraction
    bests: Sequence[Best]
    by_relaxation: bool | None = None
    """Whether a relaxation limited the bound, where ``bests`` alone do not tell."""

    @cached_property
    def computed(self) -> Fraction:
        """The bound for the costs as computed, before any allowance for irrational values."""
        floors = sum(best.floor for best in self.bests)
        return self.t * self.pricing.constant + self.pricing.instance.sign * floors

    @cached_property
    def bound(self) -> Fraction:
        return self.computed * margin(self.pricing.instance)

    @property
    def duals(self) -> Duals:
        factor = margin(self.pricing.instance)
        gammas = [factor * self.pricing.instance.sign * best.floor for best in self.bests]
        return self.pricing.duals(factor * self.t, gammas)

    @property
    def relaxed(self) -> bool:
        """Whether a relaxation stood in for an exact best set."""
        if self.by_relaxation is not None:
            return self.by_relaxation
        return not all(best.exact for best in self.bests)

    def beats(self, other: "Proof | None") -> bool:
        return other is None or self.pricing.instance.sign * (self.bound - other.bound) > 0


def margin(instance: Instance) -> Fraction:
    """A dual that is feasible for the computed costs, times this, is feasible for the true ones."""
    return 1 - instance.sign * instance.error


def item_prices(
    instance: Allocation, beta: Sequence[Sequence[Fraction | int]]
) -> list[RationalVector]:
    """β by request and use, regrouped by resource and item."""
    return [
        RationalVector.of(beta[request][use] for request, use in items) for items in instance.items
    ]


def row_loads(
    instance: RowProblem, rows: Iterable[tuple[Fraction, Mapping[str, Fraction]]]
) -> dict[str, Fraction]:
    """Σ b·α for each resource."""
    loads = dict.fromkeys(instance.resources, ZERO)
    for multiplier, coefficients in rows:
        clock.tick()
        for name, b in coefficients.items() if multiplier else ():
            loads[name] += multiplier if b == 1 else b * multiplier
    return loads


class UsePricing(Pricing):
    """Given β = unit·beta ≥ 0, each α is the price of the request's cheapest strategy."""

    instance: Allocation

    def __init__(
        self, instance: Allocation, beta: Sequence[Sequence[Fraction | int]], unit: Fraction = ONE
    ) -> None:
        self.instance, self.unit = instance, unit
        self.beta = [[price if price.numerator > 0 else 0 for price in own] for own in beta]
        if any(price.numerator < 0 for own in beta for price in own):
            pairs = zip(instance.configuration_sets, instance.items, strict=True)
            unsure = (item for own, items in pairs if not own.function.monotone for item in items)
            self.raised = -unit * sum(min(beta[request][use], 0) for request, use in unsure)
        self.choices, self.alpha = [], []
        for request, own in zip(instance.requests, self.beta, strict=True):
            clock.tick()
            choice = request.strategies.cheapest(own)
            self.choices.append(choice)
            self.alpha.append(unit * sum(own[use] for use in choice))
        self.constant = sum(self.alpha, ZERO)
        self.prices = [prices.times(unit) for prices in item_prices(instance, self.beta)]

    def duals(self, t: Fraction, gammas: Sequence[Fraction]) -> AllocationDuals:
        requests, factor = self.instance.requests, t * self.unit
        return AllocationDuals(
            {request.name: t * alpha for request, alpha in zip(requests, self.alpha, strict=True)},
            {
                (request.name, *use): factor * price
                for request, own in zip(requests, self.beta, strict=True)
                for use, price in zip(request.strategies.uses, own, strict=True)
                if price
            },
            dict(zip(self.instance.resources, gammas, strict=True)),
        )


class RowPricing(Pricing):
    """Given α ≥ 0, each β is the load Σ b·α of its resource. Packing's keys have A = ∅."""

    instance: Covering | Packing

    def __init__(self, instance: Covering | Packing, alpha: Mapping[CoverKey, Fraction]) -> None:
        self.instance = instance
        self.alpha = {key: multiplier for key, multiplier in alpha.items() if multiplier > 0}
        self.loads = row_loads(instance, self._duals(ONE, {}, ZERO).rows(instance))
        self.constant = sum(self.alpha.values(), ZERO)
        self.prices = [resource_prices(instance, self.loads)]

    def duals(self, t: Fraction, gammas: Sequence[Fraction]) -> Duals:
        return self._duals(t, {e: t * load for e, load in self.loads.items() if load}, gammas[0])

    def _duals(
        self, t: Fraction, beta: Mapping[str, Fraction], gamma: Fraction
    ) -> CoveringDuals | PackingDuals:
        if isinstance(self.instance, Covering):
            return CoveringDuals({key: t * a for key, a in self.alpha.items()}, beta, gamma)
        return PackingDuals({row: t * a for (row, _), a in self.alpha.items()}, beta, gamma)


def pricing_of(instance: Instance, duals: Duals) -> Pricing:
    """The prices in a run's duals: β for allocation, and the α of the instance's rows otherwise."""
    match instance, duals:
        case Allocation() as allocation, AllocationDuals() as own:
            return UsePricing(allocation, own.use_prices(allocation))
        case Covering() as covering, CoveringDuals(alpha=alpha):
            return RowPricing(covering, alpha)
        case Packing() as packing, PackingDuals(alpha=rows):
            return RowPricing(packing, {(row, frozenset()): a for row, a in rows.items()})
    raise TypeError(f"{instance.problem} needs its own duals, not those of {duals.problem}")
