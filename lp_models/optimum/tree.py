"""The open boxes of a branch and bound, and the record of how the others were closed.

Until the last box is closed, every solution that beats the goal lies in an open one.
"""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count

from instances.problems.integer_program import Box, Branch, Multipliers, Narrowed
from lp_models.solving.scaling import scaled

MOST_MULTIPLIERS = 300_000
"""A proof with more is not kept for a certificate."""

_MOST_WAITING = 2 * 10**7
_PLUNGE = 32


@dataclass
class _Record:
    steps: list[Multipliers] = field(default_factory=list)
    split: tuple[int, int] | None = None
    parts: tuple["_Record", ...] = ()


@dataclass
class Node:
    box: Box | None
    bound: Fraction | None = None
    record: _Record = field(default_factory=_Record)
    origin: tuple[int, int, float, float] | None = None
    """The variable and side that made it, how far that moved the variable, and the LP before."""


class Tree:
    """Goes depth first for a while, where LPs differ little, and then to the box of least bound."""

    def __init__(self, box: Box) -> None:
        self.node = Node(box)
        self._root, self._kept, self._width = self.node.record, 0, len(box.lower)
        self._near: list[Node] = []
        self._far: list[tuple[float, int, Node]] = []
        self._order, self._returns = count(), count(1)

    @property
    def is_recorded(self) -> bool:
        return self._kept <= MOST_MULTIPLIERS

    def bound(self) -> Fraction | None:
        """No solution in an open box costs less."""
        bounds = [node.bound for node in (self.node, *self._near, *(n for *_, n in self._far))]
        known = [bound for bound in bounds if bound is not None]
        return min(known) if len(known) == len(bounds) else None

    def keep(self, multipliers: Multipliers, found: Narrowed) -> None:
        """Apply a step to the current node, and record it if it did anything."""
        node = self.node
        if found.bound is not None and (node.bound is None or found.bound > node.bound):
            node.bound = found.bound
        if found.box is not node.box:
            node.box, self._kept = found.box, self._kept + 1 + len(multipliers.rows)
            if self.is_recorded:
                node.record.steps.append(multipliers)

    def split(self, variable: int, most: int, first: int) -> list[Node]:
        """Go on in the part ``first``, 0 for the lower, and leave the other waiting."""
        node, self._kept = self.node, self._kept + 1
        assert node.box is not None
        parts = [Node(box, node.bound) for box in node.box.split(variable, most)]
        if self.is_recorded:
            node.record.split, node.record.parts = (variable, most), tuple(p.record for p in parts)
        self._near.append(parts[1 - first])
        self.node = parts[first]
        return parts

    def advance(self, nearest: bool = False) -> bool:
        """Leave a closed node for an open one. False if there is none."""
        crowded = len(self._far) * self._width > _MOST_WAITING
        if self._near and (nearest or crowded or next(self._returns) % _PLUNGE):
            self.node = self._near.pop()
            return True
        while self._near:
            node = self._near.pop()
            rank = -math.inf if node.bound is None else scaled(node.bound)
            heapq.heappush(self._far, (rank, next(self._order), node))
        if not self._far:
            return False
        self.node = heapq.heappop(self._far)[-1]
        return True

    def branches(self) -> Iterator[Branch]:
        waiting = [self._root]
        while waiting:
            record = waiting.pop()
            yield Branch(record.steps, record.split)
            waiting += reversed(record.parts)
