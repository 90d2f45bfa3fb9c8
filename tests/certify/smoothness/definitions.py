"""Definitions 1, 3 and 5 by plain brute force, sharing no code with the product.

Each function gives the set of triples (left-hand side, λ's factor, μ's factor).
"""

from fractions import Fraction
from itertools import combinations, permutations, product
from math import prod


def subsets(names):
    return [frozenset(c) for size in range(len(names) + 1) for c in combinations(names, size)]


def definition_1(f, loads):
    """``loads`` lists each request's possible loads, and f takes {request: load}."""
    found = set()
    for size in range(len(loads) + 1):
        # A request joins the chain just before a_1, …, a_n, or B alone, or never.
        ways = [[None, *product(range(size + 1), own)] for own in loads.values()]
        for joins in product(*ways):
            joined = {name: way for name, way in zip(loads, joins, strict=True) if way}
            chain = [
                {name: load for name, (time, load) in joined.items() if time <= i}
                for i in range(size + 1)
            ]
            for order in permutations(loads, size):
                for chosen in product(*(loads[name] for name in order)):
                    a = dict(zip(order, chosen, strict=True))
                    gain = sum(
                        f({name: a[name]} | b) - f(b) for name, b in zip(order, chain, strict=False)
                    )
                    found.add((gain, f(a), f(chain[-1])))
    return found


def extension(f, x):
    return sum(f(s) * prod(x[e] if e in s else 1 - x[e] for e in x) for s in subsets(list(x)))


def derivative(f, x, e):
    return extension(f, x | {e: 1}) - extension(f, x | {e: 0})


def local_definition(f, names, grid, *, any_point_above=False):
    """Every x^e on the grid, with x their coordinate-wise maximum, as printed."""
    points = list(product(grid, repeat=len(names)))
    value = {p: extension(f, dict(zip(names, p, strict=True))) for p in points}
    slope = {
        (e, p): derivative(f, dict(zip(names, p, strict=True)), e) for e in names for p in points
    }
    found = set()
    for chosen in subsets(names):
        for own in product(points, repeat=len(chosen)):
            gain = sum(slope[pair] for pair in zip(chosen, own, strict=True))
            top = tuple(max(column) for column in zip(points[0], *own, strict=True))
            above = (
                [p for p in points if min(map(Fraction.__sub__, p, top)) >= 0]
                if any_point_above
                else [top]
            )
            found.update((gain, f(chosen), value[p]) for p in above)
    return found


def holds(triples, sign, lam, mu):
    if sign > 0:
        return all(gain <= lam * own + mu * base for gain, own, base in triples)
    return all(gain >= lam * own - mu * base for gain, own, base in triples)
