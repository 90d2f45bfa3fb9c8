"""Number the members of a finite set, so that any one can be built without those before it."""

import math
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Generic, NamedTuple, TypeVar

T = TypeVar("T")
U = TypeVar("U")


class Numbered(NamedTuple, Generic[T]):
    total: int
    at: Callable[[int], T]

    def mapped(self, change: Callable[[T], U]) -> "Numbered[U]":
        return Numbered(self.total, lambda position: change(self.at(position)))


def listed(items: Sequence[T]) -> Numbered[T]:
    return Numbered(len(items), items.__getitem__)


def chained(parts: Sequence[Numbered[T]]) -> Numbered[T]:
    def at(position: int) -> T:
        for part in parts:
            if position < part.total:
                return part.at(position)
            position -= part.total
        raise IndexError(position)

    return Numbered(sum(part.total for part in parts), at)


def pairs(slow: Numbered[T], fast: Numbered[U]) -> Numbered[tuple[T, U]]:
    return Numbered(
        slow.total * fast.total, lambda k: (slow.at(k // fast.total), fast.at(k % fast.total))
    )


def words(letters: Numbered[T], length: int) -> Numbered[list[T]]:
    """Every sequence of this length, in the order of a dictionary."""
    base, places = letters.total, range(length - 1, -1, -1)
    return Numbered(base**length, lambda k: [letters.at(k // base**p % base) for p in places])


def words_up_to(letters: Numbered[T], most: int) -> Numbered[list[T]]:
    return chained([words(letters, length) for length in range(1, most + 1)])


def arrangements(letters: Numbered[T], length: int) -> Numbered[list[T]]:
    """Every sequence of this length in which no letter comes twice."""

    def at(position: int) -> list[T]:
        chosen: list[int] = []
        for used in range(1, length + 1):
            letter, position = divmod(position, math.perm(letters.total - used, length - used))
            for taken in sorted(chosen):
                letter += taken <= letter
            chosen.append(letter)
        return list(map(letters.at, chosen))

    return Numbered(math.perm(letters.total, length), at)


def subsets(items: int, size: int) -> Numbered[tuple[int, ...]]:
    """Every subset of 1, …, ``items`` of this size."""
    return Numbered(math.comb(items, size), lambda position: _subset(items, size, position))


@lru_cache(maxsize=1024)
def _subset(items: int, size: int, position: int) -> tuple[int, ...]:
    chosen: list[int] = []
    for item in range(1, items + 1):
        if len(chosen) < size:
            if position < (with_it := math.comb(items - item, size - len(chosen) - 1)):
                chosen.append(item)
            else:
                position -= with_it
    return tuple(chosen)


def subset_sequences(items: int, length: int) -> Numbered[list[tuple[int, ...]]]:
    """Every sequence of non-empty subsets of 1, …, ``items``, by their total size."""

    @cache
    def ways(sets: int, total: int) -> int:
        if not sets or total < sets:
            return int(sets == total == 0)
        return sum(math.comb(items, k) * ways(sets - 1, total - k) for k in range(1, items + 1))

    def at(position: int) -> list[tuple[int, ...]]:
        total, found = length, []
        while position >= ways(length, total):
            position, total = position - ways(length, total), total + 1
        for later in reversed(range(length)):
            size = 1
            while position >= (block := math.comb(items, size) * ways(later, total - size)):
                position, size = position - block, size + 1
            which, position = divmod(position, ways(later, total - size))
            found.append(_subset(items, size, which))
            total -= size
        return found

    return Numbered((2**items - 1) ** length, at)
