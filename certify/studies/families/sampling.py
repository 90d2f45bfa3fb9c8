"""Draw from a family at random, in an order that the seed alone decides."""

import hashlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from random import Random

from certify.studies.families.family import Family
from instances.basics import clock
from instances.formats.writing import dumps
from instances.problems.any_problem import Instance

SIZES = (1, 2, 3, 4, 5, 6, 8, 11, 16, 23, 32)
_SHUFFLED = 100_000
_AT_ONCE = 5
"""How many sizes take turns."""
_WARM_UP = 16
"""The next size joins after so many rounds, or as soon as one runs out."""
_LONGEST_STRIDE = 4
_KEPT = 4096
_MOST_LISTED = 5000
"""A size is not asked for if it looks set to build a longer list than this."""
_MOST_ALIKE = 2000
"""After so many draws in a row that were seen before, a family is taken to have no more."""


class Sample:
    """Each instance comes once, until the families have no more; then they come again.

    Several families take turns, the next joining as one runs out. One whose members are numbered
    is drawn from evenly. Any other can only be read in order, so it is read in growing strides.
    """

    def __init__(self, families: Iterable[Family], rng: Random) -> None:
        self._rng, self._seen = rng, set[bytes]()
        self._passed_over: deque[Instance] = deque(maxlen=_KEPT)
        self._drawn: list[Instance] = []
        self._new = self._each_once(iter(families))
        self.different: int | None = None
        """How many were drawn, once there are no more."""

    def new(self, count: int) -> list[Instance]:
        """Fewer than ``count`` if there are no more, or no time would be left to judge them."""
        found, kept_back = [], clock.remaining() / 2
        for instance in self._new:
            found.append(instance)
            if len(found) == count or clock.remaining() < kept_back:
                break
        else:
            self.different = len(self._seen)
        self._drawn += found[: _KEPT - len(self._drawn)]
        return found

    def again(self, count: int) -> list[Instance]:
        return self._rng.choices(self._drawn, k=count) if self._drawn else []

    def _each_once(self, families: Iterator[Family]) -> Iterator[Instance]:
        turns: list[Iterator[Instance]] = []
        rounds = 0
        while True:
            wanted = min(_AT_ONCE, 2 + rounds // _WARM_UP) - len(turns)
            turns += (self._unseen(self._order(own)) for own in islice(families, wanted))
            if not turns:
                break
            for turn in list(turns):
                if (instance := next(turn, None)) is None:
                    turns.remove(turn)
                else:
                    yield instance
            rounds += 1
        yield from self._unseen(self._passed_over)

    def _unseen(self, instances: Iterable[Instance]) -> Iterator[Instance]:
        alike = 0
        for instance in instances:
            clock.tick()
            if (key := hashlib.sha1(dumps(instance).encode()).digest()) not in self._seen:
                self._seen.add(key)
                alike = 0
                yield instance
            elif (alike := alike + 1) > _MOST_ALIKE and instances is not self._passed_over:
                return

    def _order(self, family: Family) -> Iterator[Instance]:
        rng = self._rng
        if family.at is None or family.count is None:
            rest = iter(family)
            for taken, instance in enumerate(rest):
                yield instance
                self._passed_over += islice(rest, rng.randint(0, min(taken // 8, _LONGEST_STRIDE)))
        elif family.count <= _SHUFFLED:
            yield from map(family.member, rng.sample(range(family.count), family.count))
        else:
            while True:
                yield family.member(rng.randrange(family.count))


def by_size(family: Callable[[int], Family], largest: int | None) -> Iterator[Family]:
    """``family`` at growing sizes."""
    sizes = SIZES if largest is None else [*(size for size in SIZES if size < largest), largest]
    before = 1
    for size in sizes:
        yield (own := family(size))
        if own.listed and own.count:
            if largest is None and own.count**2 / before > _MOST_LISTED:
                return
            before = own.count
