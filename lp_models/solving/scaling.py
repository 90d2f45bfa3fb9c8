"""From exact numbers to a program in floats that HiGHS can take, and that is a relaxation.

HiGHS's tolerances are absolute, it drops tiny entries, and it refuses huge ones. So rows are
scaled, and a number that is still out of range is moved only in the direction that admits more
solutions or makes them cheaper. Where there is no such direction, the program is refused.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from instances.basics.vectors import Floats
from lp_models.solving.highs import SMALLEST, Solver, Vectors
from lp_models.solving.linear_program import Exact, Relation

_FAR = 1e9
_ROW_SIZE = 2.0**20
_SIDES = {">=": 1, "=": 0, "<=": -1}


def unit_near(size: Exact) -> Fraction:
    """A power of two near ``size``, so that dividing by it rounds nothing."""
    return Fraction(2) ** (abs(size.numerator).bit_length() - size.denominator.bit_length())


def scaled(value: Exact, unit: Exact = 1) -> float:
    """value/unit, or ±1e300 if it is larger still."""
    top, bottom = value.numerator * unit.denominator, value.denominator * unit.numerator
    if top.bit_length() - bottom.bit_length() > 990:
        return 1e300 if top > 0 else -1e300
    return top / bottom


def power_of_two(sizes: Floats) -> Floats:
    """For each size, the power of two at or just below it; 1 for a size of 0."""
    return np.where(sizes > 0, np.ldexp(0.5, np.frexp(sizes)[1]), 1.0)


class Entries(NamedTuple):
    rows: NDArray[np.intp]
    columns: NDArray[np.intp]
    values: Floats

    @classmethod
    def of(cls, cells: Sequence[tuple[int, int, float]]) -> "Entries":
        rows, columns, values = zip(*cells, strict=True) if cells else ((), (), ())
        return cls(np.array(rows, np.intp), np.array(columns, np.intp), np.array(values, float))


class ScaledLP:
    """A minimisation in HiGHS that can grow. Row i is held divided by ``row_units[i]``."""

    def __init__(self) -> None:
        self.solver = Solver()
        self.row_units, self._sides = np.zeros(0), np.zeros(0)
        self._least, self._most = np.zeros(0), np.zeros(0)
        self._lower, self._upper = np.zeros(0), np.zeros(0)

    def extend(
        self,
        relations: Sequence[Relation],
        rhs: Any,
        costs: Any,
        lower: Any,
        upper: Any,
        entries: Entries,
    ) -> None:
        """Add rows and columns, with the entries that lie in a new row or a new column."""
        first_row, first_column = len(self._sides), len(self._lower)
        self._sides = np.append(self._sides, [_SIDES[relation] for relation in relations])
        self._lower, self._upper = np.append(self._lower, lower), np.append(self._upper, upper)
        rows, columns, values = entries
        # Raising an entry relaxes its row where this is 1, and lowering it where it is −1.
        easier = self._sides[rows] * (self._lower[columns] >= 0)
        peaks = np.append(np.zeros(first_row), np.abs(rhs))
        np.maximum.at(peaks, rows, np.where(easier * values < 0, 0, np.abs(values)))
        units = np.maximum(1, power_of_two(peaks[first_row:]) / _ROW_SIZE)
        self.row_units = np.append(self.row_units, units)
        sides, levels = self._sides[first_row:], np.asarray(rhs, float) / units
        self._least = np.append(self._least, np.where(sides < 0, -math.inf, levels))
        self._most = np.append(self._most, np.where(sides > 0, math.inf, levels))

        values = values / self.row_units[rows]
        values = np.where(easier * values < -_FAR, -easier * _FAR, values)
        tiny = (np.abs(values) < 2 * SMALLEST) & (values != 0)
        widened = self._widen(
            Entries(*(own[tiny & (easier == 0)] for own in (rows, columns, values)))
        )
        values = np.where(tiny, np.where(easier * values > 0, easier * 2 * SMALLEST, 0), values)

        old = columns < first_column
        by_row = Vectors.grouped(rows[old] - first_row, columns[old], values[old], len(relations))
        self.solver.add_rows(self._least[first_row:], self._most[first_row:], by_row)
        self.solver.set_row_limits(widened, self._least[widened], self._most[widened])
        new = columns[~old] - first_column
        by_column = Vectors.grouped(new, rows[~old], values[~old], len(costs))
        cheaper = np.where(np.asarray(lower) >= 0, np.minimum(costs, _FAR), costs)
        self.solver.add_columns(cheaper, lower, upper, by_column)

    def _widen(self, dropped: Entries) -> NDArray[np.intp]:
        """Give rows the room that dropped entries could take. Unbounded variables are about 1."""
        rows, columns, values = dropped
        reach = np.maximum(np.abs(self._lower[columns]), np.abs(self._upper[columns]))
        room = np.abs(values) * np.where(np.isinf(reach), 1, reach)
        np.subtract.at(self._least, rows, room)
        np.add.at(self._most, rows, room)
        return np.unique(rows)
