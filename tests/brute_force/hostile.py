"""Seeded instance files whose numbers mislead a solver that works in floating point."""

import random
from fractions import Fraction

from tests.brute_force import draw


def _wall(rng):
    knee, height = rng.randint(4, 14), 10 ** rng.randint(3, 12)
    points = [[knee, rng.randint(1, 2 * knee)], [knee + 1, height]]
    return {"type": "piecewise", "points": points + [[knee + 5, height + 1]] * rng.randint(0, 1)}


def _selection(problem, objective, rows):
    named = [{"name": f"r{k}", **row} for k, row in enumerate(rows)]
    names = list(objective["weights"])
    return {
        "format": 1,
        "problem": problem,
        "resources": names,
        "objective": objective,
        "rows": named,
    }


def _rows(rng, names, entry):
    """Rows whose right-hand side is within 3 of the weight of some set."""
    for _ in range(rng.randint(1, 3)):
        entries = {e: entry() for e in rng.sample(names, rng.randint(2, len(names)))}
        some = sum(rng.sample(list(entries.values()), rng.randint(1, len(entries) - 1)))
        rhs = max(1, min(sum(entries.values()), some + rng.randint(-3, 3)))
        yield {"coefficients": entries, "rhs": rhs}


def walls(rng):
    if rng.random() < 0.4:
        names = [f"e{k}" for k in range(rng.randint(3, 7))]
        objective = _wall(rng) | {"weights": {e: rng.randint(1, 9) for e in names}}
        data = _selection("", objective, _rows(rng, names, lambda: rng.randint(1, 9)))
        plain = {"type": "linear", "weights": {e: rng.randint(0, 9) for e in names}}
        total = {"type": "sum", "terms": [objective, plain]}
        return data | {"problem": rng.choice(["covering", "packing"]), "objective": total}
    machines = {"a": _wall(rng), "b": rng.choice([_wall(rng), {"type": "linear"}])}
    requests = [
        {"name": f"j{k}", "strategies": [{"a": rng.randint(1, 10)}, {"b": rng.randint(1, 20)}]}
        for k in range(rng.randint(2, 7))
    ]
    return {"format": 1, "problem": "allocation", "resources": machines, "requests": requests}


def _linear(rng, entry):
    names = [f"e{k}" for k in range(rng.randint(3, 8))]
    objective = {"type": "linear", "weights": {e: rng.randint(1, 99) for e in names}}
    return _selection(rng.choice(["covering", "packing"]), objective, _rows(rng, names, entry))


def close_weights(rng):
    base = 10 ** rng.randint(3, 12)
    return _linear(rng, lambda: rng.randint(1, 9) * base + rng.randint(-3, 3))


def wide_rows(rng):
    return _linear(rng, lambda: rng.randint(1, 9) * 10 ** rng.choice([0, 0, 3, 5, 8, 10, 10]))


def _any(rng, spread):
    problem = rng.choice(["allocation", "covering", "packing"])
    return draw.instance(problem, rng.randrange(10**6), spread=spread)


def scaled_costs(rng):
    data = rng.choice([walls, close_weights, wide_rows, lambda rng: _any(rng, 0)])(rng)
    return draw.scaled(data, Fraction(10) ** rng.choice([-12, 12]))


def spread_out(rng):
    return _any(rng, rng.choice([3, 6, 12]))


KINDS = (walls, close_weights, wide_rows, scaled_costs, spread_out)


def instance(seed):
    return KINDS[seed % len(KINDS)](random.Random(seed))
