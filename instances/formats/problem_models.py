"""The three problems as they are written in JSON."""

from typing import ClassVar, Literal

from instances.basics.errors import InputError, located, quote
from instances.costs.curve import Curve
from instances.costs.function import SetFunction
from instances.costs.weighted import Weighted
from instances.formats.cost_models import CostField, SetFunctionField
from instances.formats.models import Amount, InstanceModel, Model, Name, amount_default
from instances.problems.allocation import Allocation, Request
from instances.problems.any_problem import Instance
from instances.problems.row_problems import Covering, Packing, Row


class RequestEntry(Model):
    """A request, served by exactly one of its strategies {resource: load}."""

    name: Name | None = None
    strategies: list[dict[Name, Amount]]


class RowEntry(Model):
    """The sum of coefficients[e]·x[e], against rhs."""

    name: Name | None = None
    coefficients: dict[Name, Amount]
    rhs: Amount = amount_default(1)


class AllocationFile(InstanceModel):
    """Serve each request, in the order listed, at the least total cost of resources."""

    problem: Literal["allocation"]
    resources: dict[Name, CostField]
    requests: list[RequestEntry]

    def build(self) -> Instance:
        requests = []
        for index, request in enumerate(self.requests):
            with located(place("requests", index, request.name)):
                requests.append(Request(request.strategies, request.name))
        return Allocation(self.resources, requests)

    def with_cost(self, curve: Curve) -> Instance:
        resources = {
            name: curve if isinstance(cost, Curve) else reweigh(cost, curve, quote(name))
            for name, cost in self.resources.items()
        }
        return self.model_copy(update={"resources": resources}).build()


class _SelectionFile(InstanceModel):
    builds: ClassVar[type[Covering | Packing]]

    resources: list[Name]
    objective: SetFunctionField
    rows: list[RowEntry]

    def build(self) -> Instance:
        return self.builds(self.resources, self.objective, build_rows(self.rows))

    def with_cost(self, curve: Curve) -> Instance:
        objective = reweigh(self.objective, curve, "the objective")
        return self.model_copy(update={"objective": objective}).build()


class CoveringFile(_SelectionFile):
    """Select resources of least cost so that every row reaches its rhs. Rows arrive in order."""

    builds = Covering
    problem: Literal["covering"]


class PackingFile(_SelectionFile):
    """Select resources of most value so that no row passes its rhs. Resources arrive in order."""

    builds = Packing
    problem: Literal["packing"]


def build_rows(entries: list[RowEntry], key: str = "rows") -> list[Row]:
    rows = []
    for index, row in enumerate(entries):
        with located(place(key, index, row.name)):
            rows.append(Row(row.coefficients, row.rhs, row.name))
    return rows


def place(key: str, index: int, name: str | None) -> str:
    """Where an entry of a list is, for a message."""
    return f"{key}[{index}]" + ("" if name is None else f" ({quote(name)})")


def reweigh(function: SetFunction, curve: Curve, owner: str) -> SetFunction:
    """``curve`` of the weights that ``function`` has."""
    if not isinstance(function, Weighted):
        raise InputError(f"needs a load to put the curve on, and {owner} has no weights", "--cost")
    return curve.of(function.weights)
