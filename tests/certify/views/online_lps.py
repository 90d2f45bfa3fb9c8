"""Small online LPs, and algorithms for them."""

import random
from fractions import Fraction

import certify
from instances import OnlineLP

NAMES = ["end", "inflow", "1-2", "a b", "RHS", "free", "é<b>", "objective", "e1", "st", "x", "One"]


def row(name, coefficients, relation, rhs):
    return {"name": name, "coefficients": coefficients, "relation": relation, "rhs": rhs}


def ski(price=3, days=5):
    arrivals = [
        {
            "name": f"day{d}",
            "variables": [{"name": f"rent{d}", "cost": 1}],
            "rows": [row(f"ski{d}", {"buy": 1, f"rent{d}": 1}, ">=", 1)],
        }
        for d in range(1, days + 1)
    ]
    return OnlineLP("min", [{"name": "buy", "cost": price}], [], arrivals)


class BreakEven:
    """Rents for as many days as the price, then buys. It pays twice the price."""

    multiplier = 1

    def start(self, setup):
        self.price, self.y = setup.variables[0].cost, {}

    def arrive(self, day):
        if len(self.y) == self.price:
            return {"buy": 1}
        self.y[day.rows[0].name] = self.multiplier
        return {day.variables[0].name: 1}

    def duals(self):
        return certify.LPDuals(self.y)

    def claimed_ratio(self):
        return 2


def variant(base=BreakEven, **members):
    return type("Variant", (base,), members)


def triangle(n):
    arrivals = [
        {
            "variables": [
                {"name": f"v{v}u{u}", "cost": 1, "column": {f"u{u}": 1}} for u in range(v, n)
            ],
            "rows": [row(f"v{v}", {f"v{v}u{u}": 1 for u in range(v, n)}, "<=", 1)],
        }
        for v in range(n)
    ]
    return OnlineLP("max", [], [row(f"u{u}", {}, "<=", 1) for u in range(n)], arrivals)


class RandomOrder:
    """RANKING's decisions, with the dual that proves only the factor 2."""

    def start(self, setup):
        self.order, self.y = setup.random.shuffled(own.name for own in setup.rows), {}

    def arrive(self, vertex):
        for u in self.order:
            for edge in vertex.variables:
                if u in edge.column and u not in self.y:
                    self.y |= {u: 1, vertex.rows[0].name: 1}
                    return {edge.name: 1}
        return {}

    def duals(self):
        return certify.LPDuals(self.y)

    def claimed_ratio(self):
        return 2


def with_known_value(seed):
    """An LP with every kind of bound and row, built around an optimal pair, and its value."""
    rng = random.Random(seed)
    sign, constant = rng.choice([1, -1]), rng.choice([0, -7, Fraction(5, 2)])
    x = {name: Fraction(rng.choice([0, 0, -3, 1, 5]), 2) for name in rng.sample(NAMES, 5)}
    costs, rows, variables = dict.fromkeys(x, 0), [], []
    for name in rng.sample(NAMES, 4):
        entries = {key: rng.randint(-3, 3) for key in x}
        side, y = rng.choice([1, 0, -1]), rng.randint(0, 2)
        load = sum(a * x[key] for key, a in entries.items())
        rows.append(row(name, entries, ["=", ">=", "<="][side], load - side * (y == 0)))
        for key, a in entries.items():
            costs[key] += a * (side * y if side else y - 1)
    for name, value in x.items():
        lower = rng.choice([None, value, value - 1])
        upper = rng.choice([None, value, value + 2])
        cost = costs[name] + 2 * (lower == value) - (upper == value)
        bounds = {"lower": lower, "upper": upper}
        variables.append({"name": name, "cost": sign * cost, "rule": "free"} | bounds)
    value = constant + sum(own["cost"] * x[own["name"]] for own in variables)
    return OnlineLP("min" if sign > 0 else "max", variables, rows, constant=constant), value
