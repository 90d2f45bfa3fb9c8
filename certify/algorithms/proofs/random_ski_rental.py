"""Randomised ski rental, within a ratio that rises to e/(e − 1) in expectation.

Problem    Skis cost B to buy, or 1 a day to rent. Each day's decision is 0 or 1.
LP         min B·x + Σ z_j, with x + z_j ≥ 1 for each day j. x may only rise.
Dual       max Σ y_j, with Σ y_j ≤ B and each y_j ≤ 1.
Algorithm  Draw θ from [0, 1) once. On day j < B let p_j = (r − 1)·(q^j − 1), with q = B/(B − 1),
           and y_j = 1. On day ⌈B⌉ let p_j = 1, and y_j bring Σ y to B. Buy once p_j > θ.
Theorem    With n = ⌈B⌉ − 1, the ratio is r = B·qⁿ/(B·qⁿ − n). For a whole B that is
           1/(1 − (1 − 1/B)^B), and no algorithm does better.
Proof      Day j is expected to cost B·(p_j − p_(j−1)) + 1 − p_j, which is r·y_j.
Source     Karlin, Manasse, McGeoch and Owicki, "Competitive randomized algorithms for nonuniform
           problems", 1994. The dual, and the case of a B that is not whole, are our reconstruction.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import product

import certify
import instances


class RandomSkiRental:
    name = "random-ski-rental"
    problem = "online_lp"
    stepwise = True

    def start(self, setup: certify.LPSetup) -> None:
        self.days, self.theta = certify.SetSystem(setup), setup.random.uniform()
        self.p = self.paid = Fraction(0)
        self.ratio, self.bought = Fraction(1), False
        self.y: dict[str, Fraction] = {}

    def arrive(self, arrival: instances.LPArrival) -> dict[str, int]:
        decisions = {}
        for day, (buy, rent) in self.days.reveal(arrival):
            b = buy.cost / rent.cost
            if not self.y:
                self.ratio = self.constant(b)
            if self.p < 1:
                self.y[day] = min(rent.cost, buy.cost - self.paid)
                self.paid += self.y[day]
                last = self.paid == buy.cost
                self.p = Fraction(1) if last else (b * self.p + self.ratio - 1) / (b - 1)
            if not self.bought:
                self.bought = self.theta < self.p
                decisions[buy.name if self.bought else rent.name] = 1
        return decisions

    def constant(self, b: Fraction) -> Fraction:
        n = math.ceil(b) - 1
        return 1 / (1 - n / b * (1 - 1 / b) ** n)

    def duals(self) -> certify.LPDuals:
        return self.days.duals(self.y)

    def claimed_ratio(self) -> Fraction:
        return self.ratio

    def accepts(self, lp: instances.OnlineLP) -> bool:
        """It needs rows buy + rent ≥ 1, with one rising buy, a rent for each row, all rents at
        one positive cost."""
        days = certify.SetSystem.read(lp)
        if days is None or any(len(day.sets) != 2 for day in days):
            return False
        buys, rents = ({day.sets[k].name: day.sets[k].cost for day in days} for k in (0, 1))
        return (
            len(buys) <= 1
            and len(rents) == len(days)
            and len(set(rents.values())) <= 1
            and all(own.cost > 0 for day in days for own in day.sets)
        )

    def family(self, size: int) -> Iterator[instances.OnlineLP]:
        """Up to 2·size days, at the rents 1, 2 and 3, and each whole price up to size rents."""
        for days, rent in product(range(1, 2 * size + 1), (1, 2, 3)):
            arrivals = [
                instances.LPArrival(
                    f"day{j}",
                    [instances.LPVariable(f"rent{j}", rent, integer=True)],
                    [instances.LPRow(f"ski{j}", {"buy": 1, f"rent{j}": 1}, relation=">=", rhs=1)],
                )
                for j in range(1, days + 1)
            ]
            for price in range(1, size * rent + 1):
                buy = instances.LPVariable("buy", price, integer=True)
                yield instances.OnlineLP("min", [buy], [], arrivals)
