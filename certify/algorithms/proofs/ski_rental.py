"""Fractional ski rental, within a ratio that falls to e/(e − 1).

Problem    Skis cost B to buy, or 1 a day to rent. Nobody knows how many days there will be.
LP         min B·x + Σ z_j, with x + z_j ≥ 1 for each day j. x may only rise.
Dual       max Σ y_j, with Σ y_j ≤ B and each y_j ≤ 1.
Algorithm  Each day while x < 1: z_j = 1 − x, then x grows by (x + 1/c)/B, and y_j = 1.
Theorem    With c = (1 + 1/B)^B − 1, the ratio is 1 + 1/c.
Proof      Such a day costs (1 − x) + (x + 1/c), and adds 1 to the dual. x + 1/c grows by the
           factor 1 + 1/B, so x is 1 after B days, and the dual is feasible.
Source     Buchbinder and Naor, "The Design of Competitive Online Algorithms via a Primal-Dual
           Approach", 2009, chapter 3. Our own addition: if B is not whole, the last step is
           the fraction f = B − ⌊B⌋ of a day's, and c = (1 + 1/B)^⌊B⌋·(1 + f/B) − 1.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product

import certify
import instances


class SkiRental:
    name = "ski-rental"
    problem = "online_lp"
    stepwise = True

    def start(self, setup: certify.LPSetup) -> None:
        self.days = certify.SetSystem(setup)
        self.x = self.paid = self.price = Fraction(0)
        self.c = Fraction(1)
        self.y: dict[str, Fraction] = {}

    def arrive(self, arrival: instances.LPArrival) -> dict[str, Fraction]:
        decisions = {}
        for day, (buy, rent) in self.days.reveal(arrival):
            if not self.y:
                self.price, self.c = buy.cost, self.constant(buy.cost / rent.cost)
            if self.x < 1:
                y = self.y[day] = min(rent.cost, self.price - self.paid)
                decisions[rent.name] = (1 - self.x) * y / rent.cost
                self.x += (self.x + 1 / self.c) * y / self.price
                self.paid += y
                decisions[buy.name] = self.x
        return decisions

    def constant(self, b: Fraction) -> Fraction:
        return (1 + 1 / b) ** int(b) * (1 + b % 1 / b) - 1

    def duals(self) -> certify.LPDuals:
        return self.days.duals(self.y)

    def claimed_ratio(self) -> Fraction:
        return 1 + 1 / self.c

    def invariants(self) -> dict[str, tuple[Fraction, Fraction | int]]:
        return {
            "x is at most 1": (self.x, 1),
            "x is 1 once the dual has paid the price": (
                Fraction(0 < self.price <= self.paid),
                self.x,
            ),
        }

    def accepts(self, lp: instances.OnlineLP) -> bool:
        """It needs rows buy + rent ≥ 1, with one rising buy, a rent for each row, all rents at
        one positive cost, and no integer marks (drop them by --relax, or use random-ski-rental)."""
        days = certify.SetSystem.read(lp)
        if days is None or any(len(day.sets) != 2 for day in days):
            return False
        buys, rents = ({day.sets[k].name: day.sets[k].cost for day in days} for k in (0, 1))
        return (
            len(buys) <= 1
            and len(rents) == len(days)
            and len(set(rents.values())) <= 1
            and all(own.cost > 0 and not own.integer for day in days for own in day.sets)
        )

    def family(self, size: int) -> Iterator[instances.OnlineLP]:
        """Up to 2·size days, at the rents 1, 2 and 3, and each whole price up to size rents."""
        for days, rent in product(range(1, 2 * size + 1), (1, 2, 3)):
            arrivals = [
                instances.LPArrival(
                    f"day{j}",
                    [instances.LPVariable(f"rent{j}", rent)],
                    [instances.LPRow(f"ski{j}", {"buy": 1, f"rent{j}": 1}, relation=">=", rhs=1)],
                )
                for j in range(1, days + 1)
            ]
            for price in range(1, size * rent + 1):
                yield instances.OnlineLP("min", [instances.LPVariable("buy", price)], [], arrivals)
