"""Greedy matching, within a ratio of 2.

Problem    Edges arrive, alone or with their vertex. Each is taken at once or never.
LP         max Σ x_e, with Σ x_e ≤ 1 over the edges at each vertex.
Dual       min Σ y_v, with y_u + y_v ≥ 1 for each edge uv.
Algorithm  Take an edge if both ends are free, and set y = 1 at both.
Theorem    The ratio is 2, in any graph.
Proof      A taken edge adds 1 to the matching and 2 to the dual. Any other has a full end.
Source     Folklore; Karp, Vazirani and Vazirani, STOC 1990, note it for bipartite graphs. The
           code also allows one end of an edge a whole capacity b, where each edge adds 1/b to y.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

import certify
import instances


class GreedyMatching:
    name = "greedy-matching"
    problem = "online_lp"
    stepwise = True

    def start(self, setup: certify.LPSetup) -> None:
        self.graph = certify.OnlineGraph(setup, by_edges=True)
        self.load: dict[certify.Vertex, Fraction] = defaultdict(Fraction)
        self.y: dict[certify.Vertex, Fraction] = defaultdict(Fraction)

    def arrive(self, arrival: instances.LPArrival) -> dict[str, int]:
        taken = {}
        for edge in self.graph.reveal(arrival):
            if self.load[edge.offline] < 1 and self.load[edge.online] < 1:
                taken[edge.name] = 1
                for end in (edge.offline, edge.online):
                    self.load[end] += end.shares[edge.name]
                    self.y[end] += edge.value
        return taken

    def duals(self) -> certify.LPDuals:
        return self.graph.duals(self.y)

    def claimed_ratio(self) -> int:
        return 2

    def accepts(self, lp: instances.OnlineLP) -> bool:
        """It needs a matching: variables of one value, each in two rows Σ x ≤ 1."""
        edges = certify.OnlineGraph.read(lp, by_edges=True)
        if edges is None or len({edge.value for edge in edges}) > 1:
            return False
        ends = {end for edge in edges for end in (edge.offline, edge.online)}
        return all(edge.share.numerator == 1 for edge in edges) and all(
            len(set(end.shares.values())) == 1 for end in ends
        )

    def family(self, size: int) -> Iterator[instances.OnlineLP]:
        return certify.OnlineGraph.matchings(size, integer=True)
