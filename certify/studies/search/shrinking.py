"""Make a witness as small as it will go, and its numbers as round."""

from collections.abc import Callable
from itertools import takewhile
from random import Random
from typing import TypeAlias

from certify.studies.search.interface import Space
from certify.studies.search.plain_data import Data
from instances.basics import clock
from instances.formats.writing import to_json
from instances.problems.any_problem import Instance

Holds: TypeAlias = Callable[[Instance], bool]


def shrink(
    data: Data, holds: Holds, space: Space, rng: Random, freely: bool = True
) -> tuple[Data, bool]:
    """A simpler instance of which ``holds`` is true, and whether there was time to finish.

    Unless ``freely``, it is only shortened.
    """
    search, seen = space.search, set[str]()

    def improves(candidate: Data) -> bool:
        if (text := repr(candidate)) in seen or search.size(candidate) >= size:
            return False
        seen.add(text)
        instance = search.built(candidate)
        return instance is not None and holds(instance)

    while clock.remaining() > 0:
        size = search.size(data)
        candidates = search.simpler(data, space, rng) if freely else search.shorter(data)
        in_time = takewhile(lambda _: clock.remaining() > 0, candidates)
        if (simpler := next(filter(improves, in_time), None)) is None:
            break
        data = simpler
    finished, tidy = clock.remaining() > 0, freely and search.built(search.renumbered(data))
    with clock.unlimited():
        return to_json(tidy) if tidy and holds(tidy) else data, finished
