"""The exact LP of a box, for a program with no curves.

Where a bound is infinite, rounded multipliers leave a tiny rate on it and so prove nothing.
"""

from fractions import Fraction

from instances.basics.vectors import RationalVector
from instances.problems.integer_program import Box, IntegerProgram, Multipliers
from lp_models.solving.simplex import BoundedLP, Infeasible, Unbounded


def solve_exactly(program: IntegerProgram, box: Box) -> tuple[Multipliers | None, list[Fraction]]:
    """Optimal duals and a solution; or Farkas's proof and no solution; or only a solution."""
    lower, upper = ([None if isinstance(e, float) else e for e in ends.tolist()] for ends in box)
    found = BoundedLP(
        program.costs,
        list(zip(lower, upper, strict=True)),
        [row.entries for row in program.rows],
        [(row.least, row.most) for row in program.rows],
    ).solve()
    if isinstance(found, Unbounded):
        return None, found.x
    y = RationalVector.of(found.y.values())
    rows = dict(zip(found.y, y.numerators.tolist(), strict=True))
    if isinstance(found, Infeasible):
        return Multipliers(0, rows), []
    return Multipliers(y.denominator, rows), found.x
