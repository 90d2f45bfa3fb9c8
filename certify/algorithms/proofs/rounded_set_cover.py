"""Set cover by 0 or 1, within an expected ratio of O(log d · log m) on m elements.

Problem    Sets have costs. Each arriving element is in at most d sets, and one must be bought.
LP         min Σ c_s·x_s, with Σ x_s ≥ 1 over the sets of each element. x may only rise.
Dual       max Σ y_e, with Σ y_e ≤ c_s over the elements of each set.
Algorithm  Keep the fractional p and the y of set-cover, whose ratio is 2L, with L = log₂(2d + 2).
           Each set draws θ from [0, 1) once. If the k-th element is not covered, buy its cheapest
           set with θ < H_k·p_s, where H_k = 1 + 1/2 + … + 1/k; or if there is none, its cheapest.
Theorem    The ratio is 2L·(H_m + H_(m+1) − 1) in expectation.
Proof      A set passes its θ with probability at most H_m·p_s. The k-th element has no such set
           with probability at most exp(−H_k) ≤ 1/(k + 1), and its cheapest costs at most c(p).
Source     Alon, Awerbuch, Azar, Buchbinder and Naor, "The online set cover problem", 2003, and
           Buchbinder and Naor's survey of 2009. This rounding and constant are our reconstruction.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from random import Random
from typing import Any

import certify
import instances


class RoundedSetCover:
    name = "rounded-set-cover"
    problem = "online_lp"
    integral = True

    def start(self, setup: certify.LPSetup) -> None:
        self.system = certify.SetSystem(setup)
        self.theta: dict[str, Any] = defaultdict(setup.random.uniform)
        self.p: dict[str, Fraction] = defaultdict(Fraction)
        self.y: dict[str, Fraction] = defaultdict(Fraction)
        self.bought: dict[str, int] = {}
        self.d, self.k, self.harmonic = 1, 0, Fraction(0)

    def arrive(self, arrival: instances.LPArrival) -> dict[str, int]:
        decisions = {}
        for element, sets in self.system.reveal(arrival):
            self.d, self.k = max(self.d, len(sets)), self.k + 1
            self.harmonic += Fraction(1, self.k)
            self.cover_fractionally(element, sets)
            if not any(s.name in self.bought for s in sets):
                names = [s.name for s in sorted(sets, key=lambda s: s.cost)]
                passed = (s for s in names if self.theta[s] < self.harmonic * self.p[s])
                chosen = next(passed, names[0])
                decisions[chosen] = self.bought[chosen] = 1
        return decisions

    def cover_fractionally(self, element: str, sets: list[instances.LPVariable]) -> None:
        p, step = self.p, min(s.cost for s in sets)
        while sum(p[s.name] for s in sets) < 1:
            self.y[element] += step
            for s in sets:
                pace = step / s.cost if s.cost else len(sets)  # a free set is taken whole
                p[s.name] += min(1 - p[s.name], (p[s.name] + Fraction(1, len(sets))) * pace)

    def logarithm(self) -> Fraction:
        """L, rounded up to a thousandth."""
        return Fraction(((2 * self.d + 2) ** 1000 - 1).bit_length(), 1000)

    def duals(self) -> certify.LPDuals:
        scale = self.logarithm()
        return self.system.duals({element: y / scale for element, y in self.y.items()})

    def claimed_ratio(self) -> Fraction:
        rounding = 2 * self.harmonic + Fraction(1, self.k + 1) - 1
        return 2 * self.logarithm() * max(rounding, Fraction(1))

    def accepts(self, lp: instances.OnlineLP) -> bool:
        """It needs rows Σ x ≥ 1 over variables that may rise, with costs of at least 0."""
        return certify.SetSystem.read(lp) is not None

    def family(self, size: int) -> Iterator[instances.OnlineLP]:
        """Seeded systems of up to size + 1 sets, and as many elements."""
        for n in range(1, size + 2):
            for seed in range(10 * n * n):
                draw = Random(f"{n} {seed}")
                costs = draw.choices([1, 2, 2, 2, 3, 4, 10], k=n)
                sets = [
                    instances.LPVariable(f"set{i}", c, integer=True) for i, c in enumerate(costs)
                ]
                arrivals = []
                for j in range(draw.randint(1, n)):
                    holding = {s.name: 1 for s in draw.sample(sets, draw.randint(1, n))}
                    row = instances.LPRow(f"element{j}", holding, relation=">=", rhs=1)
                    arrivals.append(instances.LPArrival(row.name, rows=[row]))
                yield instances.OnlineLP("min", sets, [], arrivals)
