"""Fractional set cover, within a ratio of 2·log₂(2d + 2) if no element is in over d sets.

Problem    Sets have costs. Elements arrive, each with the sets that hold it, and must be covered.
LP         min Σ c_s·x_s, with Σ x_s ≥ 1 over the sets of each element. x may only rise.
Dual       max Σ y_e, with Σ y_e ≤ c_s over the elements of each set.
Algorithm  Let e be in k sets, of least cost δ. While e is short, y_e grows by δ, and each of its
           x_s by (x_s + 1/k)·δ/c_s, but not past 1. At the end, y is divided by L = log₂(2d + 2).
Theorem    The ratio is 2L. The algorithm need not know d.
Proof      A round costs at most 2δ. It multiplies d·x_s + 1 by at least 2^(δ/c_s), or ends at
           x_s = 1, and starts at x_s < 1. So a set's Σ y_e is at most c_s·L before the division.
Source     Buchbinder and Naor, "The Design of Competitive Online Algorithms via a Primal-Dual
           Approach", 2009, chapter 4. They have δ = 1, which needs costs of at least 1; the step
           δ and this constant are our reconstruction. L is rounded up to a thousandth.
"""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from random import Random

import certify
import instances


class SetCover:
    name = "set-cover"
    problem = "online_lp"

    def start(self, setup: certify.LPSetup) -> None:
        self.system = certify.SetSystem(setup)
        self.x: dict[str, Fraction] = defaultdict(Fraction)
        self.y: dict[str, Fraction] = defaultdict(Fraction)
        self.d = 1
        self.cost = self.raised = Fraction(0)

    def arrive(self, arrival: instances.LPArrival) -> dict[str, Fraction]:
        x, decisions = self.x, {}
        for element, sets in self.system.reveal(arrival):
            self.d, step = max(self.d, len(sets)), min(s.cost for s in sets)
            while sum(x[s.name] for s in sets) < 1:
                self.y[element] += step
                self.raised += step
                for s in sets:
                    pace = step / s.cost if s.cost else len(sets)  # a free set is taken whole
                    rise = min(1 - x[s.name], (x[s.name] + Fraction(1, len(sets))) * pace)
                    decisions[s.name] = x[s.name] = x[s.name] + rise
                    self.cost += s.cost * rise
        return decisions

    def logarithm(self) -> Fraction:
        return Fraction(((2 * self.d + 2) ** 1000 - 1).bit_length(), 1000)

    def duals(self) -> certify.LPDuals:
        scale = self.logarithm()
        return self.system.duals({element: y / scale for element, y in self.y.items()})

    def claimed_ratio(self) -> Fraction:
        return 2 * self.logarithm()

    def invariants(self) -> dict[str, tuple[Fraction, Fraction]]:
        return {"the cost is at most twice the undivided dual": (self.cost, 2 * self.raised)}

    def accepts(self, lp: instances.OnlineLP) -> bool:
        """It needs rows Σ x ≥ 1 over variables that may rise, with costs of at least 0 and no
        integer marks (drop them by --relax, or use rounded-set-cover)."""
        elements = certify.SetSystem.read(lp)
        return elements is not None and not any(s.integer for e in elements for s in e.sets)

    def family(self, size: int) -> Iterator[instances.OnlineLP]:
        """Seeded systems of up to 2·size sets, and as many elements."""
        for n in range(1, 2 * size + 1):
            for seed in range(20 * n * n):
                draw = Random(f"{n} {seed}")
                costs = [Fraction(c, 4) for c in draw.choices([1, 4, 4, 4, 8, 12, 40], k=n)]
                sets = [instances.LPVariable(f"set{i}", c) for i, c in enumerate(costs)]
                arrivals = []
                for j in range(draw.randint(1, n)):
                    holding = {s.name: 1 for s in draw.sample(sets, draw.randint(1, n))}
                    row = instances.LPRow(f"element{j}", holding, relation=">=", rhs=1)
                    arrivals.append(instances.LPArrival(row.name, rows=[row]))
                yield instances.OnlineLP("min", sets, [], arrivals)
