"""Reading large files: the time for each number, and how it grows with the file."""

import json
import random
import time
from fractions import Fraction
from functools import cache

import instances


def knapsack(size):
    rng = random.Random(0)
    items = (f"{rng.randint(1, 10**5)} {rng.randint(1, 10**5)}\n" for _ in range(size // 2))
    return f"{size // 2} {size * 1000}\n" + "".join(items)


def cap(size):
    rng, lines = random.Random(0), [f"100 {size // 100}", *["0 7500.5"] * 100]
    for _ in range(size // 100):
        lines += ["1", " ".join(f"{rng.uniform(1, 9999):.5f}" for _ in range(100))]
    return "\n".join(lines)


def _cover(size):
    """Costs, and rows of 50 entries each: ``size`` entries in all."""
    rng = random.Random(0)
    costs = {f"x{k}": rng.randint(100, 9999) / 100 for k in range(size // 10)}
    names = list(costs)
    rows = [{e: rng.randint(1, 999) for e in rng.sample(names, 50)} for _ in range(size // 50)]
    return costs, rows


def lp(size):
    costs, rows = _cover(size)

    def terms(row):
        return " + ".join(f"{a} {name}" for name, a in row.items())

    lines = [f" r{i}: {terms(row)} >= 100" for i, row in enumerate(rows)]
    return "\n".join(["Minimize", terms(costs), "Subject To", *lines, "Binary", *costs, "End"])


def mps(size):
    costs, rows = _cover(size)
    columns = {name: [f" {name} cost {cost}"] for name, cost in costs.items()}
    for i, row in enumerate(rows):
        for name, a in row.items():
            columns[name].append(f" {name} r{i} {a}")
    lines = ["NAME big", "ROWS", " N cost", *(f" G r{i}" for i in range(len(rows))), "COLUMNS"]
    lines += [line for column in columns.values() for line in column]
    lines += ["RHS", *(f" rhs r{i} 100" for i in range(len(rows)))]
    return "\n".join([*lines, "BOUNDS", *(f" BV bound {name}" for name in costs), "ENDATA"])


def own_json(size):
    costs, rows = _cover(size)
    data = {"format": 1, "problem": "covering", "resources": list(costs)}
    data["objective"] = {"type": "linear", "weights": costs}
    return json.dumps(data | {"rows": [{"coefficients": row, "rhs": 100} for row in rows]})


FORMATS = {"knapsack": knapsack, "cap": cap, "LP": lp, "MPS": mps, "JSON": own_json}
SIZE = 200_000


def microseconds_a_number(work, size):
    """The least CPU time of three calls."""
    spent = []
    for _ in range(3):
        start = time.process_time()
        work()
        spent.append(time.process_time() - start)
    return min(spent) / size * 1e6


@cache
def _read(form, size):
    text = FORMATS[form](size)
    return microseconds_a_number(lambda: instances.loads(text), size)


def against_fractions(form):
    """The baseline only makes a Fraction of each word of a list of decimals."""
    words = cap(SIZE).split()
    return microseconds_a_number(lambda: list(map(Fraction, words)), len(words)), _read(form, SIZE)


def tenfold(form):
    return _read(form, SIZE // 10), _read(form, SIZE)
