"""The dual of an allocation: its variables, and the best of them at given prices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, starmap, zip_longest
from operator import eq
from typing import Any, ClassVar

from instances.basics import clock
from instances.basics.errors import InputError, quote
from instances.basics.frozen import FrozenDict, assign
from instances.basics.numbers import ONE, ZERO, Number, are_read, rational, to_json
from instances.basics.vectors import RationalVector
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Write
from instances.problems.duals import Duals, read_name, require_known
from instances.problems.pricing import Pricing
from instances.problems.strategies import Use

_MANY = 1000


@dataclass(frozen=True, init=False)
class AllocationDuals(Duals):
    """alpha[request], beta[request, resource, load] and gamma[resource]."""

    problem: ClassVar[str] = "allocation"
    _signs: ClassVar[Mapping[str, int]] = {"beta": 1, "gamma": -1}

    alpha: Mapping[str, Fraction]
    beta: Mapping[tuple[str, str, Fraction], Fraction]
    gamma: Mapping[str, Fraction]

    def __init__(
        self,
        alpha: Mapping[str, Number],
        beta: Mapping[Any, Number],
        gamma: Mapping[str, Number] | None = None,
    ) -> None:
        assign(self, rounded=False)
        self._read("alpha", alpha, read_name)
        if _is_read(beta):
            assign(self, beta=FrozenDict(beta))
        else:
            self._read("beta", beta, _use_key)
        self._read("gamma", gamma, read_name)

    def to_json(self, write: Write) -> dict[str, Any]:
        beta = [
            {"request": request, "resource": resource, "load": to_json(load), "value": write(value)}
            for (request, resource, load), value in self.beta.items()
        ]
        return self._named(write, "alpha") | {"beta": beta} | self._named(write, "gamma")

    def use_prices(self, instance: Allocation) -> list[list[Fraction]]:
        """β of each request, in the order of its uses. Unknown names are refused."""
        requests = {request.name: index for index, request in enumerate(instance.requests)}
        require_known(self.alpha, requests, "alpha", "request")
        require_known(self.gamma, instance.resources, "gamma", "resource")
        require_known((name for name, _, _ in self.beta), requests, "beta", "request")
        if len(self.beta) > _MANY:  # then one lookup for each use beats an index of them all
            keys = ((r.name, *use) for r in instance.requests for use in r.strategies.uses)
            if all(starmap(eq, zip_longest(keys, self.beta))):  # and no lookup beats both
                values = iter(self.beta.values())
                return [list(islice(values, len(r.strategies.uses))) for r in instance.requests]
            found = [
                [self.beta.get((r.name, *u)) for u in r.strategies.uses] for r in instance.requests
            ]
            if sum(price is not None for own in found for price in own) == len(self.beta):
                return [[price or ZERO for price in own] for own in found]
        prices = [[ZERO] * len(request.strategies.uses) for request in instance.requests]
        for (name, resource, load), price in self.beta.items():
            use = instance.requests[requests[name]].strategies.position.get(Use(resource, load))
            if use is None:
                cause = f"{quote(name)} cannot put a load of {load} on {quote(resource)}"
                raise InputError(cause, "beta")
            prices[requests[name]][use] = price
        return prices


def _is_read(beta: object) -> bool:
    """Whether many prices are already as they are kept, so that no key need be hashed again."""
    if type(beta) is not dict or len(beta) <= _MANY or set(map(type, beta)) != {tuple}:
        return False
    names = all(len(key) == 3 and type(key[0]) is type(key[1]) is str for key in beta)
    return names and are_read([key[2] for key in beta]) and are_read(beta.values())


def _use_key(key: object) -> tuple[str, str, Fraction]:
    if not isinstance(key, tuple) or len(key) != 3:
        raise InputError(f"expected a key (request, resource, load), got {quote(key)}")
    return read_name(key[0]), read_name(key[1]), rational(key[2])


def item_prices(
    instance: Allocation, beta: Sequence[Sequence[Fraction | int]]
) -> list[RationalVector]:
    """β by request and use, regrouped by resource and item."""
    return [
        RationalVector.of(beta[request][use] for request, use in items) for items in instance.items
    ]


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
