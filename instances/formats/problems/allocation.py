"""An allocation as it is written in JSON."""

from typing import Any, Literal

from instances.basics.errors import InputError, located, quote
from instances.basics.numbers import to_json
from instances.costs.curve import Curve
from instances.formats.cost_models import CostField, reweigh
from instances.formats.models import Amount, InstanceModel, Model, Name, build_each
from instances.problems.allocation import Allocation, Request


class RequestEntry(Model):
    """A request, served by exactly one of its strategies {resource: load}."""

    name: Name | None = None
    strategies: list[dict[Name, Amount]]


class AllocationFile(InstanceModel):
    """Serve each request, in the order listed, at the least total cost of resources."""

    problem: Literal["allocation"]
    resources: dict[Name, CostField]
    requests: list[RequestEntry]

    def build(self) -> Allocation:
        requests = build_each("requests", self.requests, lambda r: Request(r.strategies, r.name))
        return Allocation(self.resources, requests)

    def with_cost(self, curve: Curve) -> Allocation:
        resources = {
            name: curve if isinstance(cost, Curve) else reweigh(cost, curve, quote(name))
            for name, cost in self.resources.items()
        }
        return self.model_copy(update={"resources": resources}).build()

    @staticmethod
    def keys_of(instance: Allocation) -> dict[str, Any]:
        resources = {}
        for name, cost in instance.resources.items():
            with located(f"resources[{quote(name)}]"):
                resources[name] = cost.to_json()
        return {"resources": resources, "requests": list(map(_request, instance.requests))}


def _request(request: Request) -> dict[str, Any]:
    strategies = request.strategies
    if strategies.listing is None:
        raise InputError(f"the request {quote(request.name)} has too many strategies to write out")
    loads = map(strategies.loads, strategies.listing)
    listed = [{resource: to_json(load) for resource, load in own.items()} for own in loads]
    return {"name": request.name, "strategies": listed}
