"""The constraints of an allocation. Every request has one of its strategies; and in the dual

α_i ≤ Σ β over each strategy of request i,    γ_e + Σ β over A ≤ f_e(A).
"""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Annotated, Any, TypeAlias

from pydantic import PlainValidator

from certify.kernel.configurations import ConfigurationChecker
from certify.kernel.shapes import Value, Values, once_each, read_value
from certify.kernel.violation import DualCheck, Violation, braces
from instances import problems
from instances.basics import clock
from instances.basics.errors import InputError, describe, located, quote
from instances.basics.numbers import ONE, ZERO, rational, show
from instances.basics.vectors import RationalVector
from instances.formats.models import Model, Name
from instances.problems.allocation import Allocation, Assignment, Request
from instances.problems.allocation_duals import AllocationDuals, item_prices
from instances.problems.pricing import Pricing
from instances.problems.strategies import Choice

_NO_STRATEGY: Choice = (-1,)
"""What no request allows. The empty choice would not do: a strategy may use no resource."""


def _strategy(value: object) -> object:
    if value is None:
        return None
    if isinstance(value, Mapping):
        for resource, load in value.items():
            with located(f"the load on {quote(resource)}"):
                read_value(load)
        return value
    if isinstance(value, bool | list | tuple) or rational(value).denominator != 1:
        raise InputError(f"expected a strategy's number or its loads, got {describe(value)}")
    return int(rational(value))


Strategy: TypeAlias = Annotated[Any, PlainValidator(_strategy)]
"""A number from 0, {resource: load}, or null for none."""


class Price(Model):
    request: Name
    resource: Name
    load: Value
    value: Value


class _Duals(Model):
    alpha: Values
    beta: list[Price]
    gamma: Values

    def build(self) -> AllocationDuals:
        beta = (((b.request, b.resource, rational(b.load)), b.value) for b in self.beta)
        return AllocationDuals(self.alpha, once_each(beta, "beta"), self.gamma)


class AllocationChecker(ConfigurationChecker[Allocation]):
    solution_shape, duals_shape = list[Strategy], _Duals

    def read_solution(self, encoded: Any) -> Assignment:
        requests = self.instance.requests
        if len(encoded) > len(requests):
            raise InputError(
                f"there are {len(encoded):,} strategies for {len(requests):,} requests"
            )
        choices = (
            None if strategy is None else request.strategies.find(strategy)
            for request, strategy in zip(requests, encoded, strict=False)
        )
        return [_NO_STRATEGY if choice is None else choice for choice in choices]

    def primal_violations(self, solution: Assignment) -> list[Violation]:
        return [
            unserved(request.name, index + 1)
            for index, request in enumerate(self.instance.requests)
            if index >= len(solution) or not request.strategies.allows(solution[index])
        ]

    def check_constraints(self, result: DualCheck, duals: AllocationDuals) -> None:
        instance, beta = self.instance, duals.use_prices(self.instance)
        for request, prices in zip(instance.requests, beta, strict=True):
            check_strategies(result, request, duals.alpha.get(request.name, ZERO), prices)
        priced = zip(instance.resources, item_prices(instance, beta), strict=True)
        for index, (name, own) in enumerate(priced):
            self.check_configurations(result, index, duals.gamma.get(name, ZERO), own)

    def require_known(self, duals: AllocationDuals) -> None:
        duals.use_prices(self.instance)

    def pricing(self, duals: AllocationDuals) -> Pricing:
        return problems.use_pricing.UsePricing(self.instance, duals.use_prices(self.instance))

    def name_configuration(self, index: int, items: Sequence[int]) -> tuple[str, dict[str, Any]]:
        requests, resource = self.instance.requests, list(self.instance.resources)[index]
        loads = {
            requests[request].name: requests[request].strategies.uses[use].load
            for request, use in (self.instance.items[index][item] for item in sorted(items))
        }
        shown = braces([f"{request}: {show(load)}" for request, load in loads.items()])
        names = {"resource": resource, "configuration": loads}
        return f"resource {resource}, configuration {shown}", names


def unserved(request: str, arrival: int) -> Violation:
    where = f"request {request}, which is given none of its strategies"
    return Violation("request", where, {"request": request}, ZERO, ">=", ONE, arrival)


def check_strategies(
    result: DualCheck, request: Request, alpha: Fraction, beta: Sequence[Fraction]
) -> None:
    clock.tick()
    strategies, tolerance = request.strategies, result.tolerance
    needed = alpha - tolerance * abs(alpha)
    eased = [price + tolerance * abs(price) for price in beta] if tolerance else beta
    choices = strategies.listing
    if choices is None:
        result.methods.add("cheapest strategy")
        choices = [strategies.cheapest([max(price, ZERO) for price in eased])]
        # The oracle takes no negative price, so a strategy is credited with all of them.
        least = sum(max(eased[use], ZERO) for use in choices[0]) + sum(p for p in eased if p < 0)
        if least < needed <= sum(eased[use] for use in choices[0]):
            result.unfinished = (
                f"some β of {quote(request.name)} is negative, which no oracle takes"
            )
    elif len(choices) > 8:  # in integers, for speed
        *eased, needed = RationalVector.of([*eased, needed]).numerators.tolist()
    for index, choice in enumerate(choices):
        if needed > sum(eased[use] for use in choice):
            loads = strategies.loads(choice)
            shown = braces([f"{resource}: {show(load)}" for resource, load in loads.items()])
            where = f"request {request.name}, strategy {shown}"
            names = {"request": request.name, "strategy": loads if strategies.implicit else index}
            price = sum((beta[use] for use in choice), ZERO)
            violation = Violation("strategy", where, names, alpha, "<=", price)
            result.add([violation], None if strategies.listing is None else 1)
