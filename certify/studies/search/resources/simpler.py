"""The ways to make an instance smaller, and its numbers rounder."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from random import Random

from certify.studies.search.interface import Space
from certify.studies.search.plain_data import Data, Place, keys, removed, replaced, walk
from certify.studies.search.resources.edits import (
    built,
    demands,
    numbers,
    part_names,
    problem_of,
    rounded,
    without,
)
from certify.studies.search.resources.mutation import mutated
from instances.formats.writing import to_json

_PLAIN = (1, 2, 3, 4, 5, 10, 20, 100, 0.5, 0.1)
_LEAPS = 150


def candidates(data: Data, space: Space, rng: Random) -> Iterator[Data]:
    yield from _removals(data)
    if "linear" in space.costs:
        yield from problem_of(data).with_linear_costs(data, built(data))
    yield from _rescalings(data)
    found = numbers(data, not space.fixed_curves)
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


def size(data: Data) -> tuple[int, int, int, int, float]:
    leaves = sum(not isinstance(value, dict | list) for _, value in walk(data))
    awkward = sum(map(_awkwardness, numbers(data, curves=True).values()))
    curved = sum(place[-1:] == ("type",) and value != "linear" for place, value in walk(data))
    return len(data["resources"]), len(demands(data)), curved, leaves, round(awkward, 9)


def _awkwardness(value: float) -> float:
    if not value:
        return 0
    digits = len(Decimal(repr(value)).normalize().as_tuple().digits)
    return 3 * (digits - 1) + 2 * (value != int(value)) + abs(math.log10(value))
