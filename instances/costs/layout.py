"""How all the configurations of a cost are numbered, and cut into cache-sized blocks."""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from itertools import product
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from instances.basics.vectors import Floats, RationalVector

Groups: TypeAlias = Sequence[Sequence[int]]

_BLOCK = 2**15
_CACHED_CONFIGURATIONS = 2**22


@dataclass(frozen=True, eq=False)
class Layout:
    """Items in groups. A configuration takes at most one item of each group.

    Configurations are numbered in mixed radix, the first group changing fastest: digit 0 takes
    nothing, and digit j the group's j-th item. ``keys[item]`` is what the cost calls the item.
    """

    keys: Sequence[Hashable]
    groups: Groups

    @classmethod
    def subsets(cls, keys: Sequence[Hashable]) -> "Layout":
        return cls(keys, [(item,) for item in range(len(keys))])

    @cached_property
    def count(self) -> int:
        sizes = [len(group) + 1 for group in self.groups]
        return int(math.prod(size ** sizes.count(size) for size in set(sizes)))

    @cached_property
    def _cut(self) -> int:
        """How many groups vary within a block."""
        size = 1
        for position, group in enumerate(self.groups):
            size *= len(group) + 1
            if size > _BLOCK and position:
                return position
        return len(self.groups)

    @cached_property
    def block_size(self) -> int:
        return math.prod(len(group) + 1 for group in self.groups[: self._cut])

    @property
    def blocks(self) -> int:
        return self.count // self.block_size

    def sums(self, values: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """(inner, outer): the items of configuration j of block b add to inner[j] + outer[b]."""
        return _sums(values, self.groups[: self._cut]), _sums(values, self.groups[self._cut :])

    def items(self, index: int) -> tuple[int, ...]:
        """The items of configuration number ``index``."""
        chosen = []
        for group in self.groups:
            index, digit = divmod(index, len(group) + 1)
            if digit:
                chosen.append(group[digit - 1])
        return tuple(chosen)

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        """The items of every configuration, in order."""
        for digits in product(*([-1, *group] for group in reversed(self.groups))):
            yield tuple(item for item in reversed(digits) if item >= 0)


def _sums(values: NDArray[Any], groups: Groups) -> NDArray[Any]:
    totals = np.zeros(math.prod(len(group) + 1 for group in groups), dtype=values.dtype)
    size = 1
    for group in groups:
        for digit, item in enumerate(group, 1):
            totals[digit * size : (digit + 1) * size] = totals[:size] + values[item : item + 1]
        size *= len(group) + 1
    return totals


@dataclass(frozen=True, eq=False)
class Tabulation:
    """A cost on every configuration of a layout, one block at a time.

    ``exact(block, positions)`` gives values. ``approximate(block)`` gives the whole block over
    ``ceiling``, which no value exceeds in size, to within ``roundings``·2^−52.
    """

    exact: Callable[[int, Any], RationalVector]
    approximate: Callable[[int], Floats]
    ceiling: Fraction
    roundings: int

    def remembered(self, layout: Layout) -> "Tabulation":
        """The same, keeping its float blocks for the next pass when they fit in 32 MB."""
        if layout.count > _CACHED_CONFIGURATIONS:
            return self
        return Tabulation(self.exact, cache(self.approximate), self.ceiling, self.roundings)
