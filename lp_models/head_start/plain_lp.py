"""Covering and packing with a linear objective: the plain LP, and a greedy solution along it.

The LP is solved on a growing core of columns, since most of a large one's are never worth using.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import chain

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, csr_array

from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ONE, ZERO
from instances.basics.vectors import Floats, RationalVector
from instances.problems.row_duals import RowPricing
from instances.problems.row_problems import RowProblem
from lp_models.optimum.candidate import Candidate, better, selected
from lp_models.results import HeadStart
from lp_models.solving.highs import Solver, Vectors
from lp_models.solving.scaling import scaled, unit_near
from lp_models.solving.simplex import BoundedLP, Optimal

_GRID = 2**40
_LARGEST_EXACT_CORE = 20_000
_WHOLE = 1e-6
_BLOCK = 1000
_FULL = 1 - 1e-9


def for_linear_objective(
    instance: RowProblem, rows: Sequence[Mapping[str, Fraction]], is_the_lp: bool
) -> HeadStart:
    """``rows`` are each against 1. If there are no others, this ``is_the_lp`` of the instance."""
    for_proof, lp = clock.remaining() / 3, _PlainLP(instance, rows)
    best = lp.greedy(np.lexsort((lp.merits, lp.costs >= 0)))
    with suppress(UnfinishedError), clock.limit(clock.remaining() * 0.6):
        lp.solve(best)
    with suppress(UnfinishedError):
        reduced = lp.costs - lp.matrix.T @ (instance.sign * lp.y)
        along = lp.greedy(np.lexsort((lp.merits, reduced, -lp.x)))
        best = better(instance.sign, best, along) if best else along
    alpha, value = [lp.unit * round(y * _GRID) / _GRID for y in lp.y.tolist()], None
    with suppress(UnfinishedError), clock.limit(clock.remaining() * 0.5):
        clock.tick()
        alpha, value = lp.exactly() or (alpha, None)
    keys = ((row.name, frozenset[str]()) for row in instance.rows)
    with clock.extended(for_proof):  # all the work so far would be lost without it
        proof = RowPricing(instance, dict(zip(keys, alpha, strict=True))).prove()
    improve = lp.rounded_cover if lp.solved and lp.sign > 0 else None
    return HeadStart(best, proof, value if is_the_lp else None, (len(rows), len(lp.costs)), improve)


class _PlainLP:
    """Minimise costs·x over [0, 1], with sign·(matrix·x − 1) ≥ 0. Costs are in ``unit``s."""

    def __init__(self, instance: RowProblem, rows: Sequence[Mapping[str, Fraction]]) -> None:
        assert instance.objective.structure is not None
        self.instance, self.rows, self.sign = instance, rows, instance.sign
        linear, position = instance.objective.structure.linear, instance.position
        self.values = RationalVector.of(linear.get(name, ZERO) for name in instance.resources)
        sizes = np.sort(abs(self.values.numerators[self.values.numerators != 0]))
        middle = int(sizes[len(sizes) // 2]) if len(sizes) else 1
        self.unit = unit_near(Fraction(middle, self.values.denominator))
        self.costs = self.sign * np.clip(self.values.floats(self.unit), -1e9, 1e9)
        entries = [
            1.0 if a is ONE else scaled(a) for row in clock.ticking(rows) for a in row.values()
        ]
        columns = np.fromiter(map(position.__getitem__, chain.from_iterable(rows)), np.int32)
        starts = np.cumsum([0, *map(len, rows)])
        shape = len(rows), len(position)
        self.matrix = csc_array(csr_array((np.minimum(entries, 1e9), columns, starts), shape))
        self.merits = self.costs / np.maximum(self.matrix.sum(axis=0), 1e-12)
        self.x, self.y = np.zeros(shape[1]), np.zeros(shape[0])
        """The core's last solution, and the multipliers with the best bound so far."""
        self.core = np.zeros(0, dtype=np.intp)
        self.solver, self.solved = Solver(), False

    def greedy(self, order: NDArray[np.intp]) -> Candidate | None:
        """Take each column that helps or fits, in order; then drop what a cover can spare."""
        starts, rows, entries = self.matrix.indptr, self.matrix.indices, self.matrix.data
        load, taken = np.zeros(len(self.rows)), set[int]()
        for j in self._undecided(order, load, taken):
            own, a = rows[starts[j] : starts[j + 1]], entries[starts[j] : starts[j + 1]]
            if self.sign > 0:
                wanted = (load[own] < 1).any()
            else:
                wanted = self.costs[j] < 0 and (load[own] + a <= 1 - 1e-9 * (a != 1)).all()
            if wanted:
                load[own] += a
                taken.add(j)
        dearest_first = sorted(taken, key=self.costs.__getitem__)[::-1] if self.sign > 0 else ()
        for j in clock.ticking(dearest_first):
            own, a = rows[starts[j] : starts[j + 1]], entries[starts[j] : starts[j + 1]]
            if (load[own] - a >= 1 + 1e-9 * (a != 1)).all():
                load[own] -= a
                taken.remove(j)
        return selected(self.instance, taken)

    def _undecided(self, order: NDArray[np.intp], load: Floats, taken: set[int]) -> Iterator[int]:
        """The columns in order, less those that can be left or taken a block at a time."""
        for start in range(0, len(order), _BLOCK):
            clock.tick()
            block = order[start : start + _BLOCK]
            part = self.matrix[:, block]
            if self.sign > 0:
                yield from block[part.T @ (load < 1) > 0].tolist()
            elif self.costs[block].max() < 0 and (after := load + part.sum(axis=1)).max() < _FULL:
                load[:] = after
                taken.update(block.tolist())
            else:
                part.data = part.data + load[part.indices] > 1
                yield from block[part.sum(axis=0) == 0].tolist()

    def solve(self, start: Candidate | None) -> None:
        count = len(self.rows)
        limits = [np.ones(count), np.full(count, self.sign * np.inf)][:: self.sign]
        self.solver.add_rows(limits[0], limits[1], Vectors.of([[]] * count))
        everything = np.arange(len(self.costs))
        new = np.array(start.configurations[0], dtype=np.intp) if start else everything
        self._generate(np.union1d(new, np.argsort(self.merits)[: 2 * count]))
        self.solved = True

    def _generate(self, new: NDArray[np.intp]) -> None:
        """Add these columns, and then those of negative reduced cost until none is left."""
        best = -np.inf
        while True:
            if len(new):
                self._add(new)
            answer = self.solver.solve()
            self.x[self.core], y = answer.x, np.maximum(self.sign * answer.duals, 0)
            reduced = self.costs - self.matrix.T @ (self.sign * y)
            if (bound := self.sign * y.sum() + np.minimum(reduced, 0).sum()) >= best:
                best, self.y = bound, y
            reduced[self.core] = 0
            new = np.flatnonzero(reduced < -1e-9)
            new = new[np.argsort(reduced[new])][: max(len(self.rows), len(self.core) // 4, 200)]
            if not len(new):
                return

    def _add(self, new: NDArray[np.intp]) -> None:
        part = self.matrix[:, new]
        columns = Vectors(part.indptr.astype(np.int32), part.indices.astype(np.int32), part.data)
        self.solver.add_columns(self.costs[new], np.zeros(len(new)), np.ones(len(new)), columns)
        self.core = np.append(self.core, new)

    def rounded_cover(self, best: Candidate) -> Candidate:
        """The better of ``best`` and a cover made by fixing the LP's largest x at 1, one by one."""
        clock.progress("offline optimum: rounding the plain LP")
        with suppress(UnfinishedError):
            for _ in range(len(self.rows)):
                x = self.x[self.core]
                if not (fractional := np.where(x < 1 - _WHOLE, x, 0)).max() > _WHOLE:
                    break
                fixed = np.flatnonzero(x >= fractional.max() + _WHOLE / 2)
                fixed = np.append(fixed, fractional.argmax())
                self.solver.set_bounds(fixed, np.ones(len(fixed)), np.ones(len(fixed)))
                self._generate(np.zeros(0, dtype=np.intp))
        with suppress(UnfinishedError), clock.extended(0.1):
            return better(self.sign, best, self.greedy(np.lexsort((self.merits, -self.x))))
        return best

    def exactly(self) -> tuple[list[Fraction], Fraction] | None:
        """The core's exact multipliers, and its value, which a feasible x attains."""
        if not self.solved or len(self.core) > _LARGEST_EXACT_CORE:
            return None
        names = [self.instance.resources[j] for j in self.core.tolist()]
        place = {name: k for k, name in enumerate(names)}
        core = BoundedLP(
            self.values.take(self.core).times(self.sign).fractions(),
            [(0, 1)] * len(names),
            [{place[e]: row[e] for e in row.keys() & place.keys()} for row in self.rows],
            [(1, None) if self.sign > 0 else (None, 1)] * len(self.rows),
        )
        if not isinstance(found := core.solve(self.solver), Optimal):
            return None
        y = [self.sign * found.y.get(i, ZERO) for i in range(len(self.rows))]
        return y, self.sign * found.value
