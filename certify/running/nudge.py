"""Move a float x by a few units in the last place, so that it satisfies its rows exactly."""

from collections.abc import Sequence
from fractions import Fraction

from instances.basics.numbers import ONE, rational
from instances.problems.any_problem import Fractional
from instances.problems.row_problems import Row, RowProblem

_REACH = Fraction(1, 10**11)


def nudge(instance: RowProblem, x: Fractional, missed: Sequence[Row]) -> dict[str, Fraction]:
    """An exactly feasible x′ within 1e-11 of x, relatively; else x. It meets all but ``missed``."""
    sign, rows = instance.sign, missed
    if any(not 0 <= value <= 1 + _REACH for value in x.values()):
        return dict(x)
    result = {name: min(value, ONE) for name, value in x.items()}
    if result != x:
        rows = instance.rows
    for attempt in range(16):
        misses = [(row, miss) for row in rows if (miss := sign * (1 - row.load(result))) > 0]
        if not misses:
            return result
        rows = tuple(row for row, _ in misses)  # a nudge only helps the other rows
        move = (max(miss for _, miss in misses) + Fraction(1, 2**51)) * 2**attempt
        if move > _REACH:
            break
        moving = {name for row in rows for name in row.normalised}
        for name in moving:
            result[name] = min(ONE, rational(float(result[name] * (1 + sign * move))))
    return dict(x)
