"""Short cuts for a large β, whose keys hold Fractions and so are slow to hash."""

from collections.abc import Collection, Mapping
from fractions import Fraction
from itertools import chain, islice, starmap, zip_longest
from operator import eq
from typing import Any

from instances.basics.numbers import ZERO, parts
from instances.problems.allocation import Allocation


def are_read(beta: Mapping[Any, Any]) -> bool:
    """Whether reading each key and each price would give it back as it is."""
    if set(map(type, beta)) != {tuple}:
        return False
    names = all(len(key) == 3 and type(key[0]) is type(key[1]) is str for key in beta)
    return names and _are_plain([key[2] for key in beta]) and _are_plain(beta.values())


def _are_plain(values: Collection[Any]) -> bool:
    """A Fraction may hold numpy integers, which wrap."""
    fractions = {Fraction}.issuperset(map(type, values))
    return fractions and {int}.issuperset(map(type, chain.from_iterable(map(parts, values))))


def by_use(beta: Mapping[Any, Fraction], instance: Allocation) -> list[list[Fraction]] | None:
    """β of each request, in the order of its uses; None if some key is not a use."""
    keys = ((r.name, *use) for r in instance.requests for use in r.strategies.uses)
    if all(starmap(eq, zip_longest(keys, beta))):
        values = iter(beta.values())
        return [list(islice(values, len(r.strategies.uses))) for r in instance.requests]
    found = [[beta.get((r.name, *use)) for use in r.strategies.uses] for r in instance.requests]
    if sum(price is not None for own in found for price in own) < len(beta):
        return None
    return [[price or ZERO for price in own] for own in found]
