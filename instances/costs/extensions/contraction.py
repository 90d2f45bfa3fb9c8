"""The multilinear extension of a table of 2^n values, in which bit i stands for element i."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.basics.vectors import Floats, RationalVector
from instances.costs.curve import Gradient
from instances.costs.layout import Layout, Tabulation
from instances.costs.stored import MAX_EVALUATED, all_values

_Tabulate: TypeAlias = Callable[[Layout], Tabulation]
_Elements: TypeAlias = Collection[Any] | None


def expectation(tabulate: _Tabulate, elements: _Elements, x: Mapping[Any, float]) -> float:
    drawn = [name for name in (x if elements is None else elements) if x.get(name)]
    return float(_contract(_values(tabulate, drawn).floats(), [x[e] for e in drawn])[0])


def gradient(
    tabulate: _Tabulate, elements: _Elements, x: Mapping[Any, float], active: Sequence[Any]
) -> Gradient:
    moving = set(active)
    drawn = [e for e in (x if elements is None else elements) if x.get(e) and e not in moving]
    return _gradient(_values(tabulate, [*active, *drawn]), len(active), [x[e] for e in drawn])


def _values(tabulate: _Tabulate, names: Sequence[Any]) -> RationalVector:
    layout = Layout.subsets(names)
    if layout.count > MAX_EVALUATED:
        raise TooLargeError(
            f"the multilinear extension of this cost has no closed form, and {len(names)} "
            "resources are in play where 22 can be enumerated"
        )
    return all_values(tabulate(layout), layout)


def _contract(table: Floats, x: Sequence[float]) -> Floats:
    """Average out the highest ``len(x)`` bits."""
    for chance in reversed(x):
        without, within = table.reshape(2, -1)
        table = (1 - chance) * without + chance * within
    return table


def _gradient(values: RationalVector, active: int, rest: Sequence[float]) -> Gradient:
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
