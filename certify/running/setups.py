"""What each problem tells an algorithm in advance."""

from collections.abc import Iterable
from fractions import Fraction

from certify.algorithms.protocol import AllocationSetup, CoveringSetup, PackingSetup, Setup
from instances.basics.numbers import ONE
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance
from instances.problems.row_problems import Covering, Packing


def setup_of(instance: Instance) -> Setup:
    if isinstance(instance, Allocation):
        return AllocationSetup(tuple(instance.resources))
    if isinstance(instance, Covering):
        return CoveringSetup(instance.resources, instance.objective, instance.row_sparsity)
    return PackingSetup(
        rows=tuple(row.name for row in instance.rows),
        box=ONE if instance.objective.monotone else Fraction(2, 3),
        d=instance.row_sparsity,
        rho=_widest(list(row.normalised.values()) for row in instance.rows),
        column_sparsity=1 + max(map(len, instance.columns.values()), default=0),
        value_spread=_value_spread(instance),
    )


def _value_spread(instance: Packing) -> Fraction | None:
    structure = instance.objective.structure
    if instance.objective.degree != 1 or structure is None:
        return None
    values = structure.linear
    return _widest(
        [values[name] / b for name, b in row.normalised.items() if values.get(name)]
        for row in instance.rows
    )


def _widest(rows: Iterable[list[Fraction]]) -> Fraction:
    return max((max(row) / min(row) for row in rows if row), default=ONE)
