"""The configuration LP, by scipy, and the optimum, by trying everything."""

from itertools import product

from scipy.optimize import linprog

from tests.brute_force.costs import resource_cost
from tests.brute_force.problems import configurations, cover_rows, rows_of, strategies_of, table_of


def allocation_cost(data, choices):
    picked = {i: s[j] for (i, s), j in zip(strategies_of(data).items(), choices, strict=True)}
    return sum(
        resource_cost(spec, {i: s[e] for i, s in picked.items() if e in s})
        for e, spec in data["resources"].items()
    )


def is_feasible(data, chosen):
    loads = [sum(a for e, a in row.items() if e in chosen) for row in rows_of(data).values()]
    return all(load >= 1 if data["problem"] == "covering" else load <= 1 for load in loads)


def optimum(data):
    if data["problem"] == "allocation":
        counts = (range(len(request["strategies"])) for request in data["requests"])
        return min(allocation_cost(data, choices) for choices in product(*counts))
    best = min if data["problem"] == "covering" else max
    return best(f for s, f in table_of(data).items() if is_feasible(data, s))


def _minimum(costs, equal, at_most=()):
    """Rows are ({column: coefficient}, right-hand side)."""
    if not any(costs.values()):
        return 0.0
    unit = min(abs(c) for c in costs.values() if c)

    def dense(rows):
        matrix = [[float(row.get(column, 0)) for column in costs] for row, _ in rows]
        return (matrix, [side for _, side in rows]) if rows else (None, None)

    solved = linprog([float(c / unit) for c in costs.values()], *dense(at_most), *dense(equal))
    assert solved.status == 0, solved.message
    return solved.fun * float(unit)


def _allocation_lp(data):
    costs, equal, links = {}, [], {}
    for i, strategies in strategies_of(data).items():
        columns = [("x", i, j) for j in range(len(strategies))]
        costs |= dict.fromkeys(columns, 0)
        equal.append((dict.fromkeys(columns, 1), 1))
        for column, strategy in zip(columns, strategies, strict=True):
            for e, load in strategy.items():
                links.setdefault((i, e, load), {})[column] = -1
    for e, spec in data["resources"].items():
        columns = {("z", e, k): held for k, held in enumerate(configurations(data, e))}
        equal.append((dict.fromkeys(columns, 1), 1))
        for column, held in columns.items():
            costs[column] = resource_cost(spec, held)
            for i, load in held.items():
                links[i, e, load][column] = 1
    return _minimum(costs, equal + [(row, 0) for row in links.values()])


def lp_value(data):
    if data["problem"] == "allocation":
        return _allocation_lp(data)
    table = table_of(data)
    sign, rows = (
        (1, cover_rows(data)) if data["problem"] == "covering" else (-1, rows_of(data).values())
    )
    # With x_e written out as the sum of z_S over the sets that hold e.
    at_most = [({s: -sign * sum(b.get(e, 0) for e in s) for s in table}, -sign) for b in rows]
    costs = {s: sign * f for s, f in table.items()}
    return sign * _minimum(costs, [(dict.fromkeys(table, 1), 1)], at_most)
