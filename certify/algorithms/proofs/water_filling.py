"""Fractional bipartite matching by water-filling, within a ratio of e/(e − 1).

Problem    One side of a graph waits. Each vertex v of the other arrives with its edges.
LP         max Σ x_uv, with Σ x_uv ≤ 1 at each vertex. The level of u is its Σ x_uv.
Dual       min Σ y, with y_u + y_v ≥ 1 for each edge uv.
Algorithm  v pours its unit into its lowest neighbours, until it is empty or they are full.
           y_u = G(level of u), with G(t) = (e^t − 1)/(e − 1). y_v is e/(e − 1) times what v
           poured, less the rise in its neighbours' y.
Theorem    The ratio is e/(e − 1).
Proof      Each arrival raises the dual by exactly that times the primal. If v stops at the
           level t < 1, it poured 1 at levels below t, so y_v ≥ (e − e^t)/(e − 1) = 1 − G(t);
           and each neighbour has y_u ≥ G(t).
Source     Kalyanasundaram and Pruhs, "An optimal deterministic algorithm for online b-matching",
           2000. The dual is our reconstruction of the usual one, after Buchbinder, Jain and
           Naor, ESA 2007. The code allows u any capacity. x is exact, and y is in floats.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

import certify
import instances


class WaterFilling:
    name = "water-filling"
    problem = "online_lp"
    stepwise = True

    def start(self, setup: certify.LPSetup) -> None:
        self.graph = certify.OnlineGraph(setup)
        self.level: dict[certify.Vertex, Fraction] = defaultdict(Fraction)
        self.y: dict[certify.Vertex, float] = defaultdict(float)

    def arrive(self, arrival: instances.LPArrival) -> dict[str, Fraction]:
        edges = sorted(self.graph.reveal(arrival), key=lambda edge: self.level[edge.offline])
        top, water, width = Fraction(1), Fraction(1), Fraction(0)
        for edge in edges:
            if self.level[edge.offline] < top:
                water += self.level[edge.offline] / edge.share
                width += 1 / edge.share
                top = min(top, water / width)
        x = {}
        for edge in edges:
            if (level := self.level[edge.offline]) < top:
                x[edge.name], self.level[edge.offline] = (top - level) / edge.share, top
                rise = self.rise(level, top) * edge.value / edge.share
                self.y[edge.offline] += rise
                self.y[edge.online] += self.claimed_ratio() * edge.value * x[edge.name] - rise
        return x

    def rise(self, low: Fraction, high: Fraction) -> float:
        """G(high) − G(low)."""
        return math.exp(low) * math.expm1(high - low) / (math.e - 1)

    def duals(self) -> certify.LPDuals:
        return self.graph.duals(self.y)

    def claimed_ratio(self) -> float:
        return math.e / (math.e - 1)

    def accepts(self, lp: instances.OnlineLP) -> bool:
        """It needs a bipartite matching in which each arrival is one vertex with its edges, all
        of one value, and no integer marks (drop them by --relax, or use ranking)."""
        edges = certify.OnlineGraph.read(lp)
        return (
            edges is not None
            and len({edge.value for edge in edges}) <= 1
            and len({(e.offline, e.share) for e in edges}) == len({e.offline for e in edges})
            and not any(edge.integer for edge in edges)
        )

    def family(self, size: int) -> Iterator[instances.OnlineLP]:
        return certify.OnlineGraph.matchings(size)
