"""RANKING for bipartite matching, within a ratio of e/(e − 1) in expectation.

Problem    One side of a graph waits. Each vertex v of the other arrives with its edges.
LP         max Σ x_uv, with Σ x_uv ≤ 1 at each vertex.
Dual       min Σ y, with y_u + y_v ≥ 1 for each edge uv.
Algorithm  Each u draws Y_u from [0, 1], and v takes its free neighbour of least Y. With
           g(Y) = e^(Y − 1) and F = 1 − 1/e, they get y_u = g(Y_u)/F and y_v = (1 − g(Y_u))/F.
Theorem    The ratio is 1/F. The dual is feasible in expectation, though not on each draw.
Proof      Let v take a neighbour with Y = t when u is absent (t = 1 if none). With u present,
           y_v ≥ (1 − g(t))/F, and u is matched if Y_u < t. And ∫₀ᵗ g + 1 − g(t) ≥ F.
Source     Karp, Vazirani and Vazirani, STOC 1990; the dual is that of Devanur, Jain and
           Kleinberg, SODA 2013. Two changes of our own make the check exact. Only the order of
           the Y is drawn, and y is its expectation given that order. And e^Y is its series up
           to Y^20, which keeps the last inequality, and moves the ratio by less than 1e-19.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import factorial, perm

import certify
import instances

TERMS = range(21)
E = Fraction(sum(Fraction(1, factorial(k)) for k in TERMS))


@cache
def expected_g(rank: int, n: int) -> Fraction:
    """Of the rank-th least Y among n, whose k-th moment is Π (rank + j)/(n + 1 + j) over j < k."""
    return sum(Fraction(perm(rank + k - 1, k), perm(n + k, k) * factorial(k)) for k in TERMS) / E


class Ranking:
    name = "ranking"
    problem = "online_lp"
    factor = E / (E - 1)

    def start(self, setup: certify.LPSetup) -> None:
        self.graph, self.random = certify.OnlineGraph(setup), setup.random
        self.order: list[certify.Vertex] = []
        self.matched: dict[certify.Vertex, certify.Edge] = {}

    def arrive(self, arrival: instances.LPArrival) -> dict[str, int]:
        edges = {edge.offline: edge for edge in self.graph.reveal(arrival)}
        self.order = self.order or self.random.shuffled(edges)
        known = set(self.order)
        for u in edges:  # a vertex that is first seen later gets a uniform place among the others
            if u not in known:
                self.order.insert(self.random.choice(range(len(self.order) + 1)), u)
        for u in self.order:
            if u in edges and u not in self.matched:
                self.matched[u] = edges[u]
                return {edges[u].name: 1}
        return {}

    def duals(self) -> certify.LPDuals:
        y = {}
        for rank, u in enumerate(self.order, 1):
            if edge := self.matched.get(u):
                whole = edge.value * self.factor
                y[u] = whole * expected_g(rank, len(self.order))
                y[edge.online] = whole - y[u]
        return self.graph.duals(y)

    def claimed_ratio(self) -> Fraction:
        return E / (E - 1)

    def accepts(self, lp: instances.OnlineLP) -> bool:
        """It needs a bipartite matching in which each arrival is one vertex with its edges, all
        of one value, and each capacity is 1."""
        edges = certify.OnlineGraph.read(lp)
        return (
            edges is not None
            and len({edge.value for edge in edges}) <= 1
            and all(edge.share == 1 for edge in edges)
        )

    def family(self, size: int) -> Iterator[instances.OnlineLP]:
        return certify.OnlineGraph.matchings(size, integer=True)
