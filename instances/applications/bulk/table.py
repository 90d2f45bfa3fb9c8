"""Which demand may use which link, as one table of bits, and the strategies that read from it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache, reduce
from operator import or_
from typing import Any, NamedTuple, cast

import numpy as np

from instances.applications.bulk.curves import FloatCurves
from instances.applications.bulk.graph import ArcGraph, usable_links
from instances.applications.flows import cheapest_flow
from instances.applications.network import Arcs, Network
from instances.applications.paths import Paths, ranked, simple_paths
from instances.basics import clock
from instances.basics.numbers import common_step, rational
from instances.basics.vectors import Floats, Integers
from instances.costs.powers import Powers, power
from instances.problems.strategies import Choice

_KEPT_VALUES = 2**18


class Trip(NamedTuple):
    """A demand whose ends are given by number."""

    name: str
    source: int
    target: int
    load: Fraction
    paths: int


@dataclass(frozen=True)
class UseTable:
    """The demands of a network whose costs all suit floats. Both go by their number here."""

    network: Network
    trips: tuple[Trip, ...]
    effort: int = field(compare=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return UseTable, (self.network, self.trips, self.effort)

    @cached_property
    def strategies(self) -> list["TabledPaths"]:
        return [
            TabledPaths(self.network, *trip[1:], self.effort, self, index)
            for index, trip in enumerate(self.trips)
        ]

    @cached_property
    def graph(self) -> ArcGraph:
        return ArcGraph(self.network)

    @cached_property
    def costs(self) -> list[Powers]:
        return [cast(Powers, link.cost) for link in self.network.links]

    @cached_property
    def curves(self) -> FloatCurves:
        return FloatCurves(self.costs)

    @cached_property
    def link_names(self) -> list[str]:
        return [link.name for link in self.network.links]

    @cached_property
    def link_number(self) -> dict[str, int]:
        return {name: link for link, name in enumerate(self.link_names)}

    @cached_property
    def demand_number(self) -> dict[str, int]:
        return {trip.name: demand for demand, trip in enumerate(self.trips)}

    @cached_property
    def step(self) -> Fraction:
        """Every load is a whole multiple of this."""
        return common_step(trip.load for trip in self.trips)

    @cached_property
    def units(self) -> list[int]:
        """Each demand's load, in steps."""
        return [int(trip.load / self.step) for trip in self.trips]

    @cached_property
    def weights(self) -> Floats:
        return np.array([trip.load for trip in self.trips], float)

    def as_float(self, units: int) -> float:
        """The float nearest to a load in steps."""
        return units * self.step.numerator / self.step.denominator

    @cached_property
    def value(self) -> Callable[[int, int], Fraction]:
        """A link's cost at a load in steps, exactly as its curve computes it."""
        return lru_cache(_KEPT_VALUES)(self._value)

    def _value(self, link: int, units: int) -> Fraction:
        """``Powers.value``, with one reduction to lowest terms in place of one for each step."""
        cost = self.costs[link]
        if not units or not cost.error:
            return cost.value(self.step * units)
        share, top, bottom = self._shares[link] * units, 0, 1
        for c, k in cost.terms:
            if c:
                own = share if k == 1 else power.__wrapped__(share, k)
                below = c.denominator * own.denominator
                top, bottom = top * below + c.numerator * own.numerator * bottom, bottom * below
        return Fraction(top, bottom)

    @cached_property
    def _shares(self) -> list[Fraction]:
        return [self.step / cost.scale for cost in self.costs]

    @cached_property
    def _candidates(self) -> tuple[Any, Any]:
        """A row of bits for each link, and one for the demands that have any link."""
        rows = usable_links(self.network, [trip[1:3] for trip in self.trips])
        rows.append(reduce(or_, rows, 0))
        width = len(self.trips) // 8 + 1
        bits = np.frombuffer(b"".join(row.to_bytes(width, "little") for row in rows), np.uint8)
        return bits[:-width].reshape(-1, width), bits[-width:]

    def is_joined(self, demand: int) -> bool:
        return bool(self._candidates[1][demand >> 3] >> (demand & 7) & 1)

    def candidates(self, demand: int) -> Any:
        """For each link, whether ``network.between`` has it for this demand."""
        return (self._candidates[0][:, demand >> 3] & 1 << (demand & 7)).astype(bool)

    @cached_property
    def _uses(self) -> Any:
        """The candidates, less the links that no strategy of a listing has."""
        bits = self._candidates[0].copy()
        for demand, paths in enumerate(self.strategies):
            clock.tick()
            if paths.is_listed:
                bits[:, demand >> 3] &= 255 ^ 1 << (demand & 7)
                bits[paths.links, demand >> 3] |= 1 << (demand & 7)
        return bits

    def users(self, link: int) -> Integers:
        """The demands that have a use of this link, in order."""
        return np.flatnonzero(np.unpackbits(self._uses[link], bitorder="little").view(bool))

    @cached_property
    def user_counts(self) -> list[int]:
        return [int(np.bitwise_count(row).sum()) for row in self._uses]


class _UsableArcs(dict[int, list[tuple[int, int]]]):
    """The usable ways out of a node, worked out when a search first comes to it."""

    def __init__(self, arcs: Arcs, usable: bytes) -> None:
        self._arcs, self._usable = arcs, usable

    def __missing__(self, node: int) -> list[tuple[int, int]]:
        found = self[node] = [arc for arc in self._arcs[node] if self._usable[arc[0]]]
        return found


def _many_steps(arcs: Arcs, source: int, target: int, effort: int) -> bool:
    """True only if ``simple_paths`` would give up, which this often shows far sooner.

    Without the arcs that lead back into a depth-first search, every walk is a simple path. Its
    steps on those alone can be counted once for each node.
    """
    steps, so_far = {target: 0, source: 0}, len(arcs[source])
    stack = [(source, 0, iter(arcs[source]))]
    while stack and so_far <= effort:
        node, on_entry, ways = stack[-1]
        for _, other in ways:
            if other not in steps:
                steps[other] = 0
                stack.append((other, so_far, iter(arcs[other])))
                so_far += len(arcs[other])
                break
            so_far += steps[other]
        else:
            steps[node] = so_far - on_entry
            stack.pop()
    return so_far > effort


@dataclass(frozen=True)
class TabledPaths(Paths):
    """The same set as ``Paths``, which makes no object for each use unless ``uses`` is read."""

    table: UseTable = field(compare=False, repr=False)
    demand: int = field(compare=False, repr=False)

    @property
    def _candidates(self) -> list[int]:
        return np.flatnonzero(self.table.candidates(self.demand)).tolist()

    @property
    def exist(self) -> bool:
        return self.table.is_joined(self.demand) and (self.count == 1 or super().exist)

    @cached_property
    def _link_sets(self) -> list[list[int]] | None:
        usable = self.table.candidates(self.demand).tobytes()
        arcs = cast(Arcs, _UsableArcs(self.network.all_arcs[0], usable))
        question = arcs, self.source, self.target, self.effort
        return None if _many_steps(*question) or not simple_paths(*question) else super()._link_sets

    @property
    def is_listed(self) -> bool:
        return self._link_sets is not None

    @property
    def links(self) -> Integers:
        """The link of each use."""
        if self.is_listed:
            return np.array(self._links)
        return cast(Integers, self.table.candidates(self.demand).nonzero()[0])

    @cached_property
    def _known(self) -> dict[Choice, list[int]]:
        """The links of choices that were found to be strategies."""
        return {}

    def links_of(self, choice: Choice) -> list[int]:
        return self._known.get(choice) or self.links[list(choice)].tolist()

    def choice_of(self, links: Sequence[int]) -> Choice | None:
        """The strategy of these links, if they are one."""
        own, wanted = self.links, sorted(links)
        uses = np.minimum(own.searchsorted(wanted), len(own) - 1)
        choice = tuple(uses.tolist())
        return choice if own[uses].tolist() == wanted and self.allows(choice) else None

    def allows(self, choice: Choice) -> bool:
        if choice not in self._known:
            own = self.links
            if list(choice) != sorted(set(choice)) or not all(0 <= u < len(own) for u in choice):
                return False
            if not self._is_strategy(links := own[list(choice)].tolist()):
                return False
            self._known[choice] = links
        return True

    def loads(self, choice: Choice) -> dict[str, Fraction]:
        return {self.table.link_names[link]: self.load for link in self.links_of(choice)}

    def _is_strategy(self, links: Sequence[int]) -> bool:
        return super()._is_strategy(links) if self.count > 1 else self._travelled(links) is not None

    def _travelled(self, links: Sequence[int]) -> list[tuple[int, int]] | None:
        """Each link and the node after it, if these links are one path between the two ends."""
        ways: dict[int, list[tuple[int, int]]] = {}
        for link in links:
            tail, head = self.network.ends[link]
            ways.setdefault(tail, []).append((link, head))
            if not self.network.directed:
                ways.setdefault(head, []).append((link, tail))
        node, seen, steps = self.source, {self.source}, []
        while node != self.target:
            onward = [way for way in ways.get(node, ()) if way[1] not in seen]
            if len(onward) != 1:
                return None
            steps.append(onward[0])
            seen.add(node := onward[0][1])
        return steps if len(steps) == len(links) else None

    def walk(self, choice: Choice) -> list[tuple[list[str], list[str]]]:
        if self.count > 1 or not (steps := self._travelled(self.links_of(choice))):
            return super().walk(choice)
        nodes, names = self.network.nodes, self.table.link_names
        passed = [nodes[self.source], *(nodes[node] for _, node in steps)]
        return [(passed, [names[link] for link, _ in steps])]

    def find(self, strategy: object) -> Choice | None:
        if not isinstance(strategy, Mapping):
            return super().find(strategy)
        number = self.table.link_number
        right = [load is self.load or rational(load) == self.load for load in strategy.values()]
        return self.choice_of([number.get(name, -1) for name in strategy]) if all(right) else None

    def cheapest_among(self, prices: Mapping[int, Fraction | int]) -> list[int] | None:
        """The cheapest strategy within these links, by the tie rule of the whole set."""
        links = list(prices)
        if self.count == 1 and self._is_strategy(links):
            return links
        own = self.links
        common = math.lcm(*(price.denominator for price in prices.values()))
        tops = [price.numerator * (common // price.denominator) for price in prices.values()]
        lengths = ranked(tops, own.searchsorted(links).tolist(), len(own))
        flow = cheapest_flow(
            self.network.arcs(links), lengths, self.source, self.target, self.count
        )
        return None if flow is None else [links[place] for place in sorted(flow)]

    def proposal(self, lengths: Floats) -> list[int]:
        """The links of a strategy that is about the shortest, given a length ≥ 0 for each link."""
        graph, own = self.table.graph, self.links
        if self.count > 1:
            tops = np.ceil(lengths[own] / (lengths[own].max() or 1) * 2.0**60).tolist()
            arcs, whole = self.network.arcs(own.tolist()), [int(top) + 1 for top in tops]
            flow = cheapest_flow(arcs, whole, self.source, self.target, self.count)
            return cast(list[int], own[sorted(flow or ())].tolist())
        by_arc, start, nodes = lengths[graph.link], graph.start[self.source], [self.target]
        before = graph.search(by_arc, start, trees=True)[1]
        while nodes[-1] != start:
            nodes.append(before[nodes[-1]])
        path = np.array(nodes)
        return cast(list[int], graph.links_between(by_arc, path[1:], path[:-1]).tolist())
