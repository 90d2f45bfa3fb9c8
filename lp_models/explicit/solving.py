"""Hand a whole program to HiGHS."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from instances.scaled import Floats
from lp_models.floats import limits, scaled
from lp_models.highs import Solver, Vectors
from lp_models.program import Program


@dataclass(frozen=True)
class Solved:
    value: Fraction
    x: Floats
    """Over the unit of the right-hand sides."""


def solve_program(
    program: Program, cost_unit: Fraction | int = 1, rhs_unit: Fraction | int = 1
) -> Solved:
    """Tolerances are absolute, so costs and right-hand sides are given in these units."""
    solver = Solver()
    sides = [
        limits(r, scaled(b, rhs_unit)) for r, b in zip(program.relations, program.rhs, strict=True)
    ]
    solver.add_rows([s[0] for s in sides], [s[1] for s in sides], Vectors.of([[]] * len(sides)))
    starts, indices, codes, values = program.matrix(by_row=False)
    solver.add_columns(
        [program.sign * scaled(cost, cost_unit) for cost in program.costs],
        np.where(program.free, -np.inf, 0),
        np.full(len(program.costs), np.inf),
        Vectors(starts, indices, np.array([scaled(value) for value in values])[codes]),
    )
    answer = solver.solve()
    return Solved(program.sign * Fraction(answer.objective) * cost_unit * rhs_unit, answer.x)
