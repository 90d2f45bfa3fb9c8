"""The weight of a cut in a graph: submodular, and not monotone."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from instances.basics.errors import InputError, quote
from instances.basics.frozen import FrozenDict, assign
from instances.basics.numbers import ONE, ZERO, Number, non_negative, to_json
from instances.basics.vectors import Floats, RationalVector, integers
from instances.costs.curve import Gradient
from instances.costs.fixed_charge import FixedCharge
from instances.costs.function import Point, SetFunction, Structure
from instances.costs.layout import Layout, Tabulation
from instances.costs.sum import added

_ROUNDING = 1e-14


@dataclass(frozen=True, init=False)
class Cut(SetFunction):
    """The weight of the edges [u, v, weight] that leave the chosen set."""

    edges: tuple[tuple[str, str, Fraction], ...]
    directed: bool
    submodular = True

    def __init__(self, edges: Iterable[tuple[str, str, Number]], directed: bool = False) -> None:
        read = []
        for index, edge in enumerate(edges):
            if isinstance(edge, str) or len(edge) != 3:
                raise InputError(f"expected (u, v, weight), got {quote(edge)}", f"edges[{index}]")
            read.append((edge[0], edge[1], non_negative(edge[2], f"edges[{index}]")))
        assign(self, edges=tuple(read), directed=bool(directed))

    @cached_property
    def _arcs(self) -> list[tuple[str, str, Fraction]]:
        arcs = [(u, v, w) for u, v, w in self.edges if u != v and w]
        return arcs if self.directed else arcs + [(v, u, w) for u, v, w in arcs]

    def value(self, chosen: frozenset[Any]) -> Fraction:
        return sum((w for u, v, w in self._arcs if u in chosen and v not in chosen), ZERO)

    @cached_property
    def elements(self) -> Collection[Any]:
        return FrozenDict((end, None) for u, v, _ in self.edges for end in (u, v))

    @cached_property
    def structure(self) -> Structure:
        """An arc u→v pays its weight if either end is chosen, and gives it back if v is."""
        linear: dict[str, Fraction] = defaultdict(Fraction)
        pairs: dict[tuple[str, ...], Fraction] = defaultdict(Fraction)
        for u, v, weight in self._arcs:
            linear[v] -= weight
            pairs[tuple(sorted((u, v)))] += weight
        curves = [FixedCharge(w).of(dict.fromkeys(ends, ONE)) for ends, w in pairs.items()]
        return Structure(linear, curves)

    def tabulate(self, layout: Layout) -> Tabulation:
        linear = RationalVector.of(self.structure.linear.get(key, ZERO) for key in layout.keys)
        size = max(1, -sum(linear.numerators.tolist()))
        inner, outer = layout.sums(integers(linear.numerators, size))
        refund = Tabulation(
            lambda block, at: RationalVector(inner[at] + outer[block], linear.denominator),
            lambda block: RationalVector(inner + outer[block], size).floats(),
            Fraction(size, linear.denominator),
            3,
        )
        parts = [curve.tabulate(layout) for curve in self.structure.curves]
        return added([refund, *parts], layout)

    def expectation(self, x: Point) -> float:
        return math.fsum(float(w) * x.get(u, 0) * (1 - x.get(v, 0)) for u, v, w in self._arcs)

    @cached_property
    def _neighbours(self) -> dict[str, list[tuple[str, float, float]]]:
        """For each node: the other end of each arc, its weight if it leaves, and its weight."""
        found = defaultdict(list)
        for u, v, weight in self._arcs:
            found[u].append((v, float(weight), float(weight)))
            found[v].append((u, 0.0, float(weight)))
        return dict(found)

    def gradient(self, x: Point, active: Sequence[Any]) -> Gradient:
        def derivative(name: str, moved: Point) -> float:
            arcs = self._neighbours.get(name, ())
            total = math.fsum(out - w * moved.get(other, x.get(other, 0)) for other, out, w in arcs)
            # Algorithm 2 acts on the sign alone, so rounding must not make a zero positive.
            return total if abs(total) > _ROUNDING * sum(out for _, out, _ in arcs) else 0.0

        def derivatives(point: Floats) -> Floats:
            moved = dict(zip(active, point.tolist(), strict=True))
            return np.array([derivative(name, moved) for name in active])

        return derivatives

    def to_json(self) -> dict[str, Any]:
        edges = [[u, v, to_json(weight)] for u, v, weight in self.edges]
        return {"type": "cut", "directed": self.directed, "edges": edges}
