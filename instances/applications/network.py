"""Graphs as they are given, a network of links, and the part that one pair of nodes can use."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from instances.applications.reading import curve, unused
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import assign, distinct_names
from instances.costs.curve import Curve

if TYPE_CHECKING:
    import networkx

Graph: TypeAlias = "networkx.Graph[Any]"
"""Directed or not, with parallel edges or without."""
Arcs: TypeAlias = Sequence[Sequence[tuple[int, int]]]
"""For each node, the pairs (link, node at its other end) that can be followed from it."""


def node_names(graph: Graph) -> dict[Hashable, str]:
    """Each node's name: the text that it prints as."""
    import networkx

    if not isinstance(graph, networkx.Graph):
        raise InputError(f"expected a networkx graph, got {quote(graph)}", "graph")
    return dict(zip(graph, distinct_names(map(str, graph), "nodes"), strict=True))


def named_edges(graph: Graph) -> Iterator[tuple[str, str, Mapping[str, Any]]]:
    """The names of each edge's ends, and its attributes."""
    names = node_names(graph)
    return ((names[u], names[v], data) for u, v, data in graph.edges(data=True))


class Link(NamedTuple):
    """A link and the cost of its total load, which counts both ways if it is undirected."""

    source: str
    target: str
    cost: Curve
    name: str = ""


@dataclass(frozen=True, init=False)
class Network:
    """Nodes and links. A path may start or end at one of the ``terminals``, but not cross it.

    An unnamed link is called after its ends: a-b or a->b, then a-b#2 for a parallel one.
    """

    nodes: tuple[str, ...]
    links: tuple[Link, ...]
    directed: bool
    terminals: tuple[str, ...]

    def __init__(
        self,
        nodes: Iterable[str],
        links: Sequence[Link],
        directed: bool,
        terminals: Iterable[str] = (),
    ) -> None:
        assign(self, nodes=distinct_names(nodes, "nodes"), directed=directed)
        assign(self, terminals=distinct_names(terminals, "terminals"))
        with located("terminals"):
            self.require_nodes(*self.terminals)
        taken = set(distinct_names([link.name for link in links if link.name], "links"))
        copies: dict[str, int] = {}
        named = []
        for index, link in enumerate(links):
            with located(f"links[{index}]"):
                self.require_nodes(link.source, link.target)
                curve(link.cost, "cost")
            if not link.name:
                ends = f"{link.source}{'->' if directed else '-'}{link.target}"
                copies[ends] = copy = copies.get(ends, 0) + 1
                link = link._replace(name=unused(f"{ends}#{copy}" if copy > 1 else ends, taken))
                taken.add(link.name)
            named.append(link)
        assign(self, links=tuple(named))

    def require_nodes(self, *names: str) -> None:
        for name in names:
            if name not in self.position:
                raise InputError(f"{quote(name)} is not a node")

    @cached_property
    def position(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.nodes)}

    @cached_property
    def ends(self) -> list[tuple[int, int]]:
        return [(self.position[link.source], self.position[link.target]) for link in self.links]

    def arcs(self, links: Iterable[int], backwards: bool = False) -> Arcs:
        """The ways out of each node along ``links``, each known by its place in that list."""
        found: list[list[tuple[int, int]]] = [[] for _ in self.nodes]
        for place, link in enumerate(links):
            tail, head = self.ends[link]
            if not (self.directed and backwards):
                found[tail].append((place, head))
            if backwards or not self.directed:
                found[head].append((place, tail))
        return found

    @cached_property
    def all_arcs(self) -> tuple[Arcs, Arcs]:
        """The ways out of each node, and into it."""
        every = range(len(self.links))
        return self.arcs(every), self.arcs(every, backwards=True)

    @cached_property
    def _closed(self) -> frozenset[int]:
        return frozenset(self.position[name] for name in self.terminals)

    def between(self, source: int, target: int) -> list[int]:
        """Every link of a path from source to target, and perhaps some that only walks can use."""
        out, back = self.all_arcs
        tails = _reached(out, source, self._closed | {target})
        heads = _reached(back, target, self._closed | {source})
        return [
            link
            for link, (u, v) in enumerate(self.ends)
            if u != v
            and ((u in tails and v in heads) or (not self.directed and v in tails and u in heads))
        ]


def _reached(arcs: Arcs, start: int, barred: Collection[int]) -> set[int]:
    seen, waiting = {start}, [start]
    while waiting:
        for _, node in arcs[waiting.pop()]:
            if node not in seen and node not in barred:
                seen.add(node)
                waiting.append(node)
    return seen
