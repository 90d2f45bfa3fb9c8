"""Fractional ski rental at a price of 4, in exact numbers. It meets its claim exactly."""

from fractions import Fraction

from certify import CoveringDuals

PRICE = 4
C = (1 + Fraction(1, PRICE)) ** PRICE - 1


class Ski:
    def start(self, setup):
        self.cost = {e: setup.objective.value(frozenset([e])) for e in setup.resources}
        self.bought, self.paid = Fraction(0), {}

    def arrive(self, row):
        (rent,) = (e for e in row.coefficients if e != "buy")
        rented = 1 - self.bought
        self.bought += self.bought / PRICE + 1 / (C * PRICE)
        self.paid[row.name] = 1
        return {"buy": self.bought, rent: rented}

    def duals(self, lam, mu):
        return CoveringDuals(self.paid, self.cost)

    def claimed_ratio(self, lam, mu):
        return 1 + 1 / C
