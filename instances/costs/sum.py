"""A sum of set functions."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from instances.basics.errors import located
from instances.basics.frozen import FrozenDict, assign
from instances.basics.numbers import ONE, ZERO
from instances.basics.vectors import Floats, RationalVector
from instances.costs.callable import as_set_function
from instances.costs.curve import Gradient
from instances.costs.function import AsTable, Point, SetFunction, SetFunctionLike, Structure
from instances.costs.layout import Layout, Tabulation


@dataclass(frozen=True, init=False)
class Sum(SetFunction):
    """The sum of set functions."""

    terms: tuple[SetFunction, ...]

    def __init__(self, terms: Iterable[SetFunctionLike]) -> None:
        assign(self, terms=tuple(as_set_function(term) for term in terms))

    def value(self, chosen: frozenset[Any]) -> Fraction:
        return sum((term.checked(chosen) for term in self.terms), ZERO)

    @cached_property
    def elements(self) -> Collection[Any] | None:
        if any(term.elements is None for term in self.terms):
            return None
        return FrozenDict((name, None) for term in self.terms for name in term.elements or ())

    @cached_property
    def structure(self) -> Structure | None:
        linear: dict[Any, Fraction] = defaultdict(Fraction)
        curves = []
        for term in self.terms:
            if term.structure is None:
                return None
            curves += list(term.structure.curves)
            for name, weight in term.structure.linear.items():
                linear[name] += weight
        return Structure(linear, curves)

    @cached_property
    def error(self) -> Fraction:
        return max((term.error for term in self.terms), default=ZERO)

    @cached_property
    def monotone(self) -> bool:
        return all(term.monotone for term in self.terms)

    @cached_property
    def submodular(self) -> bool:
        return all(term.submodular for term in self.terms)

    @cached_property
    def supermodular(self) -> bool:
        return all(term.supermodular for term in self.terms)

    @property
    def degree(self) -> Fraction | None:
        degrees = [term.degree or ZERO for term in self.terms]
        return max(degrees, default=ONE) if all(degrees) else None

    def over(self, names: Sequence[str], as_table: AsTable) -> SetFunction:
        terms = []
        for index, term in enumerate(self.terms):
            with located(f"terms[{index}]"):
                terms.append(term.over(names, as_table))
        return self if all(a is b for a, b in zip(terms, self.terms, strict=True)) else Sum(terms)

    def tabulate(self, layout: Layout) -> Tabulation:
        return added([term.tabulate(layout) for term in self.terms], layout)

    def expectation(self, x: Point) -> float:
        return sum((term.expectation(x) for term in self.terms), 0.0)

    @cached_property
    def _terms_of(self) -> dict[Any, list[int]]:
        """The terms in which each element counts; under None, those where any may."""
        found = defaultdict(list)
        for index, term in enumerate(self.terms):
            for name in [None] if term.elements is None else term.elements:
                found[name].append(index)
        return dict(found)

    def gradient(self, x: Point, active: Sequence[Any]) -> Gradient:
        touched = sorted({i for name in (None, *active) for i in self._terms_of.get(name, ())})
        parts = [self.terms[index].gradient(x, active) for index in touched]
        return lambda point: sum((part(point) for part in parts), np.zeros(len(active)))

    def to_json(self) -> dict[str, Any]:
        return {"type": "sum", "terms": [term.to_json() for term in self.terms]}


def added(parts: Sequence[Tabulation], layout: Layout) -> Tabulation:
    """The sum of several costs."""
    if len(parts) == 1:
        return parts[0]
    ceiling = sum((part.ceiling for part in parts), ZERO) or ONE
    shares = [float(part.ceiling / ceiling) for part in parts]

    def exact(block: int, positions: Any) -> RationalVector:
        result = RationalVector(np.zeros(layout.block_size, np.int64)).take(positions)
        for part in parts:
            result = result.plus(part.exact(block, positions))
        return result

    def approximate(block: int) -> Floats:
        result = np.zeros(layout.block_size)
        for share, part in zip(shares, parts, strict=True):
            result += share * part.approximate(block)
        return result

    worst = max((part.roundings for part in parts), default=0)
    return Tabulation(exact, approximate, ceiling, worst + len(parts) + 2)
