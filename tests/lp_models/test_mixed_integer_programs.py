"""General mixed-integer programs against brute force, with and without HiGHS's first proposal."""

import math
from fractions import Fraction
from itertools import product
from random import Random

import pytest

from instances import LPRow, LPVariable, OnlineLP
from instances.basics import clock
from lp_models.direct import integer
from lp_models.direct.relaxation import relaxation_of
from lp_models.solving.simplex import Optimal

REACH = 3


def drawn(seed):
    """Whole variables and one continuous c. Rows hold each within REACH, so bounds may be open."""
    rng = Random(seed)
    names = [*(f"x{j}" for j in range(rng.randint(1, 3))), "c"]
    unit = rng.choice([1, 1, Fraction(1, 10**12), 10**12])
    variables = [
        LPVariable(
            name,
            unit * Fraction(rng.randint(-5, 5), rng.choice([1, 3])),
            rng.choice([None, 0, -2, Fraction(-3, 2), Fraction(1, 3)]),
            rng.choice([None, None, 2, Fraction(5, 2), Fraction(2, 3)]),
            name != "c",
        )
        for name in names
    ]
    rows = [
        LPRow(f"{name}{side}", {name: 7 * side}, relation="<=", rhs=7 * REACH)
        for name in names
        for side in (1, -1)
    ]
    for i in range(rng.randint(1, 3)):
        entries = {name: Fraction(rng.randint(-7, 7), rng.choice([1, 3])) for name in names}
        relation = rng.choice([">=", "<=", ">=", "<=", "="])
        rows.append(LPRow(f"r{i}", entries, relation=relation, rhs=Fraction(rng.randint(-9, 9), 2)))
    constant = rng.choice([0, 10**15, Fraction(-1, 7)])
    return OnlineLP(rng.choice(["min", "max"]), variables, rows, constant=constant)


def brute_force(lp):
    """Every whole point, with c at each value where a row or a bound is tight."""
    *whole, c = lp.variables
    values = []
    for point in product(range(-REACH, REACH + 1), repeat=len(whole)):
        x = {own.name: value for own, value in zip(whole, point, strict=True)}
        if not all(within(own, x[own.name]) for own in whole):
            continue
        rooms = [
            (r, r.coefficients.get("c", 0), r.rhs - sum(r.coefficients.get(k, 0) * x[k] for k in x))
            for r in lp.rows
        ]
        for value in {c.lower, c.upper, *(room / a for _, a, room in rooms if a)} - {None}:
            if within(c, value) and all(holds(r, room - a * value) for r, a, room in rooms):
                values.append(c.cost * value + sum(own.cost * x[own.name] for own in whole))
    return lp.constant + (min if lp.sense == "min" else max)(values) if values else None


def within(own, value):
    lower = -math.inf if own.lower is None else own.lower
    return lower <= value <= (math.inf if own.upper is None else own.upper)


def holds(row, room):
    return {"<=": room >= 0, ">=": room <= 0, "=": room == 0}[row.relation]


@pytest.mark.parametrize("proposals", [True, False])
@pytest.mark.parametrize(
    "seeds", [range(6), pytest.param(range(6, 100), marks=pytest.mark.slow)], ids=["few", "many"]
)
def test_the_proved_optimum_is_that_of_brute_force(seeds, proposals, monkeypatch):
    if not proposals:
        monkeypatch.setattr(integer, "_proposed", lambda lp: (None, False))
    for seed in seeds:
        lp = drawn(seed)
        with clock.limit(20):
            relaxed = relaxation_of(lp).solve()
            found = integer.integer_optimum(lp, relaxed) if isinstance(relaxed, Optimal) else None
        assert found is None or found.optimal, (seed, found.reason)
        assert (found and found.best.value) == brute_force(lp), seed
