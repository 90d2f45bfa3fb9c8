"""The search for a violated knapsack-cover row, held against trying every set A."""

import random
from fractions import Fraction

import pytest

from instances import Row
from instances.problems.cover_rows import separate
from tests.brute_force import costs, problems
from tests.brute_force.seeds import seeds


def side(row, given, x):
    cover = problems.cover_row(row, given)
    return None if cover is None else sum(b * x[e] for e, b in cover.items())


def borderline(rng):
    """A row, and an x scaled so that its worst knapsack-cover row is about tight."""
    names = "abcdef"[: rng.randint(1, 6)]
    weights = {e: rng.choice([1, 2, 2, 3, 5, 7, 11]) for e in names}
    rhs = rng.randint(1, sum(weights.values()))
    row = {e: Fraction(weight, rhs) for e, weight in weights.items()}
    x = {e: Fraction(rng.choice([0, 3, 5, 7, 8, 9, 9, 10]), 10) for e in names}
    if least := min(s for a in costs.subsets(names) if (s := side(row, a, x)) is not None):
        factor = (1 + rng.choice([0, 0, 1, -1, -1, -(10**18)]) * Fraction(1, 10**20)) / least
        x = {e: min(Fraction(1), chance * factor) for e, chance in x.items()}
    return row, x


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("method", ["counts", "residuals", "prefixes"])
@pytest.mark.parametrize("batch", seeds(28))
def test_a_violated_row_is_found_or_the_search_admits_to_being_incomplete(
    batch, method, monkeypatch
):
    if method != "counts":
        monkeypatch.setattr("instances.problems.cover_rows._MOST_SETS", 0)
    if method == "prefixes":
        monkeypatch.setattr("instances.problems.cover_rows._LARGEST_GRID", 0)
    rng = random.Random(batch)
    for _ in range(50):
        (row, x), tolerance = borderline(rng), rng.choice([Fraction(0), Fraction(1, 10**9)])
        found = separate(Row(row), x, tolerance)
        assert found.complete or method == "prefixes"
        if found.given is not None:
            assert side(row, found.given, x) < 1 - tolerance
        elif found.complete:
            sides = (side(row, given, x) for given in costs.subsets(row))
            assert all(s is None or s >= 1 - tolerance for s in sides)
