"""Algorithm 2 of section 4 as printed, faults included, and this project's repair of it.

The primal never depends on λ, so the run keeps λα and λβ.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from certify.algorithms.protocol import PackingSetup, ResourceArrival
from certify.algorithms.roots import root
from instances.basics.numbers import rational
from instances.problems.row_duals import PackingDuals

_ROUNDING = 1e-12


@dataclass
class _Row:
    alpha: float = 0.0
    load: float = 0.0


Column = list[tuple[float, _Row]]
"""A resource's entry b in each of its rows, its box row last."""


class PackingAlgorithm:
    """Raise x while Σ b·α is below the gradient, each α growing exponentially in its row's load."""

    name = "packing"
    problem = "packing"
    rounds_to_whole = True
    """An x of 1 may be rounded, so it is judged within the tolerance as any other float is."""

    def start(self, setup: PackingSetup) -> None:
        self.setup = setup
        self.log_factor = setup.log_factor
        self.rows = {name: _Row() for name in setup.rows}
        self.boxes: dict[str, _Row] = {}
        self.x: dict[str, float] = {}
        self.beta: dict[str, float] = {}
        self.expectation: Callable[[Mapping[str, float]], float] = lambda x: 0.0

    def arrive(self, resource: ResourceArrival) -> Mapping[str, float]:
        e, self.expectation = resource.name, resource.expectation
        self.boxes[e] = _Row()
        column = [(float(b), self.rows[row]) for row, b in resource.column.items()]
        column.append((float(1 / self.setup.box), self.boxes[e]))
        self.beta[e] = gradient = resource.gradient(self.x)
        x = self._raise(column, gradient) if _price(column) < gradient else 0.0
        # Just short of 1, x would leave a substitute a tiny gradient, and any gradient raises it.
        self.x[e] = 1.0 if x > 1 - _ROUNDING else x
        return {e: self.x[e]}

    def _raise(self, column: Column, gradient: float) -> float:
        x = self._root(column, gradient)
        self._advance(column, gradient, x)
        return x

    def _root(self, column: Column, gradient: float) -> float:
        """The x at which Σ b·α reaches the gradient."""
        missing = gradient - _price(column)
        terms = [
            (b * row.alpha + gradient / self.setup.d, self.log_factor * b) for b, row in column
        ]
        alone = min(math.log1p(missing / size) / rate for size, rate in terms)
        return root(lambda x: sum(s * math.expm1(rate * x) for s, rate in terms) - missing, alone)

    def _advance(self, column: Column, gradient: float, x: float) -> None:
        for b, row in column:
            size = row.alpha + gradient / (b * self.setup.d)
            row.alpha += size * math.expm1(self.log_factor * b * x)
            row.load += b * x

    def duals(self, lam: Fraction, mu: Fraction) -> PackingDuals:
        per_box = lam * self.setup.box  # the instance's own box is x ≤ 1
        return PackingDuals(
            alpha={name: rational(row.alpha) / lam for name, row in self.rows.items()},
            beta={e: rational(gradient) / lam for e, gradient in self.beta.items()},
            gamma=mu / lam * rational(self.expectation(self.x)),
            box={e: rational(row.alpha) / per_box for e, row in self.boxes.items()},
        )


class GuardedPackingAlgorithm(PackingAlgorithm):
    """Algorithm 2 with three changes, which make it always feasible.

    1. d is the most rows that one resource is in.
    2. For a linear objective, ρ is the widest spread of value/weight within a row.
    3. x also stops when a row is full, and that row's α pays what is missing.

    It claims the theorem's ratio on runs where the third never acts.
    """

    name = "packing-guarded"

    def start(self, setup: PackingSetup) -> None:
        super().start(replace(setup, d=setup.column_sparsity, rho=setup.value_spread or setup.rho))
        self.stopped = False

    def _raise(self, column: Column, gradient: float) -> float:
        room = min(max(0.0, 1 - row.load) / b for b, row in column)
        x = min(room, self._root(column, gradient))
        self._advance(column, gradient, x)
        full = [(b, row) for b, row in column if row.load > 1 - _ROUNDING]
        for _, row in full:
            row.load = 1.0
        missing = gradient - _price(column)
        if full and missing > 0:
            b, row = max(full, key=lambda entry: entry[0])
            row.alpha += missing / b
            self.stopped |= missing > _ROUNDING * gradient
        return x

    def claimed_ratio(self, lam: Fraction, mu: Fraction) -> Fraction | None:
        return None if self.stopped else self.setup.theorem_ratio(lam, mu)


def _price(column: Column) -> float:
    return math.fsum(b * row.alpha for b, row in column)
