"""Make an x that rounding has left nearly feasible exactly feasible."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import count

from instances.basics import clock
from instances.basics.numbers import ONE, ZERO, rational
from instances.problems.any_problem import Fractional
from instances.problems.row_problems import Row, RowProblem

_IN_PROPORTION = 16


def repaired(
    instance: RowProblem, x: Fractional, missed: Sequence[Row] | None = None
) -> dict[str, Fraction]:
    """A feasible x near this one, which meets every row but those ``missed``, if that is given.

    The resources of each missed row move by doubling steps: first in proportion, so that a 0 stays
    0. Everything covers and nothing packs, so the steps end, and they harm no other row.
    """
    sign = instance.sign
    result = {name: min(max(x.get(name, ZERO), ZERO), ONE) for name in instance.resources}
    rows = instance.rows if missed is None or result != x else missed
    for attempt in count():
        clock.tick()
        misses = [(row, miss) for row in rows if (miss := sign * (1 - row.load(result))) > 0]
        if not misses:
            break
        rows, early = [row for row, _ in misses], attempt < _IN_PROPORTION
        step = max(miss for _, miss in misses) + Fraction(1, 2**51)
        step *= sign * 2 ** (attempt if early else attempt - _IN_PROPORTION)
        for name in {name for row in rows for name in row.normalised}:
            moved = result[name] + step * (result[name] if early else 1)
            result[name] = rational(float(min(max(moved, ZERO), ONE)))
    return result
