"""Small instances of every problem, and seeded values for their duals."""

import random
from fractions import Fraction

import instances
from tests.certify.views.online_lps import with_known_value

SMALL = {
    "allocation": lambda: instances.load("two-machines"),
    "several loads": lambda: instances.load("two-speeds"),
    "covering": lambda: instances.load("quadratic-cover"),
    "knapsack-cover rows": lambda: instances.load("knapsack-cover"),
    "packing": lambda: instances.load("rising-values"),
    "online LP": lambda: instances.load("water-filling"),
} | {f"bounds {seed}": lambda seed=seed: with_known_value(seed)[0] for seed in range(4)}


def edits(optimal, count):
    """An optimal dual, and then copies in which one or two values have moved, some by a hair."""
    rng = random.Random(len(optimal))
    yield list(optimal)
    for _ in range(count):
        values = list(optimal)
        for k in rng.sample(range(len(values)), rng.choice([1, 1, 2])):
            values[k] += Fraction(rng.choice([-7, -1, 1, 2]), rng.choice([1, 3, 10**30]))
        yield values
