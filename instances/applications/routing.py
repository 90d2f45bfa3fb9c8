"""Minimum-power survivable routing."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar

from instances.applications.network import Graph, Link, Network, named_edges, node_names
from instances.applications.paths import Paths
from instances.applications.reading import SQUARE, compact, curve, entries, require_room, whole
from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import assign
from instances.basics.numbers import ZERO, Number, positive, to_json
from instances.costs.curve import Curve
from instances.problems.allocation import Allocation, Request
from instances.problems.application import Application, Cell, Description
from instances.problems.validation import fill_names

_LISTING_STEPS = 1_000_000
"""What all the requests together may spend on listing their strategies."""
_LISTING_STEPS_EACH = 50_000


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
    size = max(len(network.links), len(network.nodes))
    require_room(size * len(demands), f"{len(demands):,} demands on this network")
    names = fill_names([demand.name for demand in demands], "d", "demands")
    named = (replace(demand, name=name) for demand, name in zip(demands, names, strict=True))
    return Routing(network, tuple(named)).instance()


@dataclass(frozen=True)
class Routing(Application):
    """Each link is a resource, and a strategy is the links of a demand's paths."""

    kind: ClassVar[str] = "routing"

    network: Network
    demands: tuple[Demand, ...]

    @cached_property
    def _strategies(self) -> list[Paths]:
        effort = min(_LISTING_STEPS_EACH, _LISTING_STEPS // max(1, len(self.demands)))
        found = []
        for index, demand in enumerate(self.demands):
            clock.tick()
            with located(f"demands[{index}] ({quote(demand.name)})"):
                self.network.require_nodes(demand.source, demand.target)
                source, target = (self.network.position[n] for n in (demand.source, demand.target))
                found.append(Paths(self.network, source, target, demand.load, demand.paths, effort))
                if not found[-1].exist:
                    wanted = f"are no {demand.paths} edge-disjoint paths"
                    raise InputError(
                        f"there {wanted if demand.paths > 1 else 'is no path'} "
                        f"from {quote(demand.source)} to {quote(demand.target)}"
                    )
        return found

    def instance(self) -> Allocation:
        requests = map(Request, self._strategies, (demand.name for demand in self.demands))
        return Allocation({link.name: link.cost for link in self.network.links}, requests, self)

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
        carried = {link.name: ZERO for link in self.network.links}
        records: list[dict[str, Cell]] = []
        for demand, paths, loads in zip(self.demands, self._strategies, decisions, strict=True):
            choice = paths.find(loads)
            if choice is None:
                raise InputError(f"these links do not serve the demand {quote(demand.name)}")
            for link in loads:
                carried[link] += demand.load
            row: dict[str, Cell] = {"demand": demand.name, "load": float(demand.load)}
            records += [row | {"path": n, "links": links} for n, links in paths.walk(choice)]
        facts: dict[str, Cell] = {"links_used": sum(map(bool, carried.values()))}
        if records:
            busiest = max(carried, key=carried.__getitem__)
            facts |= {"busiest_link": busiest, "busiest_load": float(carried[busiest])}
        return Description(facts, records)
