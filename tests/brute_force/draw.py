"""Seeded random instance files, rich in ties, zeros and awkward numbers."""

import random
from fractions import Fraction

from tests.brute_force.costs import number, subsets

CURVES = (
    "linear",
    "power",
    "irrational",
    "root",
    "polynomial",
    "powers",
    "plateau",
    "fixed_charge",
    "piecewise",
)
MONOTONE = (*CURVES, "coverage", "facility_value", "table", "sum")
ANY = (*MONOTONE, "cut", "wild_table", "wild_sum")


class Dice(random.Random):
    """With a ``spread``, half of all amounts are multiplied by up to 10^±spread."""

    def __init__(self, seed, spread=0):
        super().__init__(seed)
        self.spread = spread


def amount(rng, zero=0.12):
    if rng.random() < zero:
        return 0
    plain = rng.choice([1, 1, 2, 2, 3, 4, 5, 7, "1/2", "1/3", "5/2", "7/10", "13/7"])
    if rng.spread and rng.random() < 0.5:
        return str(number(plain) * Fraction(10) ** rng.randint(-rng.spread, rng.spread))
    return plain


def curve(rng, kind):
    c = amount(rng, 0.04)
    if kind == "linear":
        return {"type": "linear", "coefficient": c}
    if kind in ("power", "irrational", "root"):
        options = {"power": [1, 2, 2, 3, 4], "irrational": ["3/2", "7/3"], "root": ["1/2", "2/3"]}
        return {"type": "power", "exponent": rng.choice(options[kind]), "coefficient": c}
    if kind == "polynomial":
        return {"type": kind, "coefficients": [amount(rng, 0.3) for _ in range(rng.randint(1, 3))]}
    if kind == "powers":
        terms = [[amount(rng), k] for k in rng.sample([1, 2, 3, "1/2", "5/2"], 2)]
        return {"type": kind, "terms": terms, "scale": amount(rng, 0)}
    if kind == "plateau":
        m1 = number(amount(rng, 0))
        m2, k = m1 + number(amount(rng, 0)), rng.choice([1, 2, 2, 3, "3/2", "1/2"])
        return {"type": kind, "exponent": k, "m1": str(m1), "m2": str(m2), "coefficient": c}
    if kind == "fixed_charge":
        then = curve(rng, rng.choice(["linear", "linear", *CURVES]))
        return {"type": kind, "charge": amount(rng), "then": then}
    x, y, points = 0, 0, []
    for _ in range(rng.randint(1, 4)):
        x, y = x + number(amount(rng, 0)), y + number(amount(rng, 0.3))
        points.append([str(x), str(y)])
    return {"type": "piecewise", "points": points}


def _some(rng, items):
    return [item for item in items if rng.random() < 0.5]


def set_function(rng, kind, names):
    if kind in CURVES:
        return curve(rng, kind) | {"weights": {e: amount(rng) for e in names}}
    if kind in ("sum", "wild_sum"):
        kinds = [rng.choice(MONOTONE if kind == "sum" else ANY) for _ in range(rng.randint(1, 3))]
        parts = (rng.choice([names, _some(rng, names)]) for _ in kinds)
        terms = [set_function(rng, *pair) for pair in zip(kinds, parts, strict=True)]
        return {"type": "sum", "terms": terms}
    if kind == "coverage":
        sets = {e: _some(rng, "pqrs") for e in names}
        items = sorted({item for own in sets.values() for item in own})
        return {"type": kind, "sets": sets, "values": {item: amount(rng) for item in items}}
    if kind == "facility_value":
        benefits = {e: {client: amount(rng) for client in _some(rng, "pqr")} for e in names}
        return {"type": kind, "benefits": benefits}
    if kind == "cut":
        edges = [[u, v, amount(rng)] for u in names for v in _some(rng, names) if u != v]
        return {"type": kind, "edges": edges, "directed": rng.random() < 0.5}
    table = {}
    for s in subsets(names):
        floor = max((table[s - {e}] for e in s), default=0) if kind == "table" else 0
        table[s] = floor + number(amount(rng, 0.3)) if s else 0
    order = sorted(table, key=lambda s: sum(1 << names.index(e) for e in s))
    return {"type": "table", "elements": list(names), "values": [str(table[s]) for s in order]}


def _size(rng, largest):
    return 0 if rng.random() < 0.03 else rng.randint(1, largest)


def allocation(rng, kind):
    machines = [f"m{k}" for k in range(rng.randint(1, 3))]
    jobs = [f"j{k}" for k in range(_size(rng, 4))]

    def cost():
        own = kind if rng.random() < 0.85 else rng.choice(MONOTONE)
        if own in CURVES and rng.random() < 0.85:
            return curve(rng, own)
        return set_function(rng, own, jobs)

    def strategy():
        return {e: amount(rng, 0.06) for e in _some(rng, machines) or [rng.choice(machines)]}

    requests = [
        {"name": j, "strategies": [strategy() for _ in range(rng.randint(1, 3))]} for j in jobs
    ]
    resources = {e: cost() for e in machines}
    return {"format": 1, "problem": "allocation", "resources": resources, "requests": requests}


def selection(rng, problem, kind):
    names, rows = list("abcde"[: _size(rng, 5)]), []
    for k in range(_size(rng, 3) if names else 0):
        support = _some(rng, names) + _some(rng, names) or names
        unit = rng.random() < 0.3
        entries = {e: 1 if unit else amount(rng, 0.06) for e in support}
        total = sum(map(number, entries.values()))
        if total:
            share = total * Fraction(rng.randint(1, 6), 6)
            rhs = rng.choice([share, min(total, number(amount(rng, 0)))])
            rows.append({"name": f"r{k}", "coefficients": entries, "rhs": str(rhs)})
    data = {"format": 1, "problem": problem, "resources": names, "rows": rows}
    return data | {"objective": set_function(rng, kind, names)}


def instance(problem, seed, kinds=None, spread=0):
    """Successive seeds go through the kinds of cost in turn."""
    kinds = kinds or (ANY if problem == "packing" else MONOTONE)
    rng, kind = Dice(f"{problem}{seed}", spread), kinds[seed % len(kinds)]
    return allocation(rng, kind) if problem == "allocation" else selection(rng, problem, kind)


def scaled_cost(spec, factor):
    def times(entry):
        return str(number(entry) * factor)

    spec, kind = dict(spec), spec["type"]
    if kind == "sum":
        spec["terms"] = [scaled_cost(term, factor) for term in spec["terms"]]
    elif kind == "polynomial":
        spec["coefficients"] = [times(c) for c in spec["coefficients"]]
    elif kind == "powers":
        spec["terms"] = [[times(c), k] for c, k in spec["terms"]]
    elif kind == "fixed_charge":
        spec |= {"charge": times(spec["charge"]), "then": scaled_cost(spec["then"], factor)}
    elif kind == "piecewise":
        spec["points"] = [[x, times(y)] for x, y in spec["points"]]
    elif kind == "coverage":
        spec["values"] = {item: times(v) for item, v in spec["values"].items()}
    elif kind == "facility_value":
        own = spec["benefits"]
        spec["benefits"] = {e: {k: times(v) for k, v in own[e].items()} for e in own}
    elif kind == "cut":
        spec["edges"] = [[u, v, times(w)] for u, v, w in spec["edges"]]
    elif kind == "table":
        spec["values"] = [times(v) for v in spec["values"]]
    else:
        spec["coefficient"] = times(spec.get("coefficient", 1))
    return spec


def scaled(data, factor):
    """The same instance with every cost multiplied."""
    if data["problem"] == "allocation":
        costs = {e: scaled_cost(spec, factor) for e, spec in data["resources"].items()}
        return data | {"resources": costs}
    return data | {"objective": scaled_cost(data["objective"], factor)}
