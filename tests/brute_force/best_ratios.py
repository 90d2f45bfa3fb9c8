"""The LPs of hardness and of greedy's worst case, written out plainly for HiGHS in floats."""

from itertools import product

import highspy

INF = highspy.kHighsInf


def minimum(costs, bounds, rows):
    """Dicts by variable, and rows (entries, least, most). None if there is no optimum."""
    highs, place = highspy.Highs(), {name: j for j, name in enumerate(bounds)}
    highs.setOptionValue("output_flag", False)
    for name, (least, most) in bounds.items():
        highs.addCol(float(costs.get(name, 0)), least, most, 0, [], [])
    for entries, least, most in rows:
        values = [float(a) for a in entries.values()]
        highs.addRow(least, most, len(entries), [place[name] for name in entries], values)
    highs.run()
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue() if optimal else None


def every_column(curves, loads, requests):
    """(f(Σa), f(Σo), the regret of each request), for every resource that there can be."""
    paths = list(product([0, *loads], repeat=requests))
    for f, a, o in product(curves, paths, paths):
        regrets = [f(sum(a[: i + 1])) - f(sum(a[:i]) + o[i]) for i in range(requests)]
        yield f(sum(a)), f(sum(o)), regrets


def greedy_worst_ratio(curves, loads, requests):
    columns = dict(enumerate(every_column(curves, loads, requests)))
    rows = [({j: own[1] for j, own in columns.items()}, -INF, 1)]
    rows += [({j: own[2][i] for j, own in columns.items()}, -INF, 0) for i in range(requests)]
    value = minimum(
        {j: -own[0] for j, own in columns.items()}, dict.fromkeys(columns, (0, INF)), rows
    )
    return value and -value


def compact_worst_ratio(f, requests):
    """For unit loads: the least r, with a potential for each (request, Σa, Σo)."""
    bounds = {"r": (0, INF), (0, 0, 0): (0, 0)} | dict.fromkeys(range(requests), (0, INF))
    rows = []
    for i in range(requests):
        for b, c, a, o in product(range(i + 1), range(i + 1), (0, 1), (0, 1)):
            bounds[after := (i + 1, b + a, c + o)] = -INF, INF
            rows.append(({after: 1, (i, b, c): -1, i: f(b + o) - f(b + a)}, -INF, 0))
    for b, c in product(range(requests + 1), repeat=2):
        rows.append(({(requests, b, c): 1, "r": f(c)}, f(b), INF))
    return minimum({"r": 1}, bounds, rows)


def _revealed(lp, count):
    steps = [lp, *lp["arrivals"][:count]]
    variables = {own["name"]: own for step in steps for own in step["variables"]}
    rows = []
    for row in (own for step in steps for own in step["rows"]):
        later = {
            k: v["column"][row["name"]] for k, v in variables.items() if row["name"] in v["column"]
        }
        least = -INF if row["relation"] == "<=" else row["rhs"]
        most = INF if row["relation"] == ">=" else row["rhs"]
        rows.append((row["coefficients"] | later, least, most))
    return variables, rows


def prefix_value(lp, count):
    """``lp`` has the keys of a file, with none left out, and finite bounds."""
    variables, rows = _revealed(lp, count)
    sign = 1 if lp["sense"] == "min" else -1
    costs = {k: sign * v["cost"] for k, v in variables.items()}
    value = minimum(costs, {k: (v["lower"], v["upper"]) for k, v in variables.items()}, rows)
    return None if value is None else sign * value + lp["constant"]


def best_online_ratio(family):
    """A number, "unbounded" or "infeasible". The instances all start alike."""
    sign = 1 if family[0]["sense"] == "min" else -1
    bounds, rows, ratios = {"r": (1, INF) if sign > 0 else (-INF, 1)}, [], []
    for lp in family:
        for count in range(1, len(lp["arrivals"]) + 1):
            now, before = repr(lp["arrivals"][:count]), repr(lp["arrivals"][: count - 1])
            variables, own = _revealed(lp, count)
            rows += [({(now, k): a for k, a in row.items()}, *sides) for row, *sides in own]
            for k, v in variables.items():
                bounds[now, k] = v["lower"], v["upper"]
                if (before, k) in bounds and v["rule"] != "free":
                    rows.append(
                        ({(now, k): 1, (before, k): -1}, 0, INF if v["rule"] == "rising" else 0)
                    )
                elif v["rule"] == "rising":
                    rows.append(({(now, k): 1}, min(max(0, v["lower"]), v["upper"]), INF))
            if (value := round(prefix_value(lp, count), 10)) >= 0:
                entries = {(now, k): sign * v["cost"] for k, v in variables.items()}
                ratios.append((entries | {"r": -sign * value}, -INF, -sign * lp["constant"]))
    if minimum({}, bounds, rows) is None:
        return "infeasible"
    value = minimum({"r": sign}, bounds, rows + ratios)
    return "unbounded" if value is None or sign * value < 1e-9 else (sign * value) ** sign
