"""Float heuristics for ``splitting``: subgradient steps on the split, and local search on the set.

Only the quality of the floor depends on this module, never its validity.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.basics.vectors import Floats, Integers, integers
from instances.costs.weighted import Weighted

_Members: TypeAlias = Sequence[Sequence[tuple[int, int]]]
"""The pairs (element, load) of each term."""

_MOST_CELLS = 2**23
_SMALL_GRID = 2**12


class _Terms:
    """The terms side by side: row j holds the elements of term j, padded to one length."""

    def __init__(
        self, terms: Sequence[Weighted], members: _Members, unit: Fraction, sign: int, elements: int
    ) -> None:
        width = max(1, *map(len, members))
        if width * len(terms) > _MOST_CELLS:
            raise TooLargeError(f"{len(terms):,} terms of up to {width:,} elements are too many")
        padded = [[*own, *[(0, 0)] * (width - len(own))] for own in members]
        self.element = np.array([[element for element, _ in row] for row in padded])
        self.load = integers([[w for _, w in row] for row in padded], max(t.top for t in terms))
        self.real = self.load > 0
        portions = [[w / term.top for _, w in row] for term, row in zip(terms, padded, strict=True)]
        self.portion = np.maximum(portions, 1e-250)
        self.terms, self.elements = terms, elements
        self.scales = [sign * float(term.ceiling / unit) for term in terms]
        self.large = [j for j, term in enumerate(terms) if term.top > _SMALL_GRID]
        self.small = np.array([[term.top <= _SMALL_GRID] for term in terms])
        tables = [
            scale * term.approximate(np.arange(term.top + 1 if small else 1))
            for term, scale, small in zip(terms, self.scales, self.small[:, 0], strict=True)
        ]
        self.table = np.concatenate(tables)
        self.offset = np.cumsum([0, *map(len, tables[:-1])])[:, None]

    def heights(self, loads: Integers) -> Floats:
        """sign·value of term j at each of ``loads[j]``."""
        result: Floats = self.table[np.where(self.small, loads, 0).astype(np.intp) + self.offset]
        for j in self.large:
            result[j] = self.scales[j] * self.terms[j].approximate(loads[j])
        return result

    def per_element(self, cells: Floats) -> Floats:
        totals = np.bincount(self.element[self.real], cells[self.real], self.elements)
        return np.asarray(totals, dtype=np.float64)

    def descend(self, chosen: NDArray[np.bool_], gains: Floats) -> float:
        """Flip elements of ``chosen`` while that lowers its slack, and return the slack."""
        for _ in range(4 * self.elements):
            clock.tick()
            inside = chosen[self.element]
            loads = (self.load * inside).sum(axis=1, keepdims=True)
            now = self.heights(loads)
            moved = self.heights(loads + np.where(inside, -self.load, self.load)) - now
            change = self.per_element(moved) + np.where(chosen, gains, -gains)
            flip = int(change.argmin())
            if change[flip] > -1e-14:
                break
            chosen[flip] ^= True
        return float(now.sum() - gains[chosen].sum())

    def choose(self, shares: Floats) -> tuple[float, Floats]:
        """Each term's best prefix at its own shares: the total slack, and what each took."""
        ratio = np.where(self.real, shares / self.portion, -np.inf)
        order = np.argsort(-ratio, axis=1, kind="stable")
        loads = np.take_along_axis(self.load, order, 1).cumsum(axis=1)
        slacks = self.heights(loads) - np.take_along_axis(shares, order, 1).cumsum(axis=1)
        least = slacks.min(axis=1, keepdims=True)
        prefix = (np.arange(order.shape[1]) <= slacks.argmin(axis=1)[:, None]) & (least < 0)
        taken = np.zeros(shares.shape)
        np.put_along_axis(taken, order, prefix, 1)
        return float(np.minimum(least, 0).sum()), taken


def proposals(
    terms: Sequence[Weighted],
    members: _Members,
    exact_gains: Sequence[Fraction],
    unit: Fraction,
    sign: int,
    rounds: Sequence[int],
) -> Iterator[tuple[list[list[float]], list[int]]]:
    """After each number of ``rounds``: the terms' shares of the gains over ``unit``, and a set."""
    gains = np.array([float(gain / unit) for gain in exact_gains])
    side = _Terms(terms, members, unit, sign, len(gains))
    alone = (np.abs(side.heights(side.load)) + 1e-200) * side.real
    shares = alone / np.maximum(side.per_element(alone), 1e-300)[side.element] * gains[side.element]
    degree = np.maximum(side.per_element(side.real.astype(float)), 1)
    incumbent = np.zeros(len(gains), dtype=bool)
    upper = side.descend(incumbent, gains)
    lower, kept, votes, pace, stalled = -np.inf, shares, np.zeros(len(gains)), 1.0, 0
    direction = np.zeros(shares.shape)
    for count in range(rounds[-1] + 1):
        clock.tick()
        total, taken = side.choose(shares)
        mean = side.per_element(taken) / degree
        votes += (mean - votes) * 0.1
        stalled += 1
        if total > lower:
            lower, kept, stalled = total, shares, 0
        elif stalled % 15 == 0:
            pace *= 0.6
        if count in rounds or count % 50 == 0:
            trial = votes > 0.5
            if (slack := side.descend(trial, gains)) < upper:
                upper, incumbent = slack, trial
        if count in rounds:
            yield kept.tolist(), np.flatnonzero(incumbent).tolist()
        direction = 0.6 * direction + (taken - mean[side.element]) * side.real
        if norm := float((direction**2).sum()):
            shares = shares - pace * max(upper - total, 0) / norm * direction
