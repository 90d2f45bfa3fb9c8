"""A set function on fewer elements."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import TypeVar

from instances.costs.callable import as_set_function
from instances.costs.coverage import Coverage
from instances.costs.cut import Cut
from instances.costs.function import SetFunction
from instances.costs.linear import Linear
from instances.costs.sum import Sum
from instances.costs.table import Table
from instances.costs.weighted import Weighted

T = TypeVar("T")


def without(function: SetFunction, removed: Collection[str]) -> SetFunction:
    """A function that never mentions ``removed``, with the same value on every set of the rest."""
    if not any(name in removed for name in function.elements or ()):
        return function
    if isinstance(function, Weighted):
        return function.curve.of(_rest(function.weights, removed))
    if isinstance(function, Coverage):
        return Coverage(_rest(function.sets, removed), function.values)
    if isinstance(function, Sum):
        return Sum(without(term, removed) for term in function.terms)
    if isinstance(function, Cut):
        return _cut_without(function, removed)
    if isinstance(function, Table):
        return Table.of(function, list(_rest(function.elements, removed)))
    return as_set_function(function.value)


def _rest(entries: Mapping[str, T], removed: Collection[str]) -> dict[str, T]:
    return {name: entry for name, entry in entries.items() if name not in removed}


def _cut_without(cut: Cut, removed: Collection[str]) -> SetFunction:
    """An edge to a node that is never chosen leaves every set that holds its other end."""
    inner = [(u, v, w) for u, v, w in cut.edges if u not in removed and v not in removed]
    leaving: dict[str, Fraction] = {}
    for u, v, weight in cut.edges:
        for tail, head in [(u, v)] if cut.directed else [(u, v), (v, u)]:
            if head in removed and tail not in removed:
                leaving[tail] = leaving.get(tail, 0) + weight
    return Sum([Cut(inner, cut.directed), Linear().of(leaving)])
