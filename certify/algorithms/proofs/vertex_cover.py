"""Weighted vertex cover, within 2: edges pay for their ends.

Problem    Each vertex v has a price w_v ≥ 0. Edges arrive, and each needs a bought end at once.
LP         min Σ w_v·x_v, with x_u + x_v ≥ 1 for each edge uv. x may only rise.
Dual       max Σ y_e, with Σ y_e ≤ w_v over the edges at each vertex v.
Algorithm  If neither end of e is bought, raise y_e until an end's constraint is tight, and buy it.
Theorem    The ratio is 2.
Proof      A bought vertex costs exactly what its edges have paid, and an edge pays at two ends.
           This is not stepwise: an edge may pay only the last of a high price.
Source     Bar-Yehuda and Even, "A linear-time approximation algorithm for the weighted vertex cover
           problem", 1981. It takes the edges in any order, so it works online.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from operator import itemgetter
from random import Random

import certify
from instances import LPArrival, LPRow, LPVariable, OnlineLP


def vertex_cover(prices: dict[str, int], edges: list[tuple[str, str]]) -> OnlineLP:
    vertices = [LPVariable(v, price, integer=True) for v, price in prices.items()]
    arrivals = [
        LPArrival(f"edge{t}", [], [LPRow(f"edge{t}", {u: 1, v: 1}, relation=">=", rhs=1)])
        for t, (u, v) in enumerate(edges, 1)
    ]
    return OnlineLP("min", vertices, [], arrivals)


class VertexCover:
    name = "vertex-cover"
    problem = "online_lp"
    integral = True

    def start(self, setup: certify.LPSetup) -> None:
        self.edges = certify.SetSystem(setup)
        self.paid: defaultdict[str, Fraction] = defaultdict(Fraction)
        self.bought: set[str] = set()
        self.y: dict[str, Fraction] = {}

    def arrive(self, arrival: LPArrival) -> dict[str, int]:
        x = {}
        for edge, ends in self.edges.reveal(arrival):
            if self.bought.isdisjoint(v.name for v in ends):
                self.y[edge], tight = min(
                    ((v.cost - self.paid[v.name], v.name) for v in ends), key=itemgetter(0)
                )
                for v in ends:
                    self.paid[v.name] += self.y[edge]
                self.bought.add(tight)
                x[tight] = 1
        return x

    def duals(self) -> certify.LPDuals:
        return self.edges.duals(self.y)

    def claimed_ratio(self) -> int:
        return 2

    def accepts(self, lp: OnlineLP) -> bool:
        """It needs rows x_u + x_v ≥ 1 over at most two rising variables, and no negative cost."""
        edges = certify.SetSystem.read(lp)
        return edges is not None and all(len(edge.sets) <= 2 for edge in edges)

    def family(self, size: int) -> Iterator[OnlineLP]:
        """Seeded random graphs with up to ``size`` edges, and equal, close or far-apart prices."""
        for edges in range(1, size + 1):
            draw = Random(edges)
            for _ in range(25 * edges**2):
                vertices = [f"v{k}" for k in range(1, draw.randint(2, edges + 1) + 1)]
                choices = draw.choice([[1], [0, 1, 2, 3], [2, 3, 5, 7], [1, 10, 100]])
                pairs = (draw.sample(vertices, 2) for _ in range(edges))
                prices = {v: draw.choice(choices) for v in vertices}
                yield vertex_cover(prices, [(u, v) for u, v in pairs])
