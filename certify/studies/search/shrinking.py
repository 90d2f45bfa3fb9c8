"""Make a witness as small as it will go, and its numbers as round."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import takewhile
from random import Random
from typing import TypeAlias

from certify.studies.search.edits import (
    Place,
    built,
    demands,
    keys,
    numbers,
    part_names,
    problem_of,
    removed,
    renumbered,
    replaced,
    rounded,
    tidied,
    walk,
    without,
)
from certify.studies.search.mutation import mutated
from certify.studies.search.problems.interface import Data
from certify.studies.search.space import Space
from instances.basics import clock
from instances.formats.writing import to_json
from instances.problems.any_problem import Instance

Holds: TypeAlias = Callable[[Instance], bool]

_PLAIN = (1, 2, 3, 4, 5, 10, 20, 100, 0.5, 0.1)
_LEAPS = 150


def shrink(data: Data, holds: Holds, space: Space, rng: Random) -> tuple[Data, bool]:
    """A simpler instance of which ``holds`` is true, and whether there was time to finish."""
    curves, seen = not space.fixed_curves, set[str]()

    def improves(candidate: Data) -> bool:
        if (text := repr(candidate)) in seen or _size(candidate) >= size:
            return False
        seen.add(text)
        instance = built(candidate)
        return instance is not None and bool(candidate["resources"]) and holds(instance)

    while clock.remaining() > 0:
        size = _size(data)
        candidates = map(tidied, _candidates(data, curves, space, rng))
        in_time = takewhile(lambda _: clock.remaining() > 0, candidates)
        if (simpler := next(filter(improves, in_time), None)) is None:
            break
        data = simpler
    finished, tidy = clock.remaining() > 0, built(renumbered(data))
    with clock.unlimited():
        return to_json(tidy) if tidy and holds(tidy) else data, finished


def _candidates(data: Data, curves: bool, space: Space, rng: Random) -> Iterator[Data]:
    yield from _removals(data)
    if "linear" in space.costs:
        yield from problem_of(data).with_linear_costs(data, built(data))
    yield from _rescalings(data)
    found = numbers(data, curves)
    for value in dict.fromkeys(found.values()):  # equal numbers often must stay equal
        equal = [place for place in found if found[place] == value]
        for places in [equal, *([place] for place in equal)]:
            for plain in (*_PLAIN, rounded(value, 1), rounded(value, 2), math.ceil(value)):
                yield replaced(data, dict.fromkeys(places, plain))
    if (count := len(data["resources"])) > 1:
        yield from _leaps(data, replace(space, resources=range(1, count)), rng)


def _removals(data: Data) -> Iterator[Data]:
    for name in part_names(data):
        yield without(data, name)
    for place, value in walk(data):
        if isinstance(value, dict | list) and len(value) > 1 and _is_optional_list(place):
            yield from (removed(data, (*place, key)) for key in keys(value))


def _is_optional_list(place: Place) -> bool:
    """Whether any one entry here can go, and leave a cost of the same class."""
    match place:
        case (*_, "strategies" | "edges") | ("rows", _, "coefficients"):
            return True
        case (*_, "strategies" | "sets" | "benefits", _):
            return True
    return False


def _rescalings(data: Data) -> Iterator[Data]:
    """Change the unit of all the loads, of the objective, or of one row."""
    found = numbers(data)
    for group in dict.fromkeys(place[: 2 if place[0] == "rows" else 1] for place in found):
        own = {place: v for place, v in found.items() if place[: len(group)] == group and v}
        for unit in sorted(set(own.values())):
            for digits in (1, 2, 3):
                yield replaced(data, {place: rounded(v / unit, digits) for place, v in own.items()})


def _leaps(data: Data, smaller: Space, rng: Random) -> Iterator[Data]:
    """A fault may need fewer resources only once the numbers change too."""
    for _ in range(_LEAPS):
        fewer = without(data, rng.choice(list(data["resources"])))
        yield mutated(rng, fewer) if fewer["resources"] else fewer
        yield to_json(smaller.draw(rng))


def _size(data: Data) -> tuple[int, int, int, int, float]:
    leaves = sum(not isinstance(value, dict | list) for _, value in walk(data))
    awkward = sum(map(_awkwardness, numbers(data, curves=True).values()))
    curved = sum(place[-1:] == ("type",) and value != "linear" for place, value in walk(data))
    return len(data["resources"]), len(demands(data)), curved, leaves, round(awkward, 9)


def _awkwardness(value: float) -> float:
    if not value:
        return 0
    digits = len(Decimal(repr(value)).normalize().as_tuple().digits)
    return 3 * (digits - 1) + 2 * (value != int(value)) + abs(math.log10(value))
