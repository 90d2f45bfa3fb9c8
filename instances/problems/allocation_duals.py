"""The dual of an allocation: its variables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar

from instances import problems
from instances.basics.errors import InputError, quote
from instances.basics.frozen import FrozenDict, assign
from instances.basics.numbers import ZERO, Number, rational, to_json
from instances.basics.vectors import RationalVector
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Write
from instances.problems.duals import Duals, read_name, require_known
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
        if getattr(beta, "is_formula", False) is True:  # exact, frozen, and computed on request
            assign(self, beta=beta)
        elif type(beta) is dict and len(beta) > _MANY and problems.many_prices.are_read(beta):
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
        if len(self.beta) > _MANY and (found := problems.many_prices.by_use(self.beta, instance)):
            return found
        prices = [[ZERO] * len(request.strategies.uses) for request in instance.requests]
        for (name, resource, load), price in self.beta.items():
            use = instance.requests[requests[name]].strategies.position.get(Use(resource, load))
            if use is None:
                cause = f"{quote(name)} cannot put a load of {load} on {quote(resource)}"
                raise InputError(cause, "beta")
            prices[requests[name]][use] = price
        return prices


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
