"""The exact optimum of a model, from the basis that HiGHS ends on.

That basis is solved in rationals. If it is only nearly optimal, what remains of the violations is
magnified until HiGHS can see it, and HiGHS pivots on from there (iterative refinement).
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from instances.basics import clock
from instances.basics.numbers import ZERO
from instances.basics.vectors import RationalVector
from lp_models.solving.equations import solve_equations
from lp_models.solving.growing_lp import GrowingLP, Point
from lp_models.solving.highs import Place, Solver, SolverError, Vectors
from lp_models.solving.linear_program import Exact
from lp_models.solving.scaling import scaled

_MOST_ROUNDS = 12
_FAR = 1e6


def exact_optimum(model: GrowingLP) -> Point:
    """For a model that has just been solved. Optimality is confirmed, not assumed."""
    # With a slack column for each row, all rows are equations.
    slacks: list[dict[int, Exact]] = [
        {i: -1 if relation == ">=" else 1} for i, relation in enumerate(model.relations)
    ]
    columns = [*model.columns, *slacks]
    costs = [*model.costs, *[0] * len(slacks)]
    uppers = [*model.uppers, *(0 if relation == "=" else None for relation in model.relations)]
    places, row_places = model.solver.basis()
    places += [place if place is Place.BASIC else Place.LOWER for place in row_places]
    for _ in range(_MOST_ROUNDS):
        x, y = _basic_solution(columns, costs, uppers, model.rhs, places)
        tops = y.numerators.tolist()
        reduced = [
            cost - Fraction(sum(a * tops[i] for i, a in column.items()), y.denominator)
            for cost, column in zip(costs, columns, strict=True)
        ]
        outside = max(
            (max(-v, 0 if most is None else v - most) for v, most in zip(x, uppers, strict=True)),
            default=0,
        )
        wrong = (
            d if place is Place.UPPER else -d
            for d, place, most in zip(reduced, places, uppers, strict=True)
            if most != 0
        )
        gain = max(wrong, default=0)
        if outside <= 0 and gain <= 0:
            value = sum((cost * v for cost, v in zip(costs, x, strict=True) if v), ZERO)
            return Point(Fraction(value), x[: len(model.costs)], y, exact=True)
        x_unit = outside if outside > 0 else 1
        cost_unit = gain if gain > 0 else model.unit
        solver, zeros = Solver(), [0.0] * len(slacks)
        solver.add_rows(zeros, zeros, Vectors.of([[]] * len(slacks)))
        solver.add_columns(
            [_near(d, cost_unit) for d in reduced],
            [_near(-v, x_unit) for v in x],
            [
                math.inf if u is None else _near(u - v, x_unit)
                for v, u in zip(x, uppers, strict=True)
            ],
            Vectors.of([[(i, _near(a, 1, 1e9)) for i, a in column.items()] for column in columns]),
        )
        solver.set_basis(places, [Place.LOWER] * len(slacks))
        solver.solve()
        places, row_places = solver.basis()
        for slack, place in enumerate(row_places, len(model.costs)):
            places[slack] = Place.BASIC if place is Place.BASIC else places[slack]
    raise SolverError("refinement reached no exactly optimal basis")


def _near(value: Exact, unit: Exact, far: float = _FAR) -> float:
    """Clipping is harmless here: HiGHS gives only a basis, which is then solved exactly."""
    return max(-far, min(far, scaled(value, unit)))


def _basic_solution(
    columns: Sequence[dict[int, Exact]],
    costs: Sequence[Exact],
    uppers: Sequence[Exact | None],
    rhs: Sequence[Exact],
    places: Sequence[Place],
) -> tuple[list[Exact], RationalVector]:
    clock.tick()
    basic = [j for j, place in enumerate(places) if place is Place.BASIC]
    if len(basic) != len(rhs):
        raise SolverError("HiGHS gave a basis of the wrong size")
    x = [
        (most or 0) if place is Place.UPPER else 0
        for most, place in zip(uppers, places, strict=True)
    ]
    left, rows = list(rhs), [dict[int, Exact]() for _ in rhs]
    for j, value in enumerate(x):
        for i, a in columns[j].items() if value else ():
            left[i] -= a * value
    for j in basic:
        for i, a in columns[j].items():
            rows[i][j] = a
    for j, value in solve_equations(rows, left).items():
        x[j] = value
    y = solve_equations([columns[j] for j in basic], [costs[j] for j in basic])
    return x, RationalVector.of(y[i] for i in range(len(rhs)))
