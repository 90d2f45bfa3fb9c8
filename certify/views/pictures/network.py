"""A routing instance's network, laid out for drawing."""

import math
import random
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, ClassVar

import numpy as np

from instances.applications.network import Network
from instances.applications.routing import Routing
from instances.problems.allocation import Allocation

_MOST_NODES = 120
_MOST_LINKS = 400
_RESTARTS = 8
_GAP = 8
"""Pixels between links that join the same two nodes."""

Place = tuple[float, float]


@dataclass(frozen=True)
class Edge:
    start: Place
    end: Place
    shift: Place
    """In pixels, where places are percentages."""
    link: str


@dataclass(frozen=True)
class NetworkPicture:
    kind: ClassVar[str] = "network"
    nodes: Sequence[tuple[str, Place]]
    edges: Sequence[Edge]
    directed: bool
    labelled: bool
    """Whether there is room to write each link's load on it."""

    @property
    def tall(self) -> bool:
        return len(self.nodes) > 12


def network_picture(instance: Allocation) -> NetworkPicture | None:
    """None unless this is routing, on a network small enough to draw."""
    if not isinstance(instance.application, Routing):
        return None
    network = instance.application.network
    if not network.links or len(network.nodes) > _MOST_NODES or len(network.links) > _MOST_LINKS:
        return None
    places = _places(network)
    copies, drawn = Counter(map(frozenset, network.ends)), Counter[frozenset[int]]()
    edges = []
    for link, (u, v) in zip(network.links, network.ends, strict=True):
        pair, (x_0, y_0), (x_1, y_1) = frozenset((u, v)), places[min(u, v)], places[max(u, v)]
        aside = (drawn[pair] - (copies[pair] - 1) / 2) * min(_GAP, 4 * _GAP / copies[pair])
        aside /= math.hypot(x_1 - x_0, y_1 - y_0) or 1
        drawn[pair] += 1
        shift = round((y_0 - y_1) * aside, 1), round((x_1 - x_0) * aside, 1)
        if u != v:  # a loop is on no path
            edges.append(Edge(places[u], places[v], shift, link.name))
    labelled = len(edges) <= 24 and max(copies.values()) == 1
    nodes = list(zip(network.nodes, places, strict=True))
    return NetworkPicture(nodes, edges, network.directed, labelled)


def _places(network: Network) -> list[Place]:
    """Kamada and Kawai's layout with the fewest crossings of a few, stretched to fit."""
    import networkx as nx

    graph: nx.Graph[int] = nx.empty_graph(len(network.nodes))
    graph.add_edges_from(network.ends)
    hops = dict(nx.shortest_path_length(graph))
    apart = 1 + max(max(own.values()) for own in hops.values())
    distances = {u: {v: hops[u].get(v, apart) for v in graph} for u in graph}
    draw, links = random.Random(0), list(graph.edges)
    starts = [nx.circular_layout(graph)]
    for _ in range(_RESTARTS if len(links) <= 60 else 0):
        starts.append({node: np.array([draw.random(), draw.random()]) for node in graph})
    layouts = (nx.kamada_kawai_layout(graph, dist=distances, pos=start) for start in starts)
    layout = min(layouts, key=lambda own: _crossings(links, own))
    axes = []
    for values in zip(*(layout[node].tolist() for node in graph), strict=True):
        low, span = min(values), max(values) - min(values)
        axes.append([round(8 + 84 * (v - low) / span, 1) if span > 0.05 else 50 for v in values])
    return list(zip(*axes, strict=True))


def _crossings(links: Sequence[tuple[int, int]], layout: Mapping[int, Any]) -> int:
    at = {node: complex(*place) for node, place in layout.items()}

    def separates(a: int, b: int, c: int, d: int) -> bool:
        along = (at[b] - at[a]).conjugate()
        return ((at[c] - at[a]) * along).imag * ((at[d] - at[a]) * along).imag < 0

    apart = ((p, q) for p, q in combinations(links, 2) if not set(p) & set(q))
    return sum(separates(*p, *q) and separates(*q, *p) for p, q in apart)
