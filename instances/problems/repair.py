"""Make a nearly feasible x exactly feasible."""

from fractions import Fraction

from instances.basics import clock
from instances.basics.numbers import ONE, ZERO, round_significant
from instances.problems.any_problem import Fractional
from instances.problems.row_problems import RowProblem

_DIGITS = 17


def mended(instance: RowProblem, x: Fractional) -> dict[str, Fraction]:
    """x within its box, with the resources of each missed row moved just far enough.

    Everything covers and nothing packs, so a move towards that corner harms no other row.
    """
    result = {name: min(max(x.get(name, ZERO), ZERO), ONE) for name in instance.resources}
    covering = instance.sign > 0
    for row in instance.rows:
        clock.tick()
        load = row.load(result)
        if instance.sign * (1 - load) > 0:
            step = (1 - load) / (covering * sum(row.normalised.values()) - load)
            for name in row.normalised:
                moved = result[name] + step * (covering - result[name])
                result[name] = round_significant(moved, _DIGITS, up=covering)
    return result
