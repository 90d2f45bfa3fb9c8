"""AdWords, within a ratio that falls to e/(e − 1) as the bids grow small.

Problem    Buyer i has the budget B_i. Query j arrives with bids b_ij, and is sold at once.
LP         max Σ b_ij·y_ij, with Σ_i y_ij ≤ 1 for each query and Σ_j b_ij·y_ij ≤ B_i.
Dual       min Σ B_i·x_i + Σ z_j, with b_ij·x_i + z_j ≥ b_ij.
Algorithm  Sell j to the buyer of greatest z_j = b_ij·(1 − x_i), if that is positive, for the
           bid or what is left of the budget. x_i grows by (x_i + 1/(c − 1))·b_ij/B_i, and is
           raised to 1 if the budget is spent.
Theorem    Let R be the largest b_ij/B_i, k = ⌊1/R⌋ and C = (1 + R)^k·(2 − k·R). For any c > 1
           the ratio is ((1 + R)·c + max(0, c − C))/(c − 1). With c = C it is (1 + R)·c/(c − 1).
Proof      A sale adds b_ij·c/(c − 1) to the dual, and a buyer's winning bids exceed what is paid
           by at most R·B_i. They multiply (c − 1)·x_i + 1 by at least C before they pass B_i.
Source     Buchbinder, Jain and Naor, ESA 2007, who know R, take c = (1 + R)^(1/R), and prove
           1/((1 − 1/c)·(1 − R)). The form above, which is rational, is our reconstruction.
           Given rmax (by --set, or in the LP's data) it takes c = C at R = rmax; else c = 2.718.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from numbers import Real
from random import Random
from typing import Any

import certify
import instances


def growth(r: Fraction) -> Fraction:
    """C. It falls as R rises, so a tiny R may count as 1/1000, which keeps the fraction short."""
    r = max(r, Fraction(1, 1000))
    return (1 + r) ** (1 // r) * (1 + 1 % r)


def checked(rmax: Any, *place: str) -> Fraction:
    if isinstance(rmax, bool) or not isinstance(rmax, Real) or not 0 < float(rmax) < math.inf:
        raise instances.InputError("must be a number above 0, the largest bid/budget", *place)
    return Fraction(str(rmax))


class AdWords:
    name = "adwords"
    problem = "online_lp"

    def __init__(self, rmax: Fraction | float | None = None) -> None:
        self.rmax = None if rmax is None else checked(rmax, "rmax")

    def start(self, setup: certify.LPSetup) -> None:
        rmax = self.rmax or (setup.data.get("rmax") if isinstance(setup.data, dict) else None)
        self.c = Fraction("2.718") if rmax is None else growth(checked(rmax, "data", "rmax"))
        self.graph = certify.OnlineGraph(setup)
        self.x: dict[certify.Vertex, Fraction] = defaultdict(Fraction)
        self.spent: dict[certify.Vertex, Fraction] = defaultdict(Fraction)  # as a share of B_i
        self.y: dict[certify.Vertex, Fraction] = {}  # B_i·x_i, and z_j
        self.r = self.bids = self.revenue = self.shortfall = Fraction(0)

    def arrive(self, arrival: instances.LPArrival) -> dict[str, Fraction]:
        bids = self.graph.reveal(arrival)
        self.r = max([self.r, *(bid.share for bid in bids)])
        best = max(bids, key=self.discounted, default=None)
        if best is None or self.discounted(best) <= 0:
            return {}
        buyer, share = best.offline, best.share
        self.y[best.online] = self.discounted(best)
        sold = min(Fraction(1), (1 - self.spent[buyer]) / share)
        self.spent[buyer] += sold * share
        self.x[buyer] += (self.x[buyer] + 1 / (self.c - 1)) * share
        if self.spent[buyer] == 1:
            self.shortfall = max(self.shortfall, 1 - self.x[buyer])
            self.x[buyer] = max(self.x[buyer], Fraction(1))
        self.y[buyer] = self.x[buyer] * best.value / share
        self.bids, self.revenue = self.bids + best.value, self.revenue + best.value * sold
        return {best.name: sold}

    def discounted(self, bid: certify.Edge) -> Fraction:
        return bid.value * (1 - self.x[bid.offline])

    def allowed_shortfall(self) -> Fraction:
        return max(Fraction(0), self.c - growth(self.r)) / (self.c - 1)

    def duals(self) -> certify.LPDuals:
        return self.graph.duals(self.y)

    def claimed_ratio(self) -> Fraction:
        return (1 + self.r) * self.c / (self.c - 1) + self.allowed_shortfall()

    def invariants(self) -> dict[str, tuple[Fraction, Fraction]]:
        return {
            "the winning bids are nearly all paid": (self.bids, (1 + self.r) * self.revenue),
            "x is near 1 when a budget is spent": (self.shortfall, self.allowed_shortfall()),
        }

    def accepts(self, lp: instances.OnlineLP) -> bool:
        """It needs one query at each arrival, and budget rows whose coefficients are the bids.
        A buyer's variables may be integer only if its bids are equal and divide its budget
        (drop the marks by --relax)."""
        bids = certify.OnlineGraph.read(lp)
        if bids is None:
            return False
        budgets = {(bid.offline, bid.value / bid.share) for bid in bids}
        whole = {bid.offline: bid.share for bid in bids if bid.integer}
        return len(budgets) == len(dict(budgets)) and all(
            set(buyer.shares.values()) == {Fraction(1, share.denominator)}
            for buyer, share in whole.items()
        )

    def family(self, size: int) -> Iterator[instances.OnlineLP]:
        """Seeded bids of up to 3, from up to size buyers on up to 4·size queries."""
        for queries in range(1, 4 * size + 1):
            for seed in range(50 * queries):
                yield drawn(Random(f"{queries} {seed}"), min(size, queries), queries)


def drawn(draw: Random, buyers: int, queries: int) -> instances.OnlineLP:
    budgets = [draw.randint(2, queries + 2) for _ in range(draw.randint(1, buyers))]
    lp = instances.LPBuilder("max", draw.choice([None, {"rmax": Fraction(3, min(budgets))}]))
    rows = [lp.row(f"buyer{i}", lp.sum() <= budget) for i, budget in enumerate(budgets)]
    for j in range(queries):
        lp.arrive(f"query{j}")
        bids = {row: draw.randint(1, 3) for row in draw.sample(rows, draw.randint(1, len(rows)))}
        sold = [lp.variable(f"{row.name}_{j}", b, column={row: b}) for row, b in bids.items()]
        lp.row(f"query{j}", lp.sum(sold) <= 1)
    return lp.build()
