"""Solve a sparse square system of linear equations exactly."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from instances.basics import clock
from instances.basics.errors import TooLargeError
from lp_models.solving.highs import SolverError
from lp_models.solving.linear_program import Exact

_MOST_FILL = 12
_LARGEST_CORE = 500
"""FLINT cannot be interrupted, and takes about a second on a dense system of this size."""


def solve_equations(
    equations: Sequence[Mapping[int, Exact]], sides: Sequence[Exact]
) -> dict[int, Fraction]:
    """Eliminate while that stays sparse, and leave the dense core to FLINT."""
    from flint import fmpq, fmpq_mat

    rows = {
        index: {key: fmpq(*a.as_integer_ratio()) for key, a in row.items() if a}
        for index, row in enumerate(equations)
    }
    rhs = [fmpq(*side.as_integer_ratio()) for side in sides]
    holding = defaultdict(set)
    for index, row in rows.items():
        for key in row:
            holding[key].add(index)
    pivots: list[tuple[int, Any, dict[int, Any], int]] = []
    before = -1
    while len(pivots) > before:
        before = len(pivots)
        for index in sorted(rows, key=lambda i: len(rows[i])):
            clock.tick()
            row = rows[index]
            if not row:
                raise SolverError("the basis is singular in exact arithmetic")
            key = min(row, key=lambda k: len(holding[k]))
            if len(row) > 2 and (len(row) - 1) * (len(holding[key]) - 1) > _MOST_FILL:
                continue
            del rows[index]
            for other in row:
                holding[other].discard(index)
            pivot = row.pop(key)
            for target in holding.pop(key):
                factor = rows[target].pop(key) / pivot
                rhs[target] -= factor * rhs[index]
                for other, a in row.items():
                    rows[target][other] = rows[target].get(other, 0) - factor * a
                    holding[other].add(target)
                    if rows[target][other] == 0:
                        del rows[target][other]
                        holding[other].discard(target)
            pivots.append((key, pivot, row, index))
    keys = sorted(holding)
    if len(keys) != len(rows):
        raise SolverError("the basis is singular in exact arithmetic")
    if len(keys) > _LARGEST_CORE:
        raise TooLargeError("the basis is too large to solve in exact arithmetic")
    found = {}
    if keys:
        core = fmpq_mat([[row.get(key, 0) for key in keys] for row in rows.values()])
        try:
            solution = core.solve(fmpq_mat([[rhs[index]] for index in rows]))
        except ZeroDivisionError:
            raise SolverError("the basis is singular in exact arithmetic") from None
        found = dict(zip(keys, solution.entries(), strict=True))
    for key, pivot, row, index in reversed(pivots):
        found[key] = (rhs[index] - sum(a * found[other] for other, a in row.items())) / pivot
    return {key: Fraction(int(value.p), int(value.q)) for key, value in found.items()}
