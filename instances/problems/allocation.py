"""The allocation problem of the paper's section 2."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import groupby
from typing import Any, TypeAlias

from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import FrozenDict, assign, distinct_names
from instances.basics.numbers import ZERO, Number, to_json
from instances.costs.configuration_set import ConfigurationSet
from instances.costs.curve import Curve
from instances.costs.function import SetFunction, SetFunctionLike
from instances.problems.any_problem import Instance, Write
from instances.problems.application import Application, Description
from instances.problems.strategies import Choice, Listed, Strategies
from instances.problems.validation import admit, fill_names, require_float_range, require_monotone

Assignment: TypeAlias = Sequence[Choice]
"""The strategy of each request, in order of arrival."""


@dataclass(frozen=True, init=False)
class Request:
    """One request and the ways to serve it. Unnamed requests become j1, j2, … in a problem."""

    strategies: Strategies
    name: str

    def __init__(
        self, strategies: Strategies | Iterable[Mapping[str, Number]], name: str | None = None
    ) -> None:
        listed = strategies if isinstance(strategies, Strategies) else Listed(strategies)
        assign(self, strategies=listed, name=name)


@dataclass(frozen=True, init=False)
class Allocation(Instance):
    """Serve each request by one of its strategies, at the least total cost of resources.

    A resource's cost is a curve of its total load, or a set function of the names of the
    requests that use it. A request may be given as just its list of strategies.
    """

    problem = "allocation"
    sign = 1

    resources: Mapping[str, Curve | SetFunction]
    requests: tuple[Request, ...]
    application: Application | None = field(compare=False, repr=False)

    def __init__(
        self,
        resources: Mapping[str, Curve | SetFunctionLike],
        requests: Iterable[Request | Iterable[Mapping[str, Number]]],
        application: Application | None = None,
    ) -> None:
        if not isinstance(resources, Mapping):
            raise InputError("expected a mapping from names to costs", "resources")
        distinct_names(resources, "resources")
        given = []
        for index, request in enumerate(requests):
            with located(f"requests[{index}]"):
                given.append(request if isinstance(request, Request) else Request(request))
        names = fill_names([request.name for request in given], "j", "requests")
        named = tuple(Request(r.strategies, name) for r, name in zip(given, names, strict=True))
        assign(self, resources=resources, requests=named, application=application)
        known = set(names)
        costs: dict[str, Curve | SetFunction] = {}
        for (name, cost), items in zip(resources.items(), self.items, strict=True):
            if not isinstance(cost, Curve):
                users = list(dict.fromkeys(names[request] for request, _ in items))
                with located(f"resources[{quote(name)}]"):
                    cost = admit(cost, users, known, "request")
            costs[name] = cost
        assign(self, resources=FrozenDict(costs))
        for name, family in zip(costs, self.configuration_sets, strict=True):
            with located(f"resources[{quote(name)}]"):
                require_float_range(family.function)
                keys = () if family.function.monotone else family.layout.keys
                require_monotone(family.function, list(dict.fromkeys(map(str, keys))))

    def __reduce__(self) -> tuple[Any, ...]:
        return Allocation, (self.resources, self.requests, self.application)

    @cached_property
    def items(self) -> Sequence[Sequence[tuple[int, int]]]:
        """For each resource, its items: the pairs (request, use) that put a load on it."""
        found: dict[str, list[tuple[int, int]]] = {name: [] for name in self.resources}
        for index, request in enumerate(self.requests):
            for position, use in enumerate(request.strategies.uses):
                if use.resource not in found:
                    place = f"requests[{index}] ({quote(request.name)})"
                    raise InputError(f"{quote(use.resource)} is not a resource", place)
                found[use.resource].append((index, position))
        return list(found.values())

    @cached_property
    def slots(self) -> Sequence[Sequence[tuple[int, int]]]:
        """The inverse of ``items``: for each request and use, the pair (resource, item)."""
        found = [[(0, 0)] * len(request.strategies.uses) for request in self.requests]
        for resource, items in enumerate(self.items):
            for item, (request, use) in enumerate(items):
                found[request][use] = resource, item
        return found

    @cached_property
    def configuration_sets(self) -> Sequence[ConfigurationSet]:
        """The configurations of each resource."""
        families, uses = [], [request.strategies.uses for request in self.requests]
        for cost, items in zip(self.resources.values(), self.items, strict=True):
            owners = [request for request, _ in items]
            groups = [tuple(g) for _, g in groupby(range(len(items)), owners.__getitem__)]
            if isinstance(cost, Curve):
                loads = dict(enumerate([uses[i][u].load for i, u in items]))
                families.append(ConfigurationSet(cost.of(loads), range(len(items)), groups, 1))
            else:
                families.append(
                    ConfigurationSet(cost, [self.requests[i].name for i in owners], groups, 1)
                )
        return families

    @cached_property
    def error(self) -> Fraction:
        return max((family.function.error for family in self.configuration_sets), default=ZERO)

    def items_used(self, assignment: Assignment) -> list[list[int]]:
        """The items that an assignment of the first requests puts on each resource."""
        found: list[list[int]] = [[] for _ in self.resources]
        for slots, choice in zip(self.slots, assignment, strict=False):
            for use in choice:
                resource, item = slots[use]
                found[resource].append(item)
        return found

    @property
    def arrival_names(self) -> Sequence[str]:
        return [request.name for request in self.requests]

    def count_plain_constraints(self) -> int:
        """A request whose strategies are too many to list counts once, for the one oracle call."""
        return sum(len(request.strategies.listing or ()) or 1 for request in self.requests)

    def solution_to_json(self, solution: Assignment, write: Write) -> list[Any]:
        """Each request's strategy: its number, its loads, or null if it has none."""
        encoded: list[Any] = []
        for request, choice in zip(self.requests, solution, strict=False):
            shown = request.strategies.shown(choice) if request.strategies.allows(choice) else None
            encoded.append(
                {e: to_json(w) for e, w in shown.items()} if isinstance(shown, dict) else shown
            )
        return encoded

    def describe(self, solution: Assignment) -> Description | None:
        pairs = [(r.strategies, own) for r, own in zip(self.requests, solution, strict=True)]
        if self.application is None or not all(among.allows(own) for among, own in pairs):
            return None
        return self.application.describe([among.loads(own) for among, own in pairs])

    def value_of(self, solution: Assignment) -> Fraction:
        return self.cost(solution)

    def cost(self, assignment: Assignment) -> Fraction:
        pairs = zip(self.configuration_sets, self.items_used(assignment), strict=True)
        return sum((family.value(items) for family, items in pairs), ZERO)

    def prefix(self, arrivals: int) -> "Allocation":
        result = object.__new__(Allocation)
        assign(
            result, resources=self.resources, requests=self.requests[:arrivals], application=None
        )
        return result
