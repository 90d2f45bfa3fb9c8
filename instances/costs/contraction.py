"""The multilinear extension of a table of 2^n values, in which bit i stands for element i."""

import numpy as np

from instances.basics import clock
from instances.basics.vectors import Floats, RationalVector
from instances.costs.curve import Gradient


def _contract(table: Floats, x: Floats) -> Floats:
    """Average out the highest ``len(x)`` bits."""
    for chance in x[::-1].tolist():
        without, within = table.reshape(2, -1)
        table = (1 - chance) * without + chance * within
    return table


def expectation(values: RationalVector, x: Floats) -> float:
    return float(_contract(values.floats(), x)[0])


def gradient(values: RationalVector, active: int, rest: Floats) -> Gradient:
    """The derivatives in the lowest ``active`` bits, the others being drawn as in ``rest``."""
    tables = np.empty((active, 2 ** (active - 1)))
    for bit in range(active):
        clock.tick()
        # Subtracting exactly, and only then averaging, keeps small derivatives accurate.
        pairs = values.numerators.reshape(-1, 2, 2**bit)
        marginals = RationalVector((pairs[:, 1] - pairs[:, 0]).ravel(), values.denominator)
        tables[bit] = _contract(marginals.floats(), rest)
    others = np.array([np.delete(np.arange(active), bit) for bit in range(active)])

    def derivatives(point: Floats) -> Floats:
        table = tables
        for chance in point[others].T[::-1, :, None]:
            half = table.shape[1] // 2
            table = (1 - chance) * table[:, :half] + chance * table[:, half:]
        return table[:, 0]

    return derivatives
