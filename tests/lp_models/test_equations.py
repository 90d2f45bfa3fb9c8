import random
from fractions import Fraction

import pytest

from lp_models.solving.equations import solve_equations
from lp_models.solving.highs import SolverError


@pytest.mark.parametrize("entries", [1, 2, 5, 25])
def test_sparse_and_dense_systems_give_the_planted_solution(entries):
    rng, size = random.Random(entries), 25
    planted = {j: Fraction(rng.randint(-99, 99), rng.randint(1, 99)) for j in range(size)}
    rows = [
        {j: Fraction(rng.randint(-9, 9), 7) for j in rng.sample(range(size), entries)} | {i: 100}
        for i in range(size)
    ]
    sides = [sum(a * planted[j] for j, a in row.items()) for row in rows]
    assert solve_equations(rows, sides) == planted


def test_a_singular_system_is_refused():
    with pytest.raises(SolverError, match="singular"):
        solve_equations([{0: 1, 1: 2}, {0: 2, 1: 4}], [1, 2])
