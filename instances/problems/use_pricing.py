"""The best dual of an allocation at given prices."""

from collections.abc import Sequence
from fractions import Fraction

from instances.basics import clock
from instances.basics.numbers import ONE, ZERO
from instances.problems.allocation import Allocation
from instances.problems.allocation_duals import AllocationDuals, item_prices
from instances.problems.pricing import Pricing


class UsePricing(Pricing):
    """Given β = unit·beta ≥ 0, each α is the price of the request's cheapest strategy."""

    instance: Allocation

    def __init__(
        self, instance: Allocation, beta: Sequence[Sequence[Fraction | int]], unit: Fraction = ONE
    ) -> None:
        self.instance, self.unit = instance, unit
        self.beta = beta
        if any(price.numerator < 0 for own in beta for price in own):
            self.beta = [[price if price.numerator > 0 else 0 for price in own] for own in beta]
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
