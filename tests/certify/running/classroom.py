"""Small online LPs, and plug-ins for them, as a user would write them."""

from fractions import Fraction as F

import certify
from instances import OnlineLP


def row(name, coefficients, relation, rhs):
    return {"name": name, "coefficients": coefficients, "relation": relation, "rhs": rhs}


def ski(price, days):
    arrivals = [
        {
            "variables": [{"name": f"rent{day}", "cost": 1}],
            "rows": [row(f"day{day}", {"buy": 1, f"rent{day}": 1}, ">=", 1)],
        }
        for day in range(1, days + 1)
    ]
    return OnlineLP("min", [{"name": "buy", "cost": price}], arrivals=arrivals)


class BreakEven:
    """Rent until that has cost the price, then buy. Each day rented has the multiplier 1."""

    def start(self, setup):
        self.price, self.paid, self.random = setup.variables[0].cost, {}, setup.random

    def arrive(self, day):
        if len(self.paid) < self.price:
            self.paid[day.rows[0].name] = 1
            return {day.variables[0].name: 1}
        return {"buy": 1}

    def duals(self):
        return certify.LPDuals(self.paid)

    def claimed_ratio(self):
        return 2


class Fractional(BreakEven):
    """Buchbinder and Naor's, whose cost rises by 1 + 1/c for each unit of the dual."""

    stepwise = True

    def start(self, setup):
        super().start(setup)
        self.x, self.c = F(0), (1 + 1 / self.price) ** int(self.price) - 1

    def arrive(self, day):
        if self.x >= 1:
            return {}
        rent, self.paid[day.rows[0].name] = 1 - self.x, 1
        self.x += self.x / self.price + 1 / (self.c * self.price)
        return {"buy": self.x, day.variables[0].name: rent}

    def claimed_ratio(self):
        return 1 + 1 / self.c


def scripted(*steps, rows=None, upper=None, claim=None, **members):
    """A plug-in that makes these decisions, and ends with these duals."""

    class Scripted:
        def start(self, setup):
            self.left = iter(steps)

        def arrive(self, arrival):
            return next(self.left)

        def claimed_ratio(self):
            return claim

    if rows is not None:
        Scripted.duals = lambda self: certify.LPDuals(rows, upper)
    return type("Scripted", (Scripted,), members)
