"""Taking a networkx graph as it is given."""

from collections.abc import Hashable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from instances.basics.errors import InputError, quote
from instances.basics.frozen import distinct_names

if TYPE_CHECKING:
    import networkx

Graph: TypeAlias = "networkx.Graph[Any]"
"""Directed or not, with parallel edges or without."""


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
