"""A routing instance that builds its items and configurations only when they are asked for."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from instances.applications.bulk.table import UseTable
from instances.applications.reading import MAX_USES
from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.basics.frozen import FrozenDict, assign
from instances.basics.numbers import to_json, total
from instances.costs.configuration_set import ConfigurationSet
from instances.problems.allocation import Allocation, Assignment, Request
from instances.problems.any_problem import Write
from instances.problems.application import Application

LARGE = 50_000
"""Past this many demands × links, greedy runs in bulk and an LP is solved only on request."""


class TabledRouting(Allocation):
    """Its costs are convex sums of powers, of sizes that need no further validation."""

    form = "routing"
    table: UseTable

    def __init__(self, table: UseTable, application: Application) -> None:
        requests = tuple(map(Request, table.strategies, (trip.name for trip in table.trips)))
        resources = FrozenDict(zip(table.link_names, table.costs, strict=True))
        assign(self, resources=resources, requests=requests, application=application, table=table)

    def __reduce__(self) -> tuple[Any, ...]:
        return TabledRouting, (self.table, self.application)

    @property
    def size(self) -> int:
        """Demands × links: at least the number of uses."""
        return len(self.requests) * len(self.resources)

    @property
    def is_large(self) -> bool:
        return self.size > LARGE

    def _require_room(self) -> None:
        if self.size > MAX_USES:
            raise TooLargeError(
                f"this needs each of {self.size:,} uses by itself, and the limit is {MAX_USES:,}"
            )

    @cached_property
    def items(self) -> Sequence[Sequence[tuple[int, int]]]:
        self._require_room()
        found: list[list[tuple[int, int]]] = [[] for _ in self.resources]
        for demand, paths in enumerate(self.table.strategies):
            clock.tick()
            for use, link in enumerate(paths.links.tolist()):
                found[link].append((demand, use))
        return found

    def configurations_of(self, link: int) -> ConfigurationSet:
        clock.tick()
        trips = self.table.trips
        loads = dict(enumerate(trips[demand].load for demand in self.table.users(link).tolist()))
        groups = [(item,) for item in loads]
        return ConfigurationSet(self.table.costs[link].of(loads), range(len(loads)), groups, 1)

    @cached_property
    def configuration_sets(self) -> Sequence[ConfigurationSet]:
        self._require_room()
        return [self.configurations_of(link) for link in range(len(self.resources))]

    @cached_property
    def error(self) -> Fraction:
        return max(cost.error for cost in self.table.costs)

    def takers(self, assignment: Assignment) -> list[list[int]]:
        """The demands that an assignment of the first ones puts on each link."""
        found: list[list[int]] = [[] for _ in self.resources]
        for paths, choice in zip(self.table.strategies, assignment, strict=False):
            for link in paths.links_of(choice):
                found[link].append(paths.demand)
        return found

    def items_used(self, assignment: Assignment) -> list[list[int]]:
        takers = enumerate(self.takers(assignment))
        return [own and self.table.users(link).searchsorted(own).tolist() for link, own in takers]

    def cost(self, assignment: Assignment) -> Fraction:
        table, takers = self.table, enumerate(self.takers(assignment))
        return total(table.value(link, sum(table.units[d] for d in own)) for link, own in takers)

    def solution_to_json(self, solution: Assignment, write: Write) -> list[Any]:
        return [
            dict.fromkeys(paths.loads(choice), to_json(paths.load))
            if paths.allows(choice)
            else None
            for paths, choice in zip(self.table.strategies, solution, strict=False)
        ]

    def count_plain_constraints(self) -> int:
        return sum(len(own.listing or ()) if own.is_listed else 1 for own in self.table.strategies)

    def total_dual_constraints(self) -> int:
        return self.count_plain_constraints() + sum(1 << n for n in self.table.user_counts)

    def count_dual_constraints(self) -> int | str:
        with clock.unlimited():
            counts = sorted(self.table.user_counts, reverse=True)
        if counts[0] <= 53 and (whole := self.total_dual_constraints()) <= 2**53:
            return whole
        small = self.count_plain_constraints() + sum(1 << n for n in counts if n < 20)
        large = Counter(n for n in counts if n >= 20).items()
        return "+".join([*(f"2^{n}" if k == 1 else f"{k}*2^{n}" for n, k in large), str(small)])
