"""The baseline: certify a covering run with f = load² as one would by hand, with PuLP and Fraction.

    python tests/benchmarks/plain_pulp.py instance.json

It shares no code with the product, and handles only rows of unit coefficients.
"""

import json
import math
import sys
from fractions import Fraction

import pulp


def online(weights, rows, steps=200):
    """Algorithm 1 by small steps: x, λβ and L."""
    d = max(map(len, rows))
    x, peak = [0.0] * len(weights), [0.0] * len(weights)
    for row in rows:
        stride = (1 - sum(x[e] for e in row)) / steps
        for _ in range(steps if stride > 0 else 0):
            mean = sum(w * p for w, p in zip(weights, x, strict=True))
            for e in row:
                peak[e] = max(peak[e], weights[e] * (weights[e] + 2 * (mean - weights[e] * x[e])))
            speeds = [(x[e] + 1 / d) / peak[e] for e in row]
            for e, speed in zip(row, speeds, strict=True):
                x[e] += stride * speed / sum(speeds)
    return x, peak, math.log(1 + 2 * d * d)


def certify_by_hand(data):
    """(violated dual constraints, the LP's value, the optimum)"""
    names = data["resources"]
    weights = [data["objective"]["weights"][name] for name in names]
    rows = [[names.index(name) for name in row["coefficients"]] for row in data["rows"]]
    x, peak, log_factor = online(weights, rows)
    mu = Fraction(1 / (8 * log_factor))
    lam = (1 + mu) / mu
    mean = sum(w * p for w, p in zip(weights, x, strict=True))
    value = mean**2 + sum(w * w * p * (1 - p) for w, p in zip(weights, x, strict=True))
    beta, gamma = [Fraction(p) / lam for p in peak], -mu / lam * Fraction(value)
    subsets = [[e for e in range(len(names)) if s >> e & 1] for s in range(2 ** len(names))]
    costs = [sum(weights[e] for e in subset) ** 2 for subset in subsets]
    pairs = list(zip(subsets, costs, strict=True))
    violated = sum(gamma + sum(beta[e] for e in subset) > cost for subset, cost in pairs)

    problem = pulp.LpProblem("configuration", pulp.LpMinimize)
    xs = [problem.add_variable(f"x{e}", 0) for e in range(len(names))]
    z = [problem.add_variable(f"z{s}", 0) for s in range(len(subsets))]
    problem += pulp.lpSum(cost * z[s] for s, cost in enumerate(costs))
    for row in rows:
        problem += pulp.lpSum(xs[e] for e in row) >= 1
    for e in range(len(names)):
        problem += pulp.lpSum(z[s] for s in range(len(z)) if s >> e & 1) == xs[e]
    problem += pulp.lpSum(z) == 1
    problem.solve(pulp.HiGHS(msg=False))
    masks = [sum(1 << e for e in row) for row in rows]
    optimum = min(cost for s, cost in enumerate(costs) if all(s & mask for mask in masks))
    return violated, pulp.value(problem.objective), optimum


if __name__ == "__main__":
    with open(sys.argv[1]) as file:
        print(json.dumps(certify_by_hand(json.load(file))))
