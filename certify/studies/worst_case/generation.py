"""Column generation: in floats while that helps, and then in rationals. It only proposes.

The LP is turned over, so that it always has an optimum: the least cost of the optimum's strategies
where greedy pays 1. That is 1/ratio. The columns must have no ``trap``, so that it is above 0.
"""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction

import numpy as np

from certify.studies.worst_case.columns import Column, Columns
from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ONE, ZERO
from instances.basics.vectors import Floats
from lp_models.solving.highs import Solver, Vectors
from lp_models.solving.simplex import BoundedLP, Optimal

_NOISE = 1e-9


class Generation:
    """``resources`` and ``weights`` are the best proposals so far; ``finished`` if optimal."""

    def __init__(self, columns: Columns) -> None:
        self.columns, self.finished = columns, False
        self.resources = {columns.plain(): ONE}
        self.weights: Sequence[Fraction] | None = None
        self._pool = dict.fromkeys(self.resources)
        self._floats = [np.array([float(v / (max(f) or 1)) for v in f]) for f in columns.values]

    def run(self) -> None:
        """Stops at the time limit."""
        with suppress(UnfinishedError), clock.limit(0.8 * clock.remaining()):
            self._in_floats()
        with suppress(UnfinishedError):
            self._in_rationals()

    def _in_floats(self) -> None:
        count, solver = self.columns.requests, Solver()
        solver.add_rows(
            [1] + [-math.inf] * count, [1] + [0] * count, Vectors.of([[]] * (count + 1))
        )
        sizes: dict[Column, float] = {}
        new, best, centre = list(self._pool), math.inf, None
        while new:
            sizes |= self._send(solver, new)
            answer, known = solver.solve(), list(sizes)
            self.resources = {
                known[j]: Fraction(answer.x[j] / sizes[known[j]])
                / (max(self.columns.values[known[j].curve]) or 1)
                for j in np.flatnonzero(answer.x > 0)
            }
            self._pool = dict.fromkeys([self.columns.plain(), *self.resources])
            if answer.objective <= 0:
                return
            ratio = 1 / answer.objective
            clock.progress(f"{count} requests: the ratio is about {ratio:.7g} or more")
            weights = np.maximum(-answer.duals[1:], 0) * ratio
            # Prices near the best ones so far give columns that stay useful.
            for tried in [weights] if centre is None else [0.8 * centre + 0.2 * weights, weights]:
                found, upper = self._price_floats(tried, ratio)
                if upper < best:
                    best, centre = upper, tried
                    self.weights = [Fraction(f"{own:.12g}") for own in tried]
                if new := [own for own in found if own not in sizes]:
                    break

    def _send(self, solver: Solver, new: Sequence[Column]) -> dict[Column, float]:
        """Add the columns, each divided by its size; and give the sizes."""
        after, sizes, costs, vectors = self.columns.after.tolist(), {}, [], []
        tables = [f.tolist() for f in self._floats]
        for column in new:
            f, greedy, optimum, regrets = tables[column.curve], 0, 0, []
            for a, o in zip(column.greedy, column.optimum, strict=True):
                regrets.append(f[after[a][greedy]] - f[after[o][greedy]])
                greedy, optimum = after[a][greedy], after[o][optimum]
            entries = [f[greedy], *regrets]
            sizes[column] = size = max(f[optimum], *map(abs, entries)) or 1.0
            costs.append(f[optimum] / size)
            vectors.append([(i, a / size) for i, a in enumerate(entries) if a])
        solver.add_columns(costs, [0] * len(new), [math.inf] * len(new), Vectors.of(vectors))
        return sizes

    def _price_floats(self, weights: Floats, ratio: float) -> tuple[list[Column], float]:
        """Columns that break this proof of the ratio, and roughly the ratio that it does prove."""
        found, upper = [], 1.0
        for curve, f in enumerate(self._floats):
            least, trail = self.columns.least_regrets(f, weights)
            excess, paid = f[:, None] - least, f > 0
            if (excess[:, ~paid] > _NOISE * f[:, None]).any():
                upper = math.inf
            upper = max(upper, (excess[:, paid] / f[paid]).max(initial=0))
            gains = (excess - ratio * f) / np.maximum(f[:, None] + ratio * f, 1e-300)
            found += self.columns.traced(curve, trail, self._most(gains, _NOISE))
        return found, upper

    def _most(self, gains: Floats, above: float) -> np.ndarray:
        """The flat positions of the best gain for each Σa, and for each Σo."""
        size = len(gains)
        every = np.arange(size)
        ends = np.union1d(every * size + gains.argmax(axis=1), gains.argmax(axis=0) * size + every)
        return np.asarray(ends[gains.flat[ends] > above])

    def _in_rationals(self) -> None:
        count = self.columns.requests
        entries = {column: self.columns.entries(column) for column in self._pool}
        while True:
            clock.progress(f"{count} requests: solving exactly, with {len(entries)} columns")
            listed = list(entries.values())
            rows = [{j: own.greedy for j, own in enumerate(listed) if own.greedy}]
            for i in range(count):
                rows.append({j: own.regrets[i] for j, own in enumerate(listed) if own.regrets[i]})
            answer = BoundedLP(
                [own.optimum for own in listed],
                [(0, None)] * len(listed),
                rows,
                [(1, 1), *[(None, 0)] * count],
            ).solve()
            assert isinstance(answer, Optimal)
            self.resources = {own: x for own, x in zip(entries, answer.x, strict=True) if x}
            weights = [-answer.y.get(i + 1, ZERO) / answer.value for i in range(count)]
            if not (new := list(self._price_exactly(weights, 1 / answer.value))):
                self.weights, self.finished = weights, True
                return
            entries |= {column: self.columns.entries(column) for column in new}

    def _price_exactly(self, weights: Sequence[Fraction], ratio: Fraction) -> Iterable[Column]:
        for curve in range(len(self.columns.curves)):
            f, _, least, trail = self.columns.in_integers(curve, weights)
            taken, allowed = f[:, None] * ratio.denominator, f * ratio.numerator
            gains = taken - least * ratio.denominator - allowed
            sizes = np.maximum(np.maximum(taken + allowed, gains), 1)
            shares = -(-np.maximum(gains, 0) * 2**60 // sizes)  # rounded up, so that none is lost
            yield from self.columns.traced(curve, trail, self._most(shares.astype(float), 0))
