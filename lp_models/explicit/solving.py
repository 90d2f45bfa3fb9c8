"""Hand a whole program to HiGHS."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from instances.basics.vectors import Floats
from lp_models.solving.linear_program import LinearProgram
from lp_models.solving.scaling import Entries, ScaledLP, power_of_two, scaled

_SMALL = 2.0**-10


class Sizes(NamedTuple):
    """What each variable and each row is measured in. The dual's are these, exchanged."""

    variables: Floats
    rows: Floats

    @property
    def of_dual(self) -> "Sizes":
        return Sizes(1 / self.rows, 1 / self.variables)


class Solved(NamedTuple):
    value: Fraction
    x: Floats
    """Over the unit of the right-hand sides, and the variable's size."""
    sizes: Sizes


def solve_program(
    program: LinearProgram,
    cost_unit: Fraction | int = 1,
    rhs_unit: Fraction | int = 1,
    sizes: Sizes | None = None,
) -> Solved:
    """Tolerances are absolute, so costs and right-hand sides are given in these units."""
    starts, rows, codes, values = program.matrix(by_row=False)
    columns = np.repeat(np.arange(len(program.costs)), np.diff(starts))
    entries = Entries(rows.astype(np.intp), columns, np.array(list(map(scaled, values)))[codes])
    rhs = np.array([scaled(side, rhs_unit) for side in program.rhs])
    sizes = sizes or _sizes(program, entries, rhs)
    costs = np.array([program.sign * scaled(cost, cost_unit) for cost in program.costs])
    relaxation = ScaledLP()
    relaxation.extend(
        program.relations,
        rhs / sizes.rows,
        costs * sizes.variables,
        np.where(program.free, -np.inf, 0),
        np.full(len(costs), np.inf),
        entries._replace(values=entries.values * sizes.variables[columns] / sizes.rows[rows]),
    )
    answer = relaxation.solver.solve()
    value = program.sign * Fraction(answer.objective) * cost_unit * rhs_unit
    return Solved(value, answer.x, sizes)


def _sizes(program: LinearProgram, entries: Entries, rhs: Floats) -> Sizes:
    """Measure a variable that the rows keep tiny, such as a huge item's x, by its own limit."""
    rows, columns, values = entries
    most = np.ones(len(program.costs))
    if any(program.free) or values.max(initial=0) * _SMALL < 1:
        return Sizes(most, np.ones(len(rhs)))
    limiting = (np.array(program.relations) != ">=")[rows] & (values > 0)
    for _ in range(2):
        room = rhs + np.bincount(rows, np.maximum(-values, 0) * most[columns], len(rhs))
        np.minimum.at(most, columns[limiting], room[rows[limiting]] / values[limiting])
    variables, peaks = np.where(most < _SMALL, power_of_two(most), 1), np.abs(rhs)
    np.maximum.at(peaks, rows, np.abs(values) * variables[columns])
    return Sizes(variables, power_of_two(peaks))
