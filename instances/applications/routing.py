"""Minimum-power survivable routing."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

from instances.applications.bulk.curves import suits_floats
from instances.applications.bulk.instance import TabledRouting
from instances.applications.bulk.table import Trip, UseTable
from instances.applications.network import Graph, Link, Network, named_edges, node_names
from instances.applications.paths import Paths
from instances.applications.reading import SQUARE, compact, curve, entries, require_room, whole
from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import assign
from instances.basics.numbers import Number, positive, to_json, total
from instances.costs.curve import Curve
from instances.problems.allocation import Allocation, Request
from instances.problems.application import Application, Cell, Description
from instances.problems.validation import fill_names

_LISTING_STEPS = 1_000_000
"""What all the requests together may spend on listing their strategies."""
_LISTING_STEPS_EACH = 50_000
_TABLED_FROM = 2000
"""Past this many demands × links, uses are held as a table. Raising it would void certificates."""
_MOST_TABLED = 2_000_000_000


@dataclass(frozen=True, init=False)
class Demand:
    """A request for ``paths`` edge-disjoint paths, each of which carries the whole ``load``."""

    source: str
    target: str
    load: Fraction
    paths: int
    name: str

    def __init__(
        self,
        source: Hashable,
        target: Hashable,
        load: Number = 1,
        paths: int = 1,
        name: str | None = None,
    ) -> None:
        assign(self, source=str(source), target=str(target), name=name)
        assign(self, load=positive(load, "load"), paths=whole(paths, "paths", 1))
        if self.source == self.target:
            raise InputError(f"the source and the target are the same node, {quote(self.source)}")


def routing(
    graph: Graph, demands: Iterable[Demand | Sequence[Any]], cost: Curve = SQUARE
) -> Allocation:
    """Route each arriving demand, unsplit, at the least total cost of links.

    An edge costs a curve of its total load: its ``cost`` attribute, or else ``cost``. It is known
    by its ``name`` attribute if no other edge shares that, and otherwise by its ends. No path
    crosses a node whose ``terminal`` attribute is true. A demand may be given as the tuple
    (source, target[, load[, paths]]).
    """
    names, edges = node_names(graph), list(named_edges(graph))
    labels = [data["name"] if isinstance(data.get("name"), str) else "" for *_, data in edges]
    copies, default = Counter(labels), curve(cost, "cost")
    links = []
    for (u, v, data), label in zip(edges, labels, strict=True):
        with located(f"the edge from {quote(u)} to {quote(v)}"):
            own = curve(data.get("cost", default), "cost")
        links.append(Link(u, v, own, label if copies[label] == 1 else ""))
    terminals = [names[node] for node, data in graph.nodes(data=True) if data.get("terminal")]
    read = []
    for index, demand in enumerate(demands):
        with located(f"demands[{index}]"):
            if not isinstance(demand, Demand):
                demand = Demand(*entries(demand, (2, 3, 4), "(source, target[, load[, paths]])"))
            read.append(demand)
    return route(Network(names.values(), links, graph.is_directed(), terminals), read)


def route(network: Network, demands: Sequence[Demand]) -> Allocation:
    """The routing instance on a network whose links are already in order."""
    names = fill_names([demand.name for demand in demands], "d", "demands")
    pairs = zip(demands, names, strict=True)
    named = (own if own.name == name else replace(own, name=name) for own, name in pairs)
    return Routing(network, tuple(named)).instance()


def _suit_a_table(network: Network, demands: Sequence[Demand]) -> bool:
    if len(network.links) * len(demands) <= _TABLED_FROM:
        return False
    least, most = min(own.load for own in demands), total(own.load for own in demands)
    curves = {id(link.cost): link.cost for link in network.links}
    return all(suits_floats(own, least, most) for own in curves.values())


@dataclass(frozen=True)
class Routing(Application):
    """Each link is a resource, and a strategy is the links of a demand's paths."""

    kind: ClassVar[str] = "routing"

    network: Network
    demands: tuple[Demand, ...]

    @cached_property
    def _table(self) -> UseTable | None:
        """None for a small network, or for costs that are not convex sums of powers."""
        network, demands = self.network, self.demands
        uses = max(len(network.links), len(network.nodes)) * len(demands)
        what = f"{len(demands):,} demands on this network"
        if _suit_a_table(network, demands):
            require_room(uses, what, _MOST_TABLED)
            return UseTable(network, self._trips, self._effort)
        require_room(uses, f"with costs that are not convex sums of powers, {what}")
        return None

    @property
    def _effort(self) -> int:
        return min(_LISTING_STEPS_EACH, _LISTING_STEPS // max(1, len(self.demands)))

    @cached_property
    def _trips(self) -> tuple[Trip, ...]:
        found, position = [], self.network.position
        for index, own in enumerate(clock.ticking(self.demands)):
            if own.source not in position or own.target not in position:
                with located(f"demands[{index}] ({quote(own.name)})"):
                    self.network.require_nodes(own.source, own.target)
            ends = position[own.source], position[own.target]
            found.append(Trip(own.name, *ends, own.load, own.paths))
        return tuple(found)

    @cached_property
    def _strategies(self) -> Sequence[Paths]:
        found: Sequence[Paths]
        if self._table is not None:
            found = self._table.strategies
        else:
            found = [Paths(self.network, *trip[1:], self._effort) for trip in self._trips]
        for index, (demand, paths) in enumerate(zip(self.demands, found, strict=True)):
            clock.tick()
            if not paths.exist:
                wanted = f"are no {demand.paths} edge-disjoint paths"
                raise InputError(
                    f"there {wanted if demand.paths > 1 else 'is no path'} "
                    f"from {quote(demand.source)} to {quote(demand.target)}",
                    f"demands[{index}] ({quote(demand.name)})",
                )
        return found

    def instance(self) -> Allocation:
        requests = map(Request, self._strategies, (demand.name for demand in self.demands))
        if self._table is not None:
            return TabledRouting(self._table, self)
        return Allocation({link.name: link.cost for link in self.network.links}, requests, self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Routing, (self.network, self.demands)

    def to_json(self) -> dict[str, Any]:
        network = self.network
        costs = [link.cost.to_json() for link in network.links]
        shared = bool(costs) and all(cost == costs[0] for cost in costs)
        links = [
            {"name": link.name, "source": link.source, "target": link.target}
            | ({} if shared else {"cost": cost})
            for link, cost in zip(network.links, costs, strict=True)
        ]
        demands = [
            {"name": d.name, "source": d.source, "target": d.target}
            | {"load": to_json(d.load), "paths": d.paths}
            for d in self.demands
        ]
        return (
            compact("allocation", self.kind, directed=network.directed, nodes=list(network.nodes))
            | ({"terminals": list(network.terminals)} if network.terminals else {})
            | ({"cost": costs[0]} if shared else {})
            | {"links": links, "demands": demands}
        )

    def describe(self, decisions: Any) -> Description:
        carried: dict[str, list[Fraction]] = {link.name: [] for link in self.network.links}
        records: list[dict[str, Cell]] = []
        for demand, paths, loads in zip(self.demands, self._strategies, decisions, strict=True):
            choice = paths.find(loads)
            if choice is None:
                raise InputError(f"these links do not serve the demand {quote(demand.name)}")
            for link in loads:
                carried[link].append(demand.load)
            row: dict[str, Cell] = {"demand": demand.name, "load": float(demand.load)}
            records += [row | {"path": n, "links": links} for n, links in paths.walk(choice)]
        facts: dict[str, Cell] = {"links_used": sum(map(bool, carried.values()))}
        if records:
            busiest = max(carried, key=lambda link: total(carried[link]))
            facts |= {"busiest_link": busiest, "busiest_load": float(total(carried[busiest]))}
        return Description(facts, records)
