"""The best set for a cost made of fixed charges, such as coverage, by one minimum cut.

An element is joined to the source by its gain, and to each charge that it opens by an edge that
cannot be cut. A charge is joined to the sink by its size. The source side of a minimum cut is then
a set of least slack. All capacities are integers.
"""

from collections.abc import Sequence
from fractions import Fraction

from instances.basics.numbers import ZERO
from instances.basics.vectors import RationalVector
from instances.costs.oracles.answer import Best, Offers
from instances.costs.weighted import Weighted


def best_by_minimum_cut(terms: Sequence[Weighted], offers: Offers, denominator: int) -> Best:
    import networkx as nx

    node = {name: index for index, name in enumerate(offers)}
    sizes = [Fraction(gain, denominator) for gain, _ in offers.values()]
    graph: nx.DiGraph[int] = nx.DiGraph()
    source, sink = -1, -2
    graph.add_nodes_from((source, sink))
    for term in terms:
        charge, rate = term.curve.affine or (ZERO, ZERO)
        for name in term.units:
            if name in node:
                sizes[node[name]] -= rate * term.weights[name]
                graph.add_edge(node[name], len(sizes))
        sizes.append(charge)
    capacities = RationalVector.of(sizes)
    offered = 0
    for index, size in enumerate(capacities.numerators.tolist()):
        if index >= len(node):
            graph.add_edge(index, sink, capacity=size)
        elif size > 0:
            graph.add_edge(source, index, capacity=size)
            offered += size
        else:
            graph.add_edge(index, sink, capacity=-size)
    cut, (inside, _) = nx.minimum_cut(graph, source, sink)
    items = [item for name, (_, item) in offers.items() if node[name] in inside]
    return Best.proved(items, Fraction(int(cut) - offered, capacities.denominator), "minimum cut")
