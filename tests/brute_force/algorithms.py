"""The paper's three algorithms and the guarded repair, each with its duals at λ = 1, μ = 0."""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import brentq

from tests.brute_force.costs import multilinear, partial, resource_cost
from tests.brute_force.problems import cover_row, rows_of, strategies_of, table_of


@dataclass
class Run:
    solution: object
    value: object
    alpha: dict
    beta: dict
    costs: dict = field(default_factory=dict)
    box: dict = field(default_factory=dict)
    log: float = 0.0
    guard_acted: bool = False


def greedy(data):
    held = {e: {} for e in data["resources"]}
    choices, alpha, beta = [], {}, {}
    for name, strategies in strategies_of(data).items():
        for strategy in strategies:
            for e, load in strategy.items():
                spec = data["resources"][e]
                after = resource_cost(spec, {**held[e], name: load})
                beta[name, e, load] = after - resource_cost(spec, held[e])
        totals = [sum(beta[name, e, load] for e, load in s.items()) for s in strategies]
        alpha[name] = min(totals)
        # Irrational costs are known to 90 digits, so their ties show only to fewer.
        choices.append(next(j for j, t in enumerate(totals) if t <= alpha[name] + t / 10**70))
        for e, load in strategies[choices[-1]].items():
            held[e][name] = load
    costs = {e: resource_cost(spec, held[e]) for e, spec in data["resources"].items()}
    return Run(choices, sum(costs.values()), alpha, beta, costs)


def covering(data, step=0.004):
    """Algorithm 1 by midpoint steps, each of which adds ``step`` to the sum of x."""
    names, table, rows = data["resources"], table_of(data), rows_of(data)
    inside = np.array([[e in s for e in names] for s in table], dtype=bool)
    gains = np.array([[float(table[s | {e}] - table[s - {e}]) for s in table] for e in names])
    d = max(map(len, rows.values()), default=1)
    log = math.log(1 + 2 * d * d)
    x, peak, alpha = np.zeros(len(names)), np.zeros(len(names)), {}

    def prices(point):
        return np.maximum(peak, gains @ np.where(inside, point, 1 - point).prod(axis=1))

    def direction(point, b):
        """dx and dτ for a unit of Σx."""
        rate = np.divide(b * point + 1 / d, prices(point), out=np.zeros(len(b)), where=b > 0)
        return rate / rate.sum(), 1 / rate.sum()

    def room(slope, b):
        limits = ((1 - x[e]) / slope[e] for e in np.flatnonzero(b))
        return min((1 - b @ x) / (b @ slope), *limits)

    for name, row in rows.items():
        while True:
            given = frozenset(e for e, own in zip(names, x, strict=True) if own == 1 and e in row)
            residual = cover_row(row, given)
            if residual is None:
                break
            b = np.array([float(residual.get(e, 0)) for e in names])
            if b @ x >= 1 - 1e-12:
                break
            while b @ x < 1 - 1e-12 and x[b > 0].max() < 1:
                peak = np.where(b > 0, prices(x), peak)
                free = np.flatnonzero((b > 0) & (peak == 0))
                if len(free):
                    x[free[0]] = min(1, x[free[0]] + (1 - b @ x) / b[free[0]])
                else:
                    slope, _ = direction(x, b)
                    # A price that starts near zero changes fast, so the step follows it.
                    length = min(step, room(slope, b))
                    while (prices(x + length * slope) > peak * (1 + 8 * step))[b > 0].any():
                        length /= 2
                    slope, time = direction(x + length / 2 * slope, b)
                    length = min(length, room(slope, b))
                    x += length * slope
                    alpha[name, given] = alpha.get((name, given), 0) + length * time / log
                x[x > 1 - 1e-11] = 1
                peak = np.where(b > 0, prices(x), peak)
    solution = dict(zip(names, x.tolist(), strict=True))
    beta = dict(zip(names, peak.tolist(), strict=True))
    return Run(solution, multilinear(table, solution), alpha, beta, log=log)


def packing(data, box=1, guarded=False, linear=False):
    """Algorithm 2, with the box rows x ≤ ``box`` as rows like any other."""
    names, table, own_rows = data["resources"], table_of(data), rows_of(data)
    rows = {i: {e: float(b) for e, b in row.items()} for i, row in own_rows.items() if row}
    rows |= {("box", e): {e: float(1 / box)} for e in names}
    d = max(map(len, rows.values()), default=1)
    spreads = [list(row.values()) for row in rows.values()]
    if guarded:
        d = max((sum(e in row for row in rows.values()) for e in names), default=1)
        if linear:
            worth = {e: table[frozenset([e])] for e in names}
            spreads = [[worth[e] / b for e, b in row.items() if worth[e]] for row in rows.values()]
    log = math.log(1 + d * max((max(s) / min(s) for s in spreads if s), default=1))
    x, alpha, beta, acted = dict.fromkeys(names, 0.0), dict.fromkeys(rows, 0.0), {}, False

    def raised(mine, g, amount):
        return {
            i: alpha[i] + (alpha[i] + g / (b * d)) * math.expm1(log * b * amount)
            for i, b in mine.items()
        }

    def shortfall(amount, mine, g):
        return 1 - sum(mine[i] * a for i, a in raised(mine, g, amount).items()) / g

    for e in names:
        g = beta[e] = float(partial(table, x, e))
        mine = {i: row[e] for i, row in rows.items() if e in row}
        if g <= 0 or shortfall(0, mine, g) <= 0:
            continue
        amount = brentq(shortfall, 0, 2 / max(mine.values()), (mine, g), xtol=1e-300, rtol=1e-15)
        if abs(amount - box) < 1e-13:  # at exactly 1, later gradients can be exactly 0
            amount = float(box)
        room = {i: (1 - sum(b * x[k] for k, b in rows[i].items())) / mine[i] for i in mine}
        stopped = guarded and min(room.values()) < amount * (1 - 1e-12)
        x[e] = max(0, min(room.values())) if stopped else amount
        alpha.update(raised(mine, g, x[e]))
        if stopped:
            full = max((i for i in mine if room[i] <= x[e] + 1e-12), key=mine.get)
            alpha[full] += g * shortfall(0, mine, g) / mine[full]
            acted = True
    return Run(
        x,
        multilinear(table, x),
        {i: alpha.get(i, 0) for i in own_rows},
        beta,
        box={e: alpha["box", e] for e in names},
        log=log,
        guard_acted=acted,
    )
