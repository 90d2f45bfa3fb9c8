"""Every dual constraint in a loop, and the bound along a run's prices."""

from fractions import Fraction

from tests.brute_force.costs import resource_cost
from tests.brute_force.problems import configurations, cover_row, rows_of, strategies_of, table_of


def allocation_excesses(data, alpha, beta, gamma):
    """By how much each constraint fails; zero or less where it holds."""
    found = [
        alpha[i] - sum(beta[i, e, load] for e, load in strategy.items())
        for i, strategies in strategies_of(data).items()
        for strategy in strategies
    ]
    for e, spec in data["resources"].items():
        for held in configurations(data, e):
            price = sum(beta[i, e, load] for i, load in held.items())
            found.append(gamma[e] + price - resource_cost(spec, held))
    return found


def covering_loads(data, alpha):
    rows, loads = rows_of(data), dict.fromkeys(data["resources"], Fraction(0))
    for (name, given), amount in alpha.items():
        for e, b in cover_row(rows[name], given).items():
            loads[e] += b * Fraction(amount)
    return loads


def covering_excesses(data, alpha, beta, gamma):
    found = [load - beta[e] for e, load in covering_loads(data, alpha).items()]
    return found + [gamma + sum(beta[e] for e in s) - f for s, f in table_of(data).items()]


def packing_prices(data, alpha):
    rows = rows_of(data)
    return {
        e: sum(row.get(e, 0) * Fraction(alpha[i]) for i, row in rows.items())
        for e in data["resources"]
    }


def packing_excesses(data, alpha, box, beta, gamma, width=1):
    found = [beta[e] - price - box[e] / width for e, price in packing_prices(data, alpha).items()]
    return found + [f - gamma - sum(beta[e] for e in s) for s, f in table_of(data).items()]


def _peak(slope, families):
    """max over t ≥ 0 of slope·t + Σ min (cost − t·price), trying every corner of each envelope."""
    corners = {Fraction(0)}
    for lines in families:
        cost, price = min(lines, key=lambda line: (line[0], -line[1]))
        while steeper := [((c - cost) / (p - price), -p, c) for c, p in lines if p > price]:
            t, negated, cost = min(steeper)
            price = -negated
            corners.add(t)
    return max(
        slope * t + sum(min(c - t * p for c, p in lines) for lines in families) for t in corners
    )


def allocation_bound(data, run):
    families = [
        [
            (resource_cost(spec, held), sum(run.beta[i, e, load] for i, load in held.items()))
            for held in configurations(data, e)
        ]
        for e, spec in data["resources"].items()
    ]
    return _peak(run.value, families)


def covering_bound(data, alpha):
    loads = covering_loads(data, alpha)
    lines = [(f, sum(loads[e] for e in s)) for s, f in table_of(data).items()]
    return _peak(sum(map(Fraction, alpha.values())), [lines])


def packing_bound(data, alpha):
    prices = packing_prices(data, alpha)
    lines = [(-f, -sum(prices[e] for e in s)) for s, f in table_of(data).items()]
    return -_peak(-sum(map(Fraction, alpha.values())), [lines])
