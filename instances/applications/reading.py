"""The checks that every application makes on what it reads, and the pieces that it writes."""

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeVar

from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import distinct_names
from instances.basics.numbers import number, show, to_json
from instances.costs.curve import Curve
from instances.costs.powers import Power
from instances.problems.row_problems import Row

T = TypeVar("T")

SQUARE = Power(2)
"""The cost where none is given."""

MAX_USES = 5_000_000
"""The most (request, resource, load) triples that a compact form may stand for."""


def arrivals(given: Mapping[str, T] | Iterable[T], prefix: str, what: str) -> dict[str, T]:
    """Arrivals by name. Those of a plain list become prefix1, prefix2, …"""
    if isinstance(given, Mapping):
        distinct_names(given, what)
        return dict(given)
    return {f"{prefix}{position}": item for position, item in enumerate(given, 1)}


def in_order(given: Mapping[str, T], position: Mapping[str, int], what: str) -> dict[str, T]:
    """The entries in the order of ``position``, which must know every key."""
    if not isinstance(given, Mapping):
        raise InputError(f"expected a mapping with a {what} as each key, got {quote(given)}")
    for name in given:
        if name not in position:
            raise InputError(f"{quote(name)} is not a {what}")
    return {name: given[name] for name in sorted(given, key=position.__getitem__)}


def positions(names: Iterable[str], what: str) -> dict[str, int]:
    """The place of each name, the names being checked to be text and to differ."""
    # A Python set has no order of its own, and ties must not vary between runs.
    ordered = sorted(names, key=str) if isinstance(names, set | frozenset) else names
    return {name: index for index, name in enumerate(distinct_names(ordered, what))}


def entries(value: object, sizes: Collection[int], form: str) -> tuple[Any, ...]:
    """The entries of a tuple or list that stands for ``form``."""
    if not isinstance(value, tuple | list) or len(value) not in sizes:
        raise InputError(f"expected {form}, got {quote(value)}")
    return tuple(value)


def whole(value: object, place: str, least: int = 0) -> int:
    """Read a whole number."""
    with located(place):
        read = number(value)
    if read.denominator != 1 or read < least:
        raise InputError(f"expected a whole number of at least {least}, got {show(read)}", place)
    return read.numerator


def curve(value: object, place: str) -> Curve:
    if not isinstance(value, Curve):
        raise InputError(f"expected a curve such as Power(2), got {quote(value)}", place)
    return value


def unused(name: str, taken: Collection[str]) -> str:
    """``name``, or failing that the first of name#2, name#3, … that is not taken."""
    result, copy = name, 1
    while result in taken:
        copy += 1
        result = f"{name}#{copy}"
    return result


def require_room(uses: int, what: str, most: int = MAX_USES) -> None:
    """Refuse, before building it, an instance that would not fit in memory."""
    if uses > most:
        raise InputError(f"too large: {what} make {uses:,} uses, and the limit is {most:,}")


def compact(problem: str, application: str, **keys: object) -> dict[str, Any]:
    """A whole instance file."""
    return {"format": 1, "problem": problem, "application": application, **keys}


def amounts_json(values: Mapping[str, Fraction]) -> dict[str, int | float | str]:
    return {name: to_json(value) for name, value in values.items()}


def row_json(row: Row) -> dict[str, Any]:
    coefficients = amounts_json(row.coefficients)
    return {"name": row.name, "coefficients": coefficients, "rhs": to_json(row.rhs)}
