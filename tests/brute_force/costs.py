"""Costs by their definitions, and the multilinear extension as a sum over all sets."""

from decimal import Context, Decimal
from fractions import Fraction
from functools import cache
from itertools import combinations
from math import prod

_DIGITS = Context(prec=90)


def number(value):
    return Fraction(str(value))


def subsets(items):
    items = list(items)
    return [frozenset(s) for size in range(len(items) + 1) for s in combinations(items, size)]


@cache
def power(base, exponent):
    """Exact for a whole exponent, and otherwise good to about 90 digits."""
    if exponent.denominator == 1 or base == 0:
        return base**exponent.numerator
    y, k = (_DIGITS.divide(Decimal(v.numerator), Decimal(v.denominator)) for v in (base, exponent))
    return Fraction(_DIGITS.power(y, k))


def curve(spec, load):
    y, kind, c = Fraction(load), spec["type"], number(spec.get("coefficient", 1))
    if y == 0:
        return y
    if kind == "linear":
        return c * y
    if kind == "power":
        return c * power(y, number(spec["exponent"]))
    if kind == "polynomial":
        return sum(number(a) * y**k for k, a in enumerate(spec["coefficients"], 1))
    if kind == "powers":
        scaled = y / number(spec.get("scale", 1))
        return sum(number(a) * power(scaled, number(k)) for a, k in spec["terms"])
    if kind == "plateau":
        m1, m2 = number(spec["m1"]), number(spec["m2"])
        return c * power(m1 if m1 <= y < m2 else y, number(spec["exponent"]))
    if kind == "fixed_charge":
        return number(spec["charge"]) + (curve(spec["then"], y) if "then" in spec else 0)
    assert kind == "piecewise"
    points = [(0, 0), *((number(a), number(b)) for a, b in spec["points"] if number(a))]
    right = next((i for i, (a, _) in enumerate(points) if a >= y), len(points) - 1)
    (x0, y0), (x1, y1) = points[right - 1], points[right]
    return y0 + (y1 - y0) * (y - x0) / (x1 - x0)


def value(spec, chosen):
    """A set function at a set of names."""
    kind = spec["type"]
    if kind == "sum":
        return sum((value(term, chosen) for term in spec["terms"]), Fraction(0))
    if kind == "coverage":
        items = {item for name in chosen for item in spec["sets"].get(name, ())}
        return sum((number(spec.get("values", {}).get(item, 1)) for item in items), Fraction(0))
    if kind == "cut":
        total = Fraction(0)
        for u, v, weight in spec["edges"]:
            leaves, enters = u in chosen and v not in chosen, v in chosen and u not in chosen
            if leaves or (enters and not spec.get("directed")):
                total += number(weight)
        return total
    if kind == "facility_value":
        best = {}
        for name in chosen:
            for client, benefit in spec["benefits"].get(name, {}).items():
                best[client] = max(best.get(client, 0), number(benefit))
        return sum(best.values(), Fraction(0))
    if kind == "table":
        position = sum(1 << i for i, name in enumerate(spec["elements"]) if name in chosen)
        return number(spec["values"][position])
    return curve(spec, sum(number(spec["weights"].get(name, 0)) for name in chosen))


def resource_cost(spec, loads):
    """An allocation's cost on one resource, given {request: load}."""
    if "weights" in spec or spec["type"] in ("sum", "coverage", "cut", "facility_value", "table"):
        return value(spec, frozenset(loads))
    return curve(spec, sum(loads.values()))


def tabulate(spec, names):
    return {chosen: value(spec, chosen) for chosen in subsets(names)}


def multilinear(table, x):
    return sum(f * prod(x[e] if e in s else 1 - x[e] for e in x) for s, f in table.items())


def partial(table, x, e):
    return multilinear({s: table[s | {e}] - table[s - {e}] for s in table}, x)
