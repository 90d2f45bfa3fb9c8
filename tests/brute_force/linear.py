"""Online LPs as plain data: a textbook tableau simplex in fractions, the dual, and random ones."""

import itertools
import math
import random
from fractions import Fraction as F


def flat(data, arrivals=None):
    """The variables, and the rows with all their entries, after this many arrivals."""
    steps = [data, *data["arrivals"][:arrivals]]
    plain = {"cost": 0, "lower": 0, "upper": None, "integer": False, "column": {}}
    variables = {v["name"]: plain | v for step in steps for v in step.get("variables", ())}
    rows = {
        r["name"]: r | {"coefficients": dict(r.get("coefficients", {}))}
        for step in steps
        for r in step.get("rows", ())
    }
    for name, variable in variables.items():
        for row, a in variable["column"].items():
            rows[row]["coefficients"][name] = a
    return variables, rows


def _pivot(table, basis, i, j):
    table[i] = [value / table[i][j] for value in table[i]]
    for k, row in enumerate(table):
        if k != i and row[j]:
            table[k] = [value - row[j] * own for value, own in zip(row, table[i], strict=True)]
    basis[i] = j


def _minimise(table, basis, costs, allowed):
    while True:
        pairs = list(zip(basis, table, strict=True))
        good = (j for j in range(allowed) if costs[j] < sum(costs[b] * row[j] for b, row in pairs))
        if (j := next(good, None)) is None:
            return sum(costs[b] * row[-1] for b, row in pairs)
        ratios = [(row[-1] / row[j], b, i) for i, (b, row) in enumerate(pairs) if row[j] > 0]
        if not ratios:
            return None
        _pivot(table, basis, min(ratios)[2], j)


def solve(data, arrivals=None, fixed=None):
    """The relaxation's value, "infeasible" or "unbounded". Each x is a difference of two."""
    variables, rows = flat(data, arrivals)
    sign, names = 1 if data["sense"] == "min" else -1, list(variables)
    limits = [(r["coefficients"], r["relation"], r["rhs"]) for r in rows.values()]
    for name, v in variables.items():
        ends = (">=", v["lower"]), ("<=", v["upper"]), ("=", (fixed or {}).get(name))
        limits += [({name: 1}, relation, end) for relation, end in ends if end is not None]
    m, width, table = len(limits), 2 * len(names) + len(limits), []
    for i, (entries, relation, rhs) in enumerate(limits):
        row = [F(entries.get(name, 0)) * way for name in names for way in (1, -1)]
        row += [F({"<=": 1, "=": 0, ">=": -1}[relation] * (k == i)) for k in range(m)]
        way = -1 if rhs < 0 else 1
        table.append([way * a for a in row] + [F(k == i) for k in range(m)] + [way * F(rhs)])
    basis = list(range(width, width + m))
    if _minimise(table, basis, [0] * width + [1] * m, width):
        return "infeasible"
    for i in range(m):
        if basis[i] >= width and (j := next((j for j in range(width) if table[i][j]), -1)) >= 0:
            _pivot(table, basis, i, j)
    costs = [sign * F(variables[name]["cost"]) * way for name in names for way in (1, -1)]
    value = _minimise(table, basis, costs + [0] * 2 * m, width)
    return "unbounded" if value is None else sign * value + data.get("constant", 0)


def optimum(data):
    """By trying every value of the integer variables, which must be bounded."""
    whole = {name: v for name, v in flat(data)[0].items() if v["integer"]}
    ranges = [range(math.ceil(v["lower"]), math.floor(v["upper"]) + 1) for v in whole.values()]
    values = [
        solve(data, fixed=dict(zip(whole, own, strict=True))) for own in itertools.product(*ranges)
    ]
    best = min if data["sense"] == "min" else max
    return best((value for value in values if value != "infeasible"), default=None)


def dual_value(data, y, z):
    """The objective of these duals, or None if they break a constraint."""
    variables, rows = flat(data)
    least = data["sense"] == "min"
    s = {k: -1 if r["relation"] == ("<=" if least else ">=") else 1 for k, r in rows.items()}
    if any(v < 0 and rows[k]["relation"] != "=" for k, v in y.items()) or min([0, *z.values()]) < 0:
        return None
    value = data.get("constant", 0) + sum(s[k] * rows[k]["rhs"] * v for k, v in y.items())
    for name, v in variables.items():
        price = sum(s[k] * rows[k]["coefficients"].get(name, 0) * own for k, own in y.items())
        r = (v["cost"] - price if least else price - v["cost"]) + z.get(name, 0)
        if r < 0 or (r and v["lower"] is None):
            return None
        ends = (v["lower"] or 0) * r - (v["upper"] or 0) * z.get(name, 0)
        value += ends if least else -ends
    return value


def draw(seed, arrivals=1, integers=False, spread=0):
    """Every kind of bound, row and sense. Most are feasible, and about half are bounded.

    With a ``spread``, rows and continuous variables are scaled by up to that power of ten.
    """
    rng = random.Random(seed)

    def number():
        return F(rng.randint(-6, 6), rng.choice([1, 1, 2, 3]))

    def scale():
        return F(10) ** rng.randint(-spread, spread)

    steps, point, unit, rows = [], {}, {}, {}
    for step in range(arrivals + 1):
        variables = []
        for _ in range(rng.randint(0 if step else 1, 2)):
            name, whole = f"x{len(point)}", integers and rng.random() < 0.5
            unit[name] = u = 1 if whole else scale()
            point[name] = at = u * (rng.randint(-2, 2) if whole else number())
            lower = at - u * abs(number()) / 2 if whole or rng.random() < 0.8 else None
            upper = at + u * abs(number()) / 2 if whole or rng.random() < 0.6 else None
            column = {k: number() * size / u for k, size in rows.items() if rng.random() < 0.3}
            variables.append(
                {"name": name, "cost": number() / u, "lower": lower, "upper": upper}
                | {"integer": whole, "column": column, "rule": "free"}
            )
        new = []
        for _ in range(rng.randint(0, 2)):
            size, relation = scale(), rng.choice([">=", "<=", "="])
            entries = {k: number() * size / unit[k] for k in point if rng.random() < 0.7}
            room = {">=": -1, "<=": 1, "=": 0}[relation] * abs(number()) + (rng.random() < 0.05)
            rhs = sum(a * point[k] for k, a in entries.items()) + room * size
            new.append({"name": f"r{len(rows)}", "coefficients": entries})
            new[-1] |= {"relation": relation, "rhs": rhs}
            rows[new[-1]["name"]] = size
        steps.append({"variables": variables, "rows": new})
    sense = rng.choice(["min", "max"])
    return {"sense": sense, "constant": number(), **steps[0], "arrivals": steps[1:]}
