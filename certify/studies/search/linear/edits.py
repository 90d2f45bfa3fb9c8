"""Edits of an online LP's file. Names are kept, since an algorithm may read them."""

from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from itertools import count
from random import Random
from typing import Any

from certify.studies.search.plain_data import Data, Place, removed, renamed, replaced, walk
from instances.basics.numbers import rational, to_json

_AMOUNTS = ("cost", "lower", "upper", "rhs")
_ENTRIES = {"variables": "column", "rows": "coefficients"}
_OTHER = {"variables": "rows", "rows": "variables"}
_FACTORS = tuple(map(Fraction, ("1/10", "1/2", "2/3", "3/2", "2", "3", "10")))
_LONGEST = 10**6


def _steps(data: Data) -> list[tuple[Place, Data]]:
    return [((), data), *((("arrivals", k), own) for k, own in enumerate(data["arrivals"]))]


def named(data: Data, key: str) -> dict[Place, Data]:
    """The variables, or the rows, in the order in which they are revealed."""
    return {
        (*place, key, k): own
        for place, step in _steps(data)
        for k, own in enumerate(step.get(key, ()))
    }


def _entries(data: Data) -> list[Place]:
    return [
        (*place, inner, name)
        for key, inner in _ENTRIES.items()
        for place, own in named(data, key).items()
        for name in own.get(inner, ())
    ]


def numbers(data: Data) -> dict[Place, Fraction]:
    """The costs, bounds, entries and right-hand sides that are written."""
    found: dict[Place, Any] = {}
    for key, inner in _ENTRIES.items():
        for place, own in named(data, key).items():
            found |= {(*place, amount): own.get(amount) for amount in _AMOUNTS}
            found |= {(*place, inner, name): a for name, a in own.get(inner, {}).items()}
    return {place: rational(value) for place, value in found.items() if value is not None}


def _matrix(data: Data) -> list[dict[str, str]]:
    """The variable and the row of each entry."""
    return [
        {key: own["name"], _OTHER[key]: name}
        for key, inner in _ENTRIES.items()
        for own in named(data, key).values()
        for name in own.get(inner, ())
    ]


def _without(data: Data, key: str, names: Collection[str]) -> Data:
    """With no trace of these variables, or rows."""
    other = _OTHER[key]
    inner = _ENTRIES[other]

    def cleared(step: Data) -> Data:
        kept = [own for own in step.get(key, ()) if own["name"] not in names]
        rest = [
            own | {inner: {k: a for k, a in own.get(inner, {}).items() if k not in names}}
            for own in step.get(other, ())
        ]
        rest = [{k: v for k, v in own.items() if v != {}} for own in rest]
        return {k: v for k, v in (step | {key: kept, other: rest}).items() if v or k not in _OTHER}

    return cleared(data) | {"arrivals": list(map(cleared, data["arrivals"]))}


def _without_arrivals(data: Data, start: int, stop: int) -> Data:
    arrivals = data["arrivals"]
    data = data | {"arrivals": arrivals[:start] + arrivals[stop:]}
    for key in _ENTRIES:
        gone = {own["name"] for step in arrivals[start:stop] for own in step.get(key, ())}
        data = _without(data, key, gone)
    return data


def shorter(data: Data) -> Iterator[Data]:
    length = width = len(data["arrivals"])
    while width := width // 2:
        for stop in range(length, 0, -width):
            yield _without_arrivals(data, max(0, stop - width), stop)
    for key in _ENTRIES:
        used = {entry[key] for entry in _matrix(data)}
        for own in data.get(key, ()):
            if own["name"] not in used:
                yield _without(data, key, [own["name"]])


def _removals(data: Data) -> Iterator[Data]:
    matrix = _matrix(data)
    for key, other in _OTHER.items():
        for own in named(data, key).values():
            yield (fewer := _without(data, key, [own["name"]]))
            # An offline vertex goes with its edges.
            yield _without(fewer, other, {e[other] for e in matrix if e[key] == own["name"]})
    yield from (removed(data, place) for place in _entries(data))


def simpler(data: Data) -> Iterator[Data]:
    yield from shorter(data)
    yield from _removals(data)
    for place, _ in walk(data):
        if "data" not in place and place[-1:] in [("constant",), ("integer",), ("upper",)]:
            yield removed(data, place)
    found = numbers(data)
    for value in dict.fromkeys(found.values()):  # equal numbers often must stay equal
        equal, sign = [place for place in found if found[place] == value], -1 if value < 0 else 1
        plain = (sign, 2 * sign, 3 * sign, int(value / 2), round(value), int(value) - sign)
        for places in [equal, *([place] for place in equal)]:
            yield from (replaced(data, dict.fromkeys(places, own)) for own in plain)


def _change_number(rng: Random, data: Data) -> Data:
    if not (found := numbers(data)):
        return data
    place = rng.choice(list(found))
    old = found[place]
    new = rng.choice([old * rng.choice(_FACTORS), old + 1, old - 1, rng.choice([*found.values()])])
    if max(abs(new.numerator), new.denominator) > _LONGEST or (new * old <= 0 and old):
        return data  # a sign is a part of what kind of LP it is
    return replaced(data, {place: to_json(new)})


def _reorder(rng: Random, data: Data) -> Data:
    arrivals = list(data["arrivals"])
    moved = arrivals.pop(rng.randrange(len(arrivals)))
    arrivals.insert(rng.randint(0, len(arrivals)), moved)
    return data | {"arrivals": arrivals}


def _drop(rng: Random, data: Data) -> Data:
    variables = [own["name"] for own in named(data, "variables").values()]
    if variables and rng.random() < 0.5:
        return _without(data, "variables", [rng.choice(variables)])
    if (entries := _entries(data)) and rng.random() < 0.5:
        return removed(data, rng.choice(entries))
    start = rng.randrange(len(data["arrivals"]))
    return _without_arrivals(data, start, start + 1)


def _repeat(rng: Random, data: Data) -> Data:
    """An arrival comes again, with new names for what it reveals."""
    arrivals = data["arrivals"]
    model = arrivals[index := rng.randrange(len(arrivals))]
    taken = {
        value for place, value in walk(data) if place[-1:] == ("name",) and "data" not in place
    }
    own = [model["name"], *(part["name"] for key in _ENTRIES for part in model.get(key, ()))]
    copy = next(k for k in count(2) if taken.isdisjoint(f"{name}.{k}" for name in own))
    again = renamed(model, {name: f"{name}.{copy}" for name in own})
    at = rng.choice((len(arrivals), rng.randint(index + 1, len(arrivals))))
    return data | {"arrivals": [*arrivals[:at], again, *arrivals[at:]]}


def _rewire(rng: Random, data: Data) -> Data:
    """A row or a column gains an entry like one of its own, on something known at the start."""
    key = rng.choice([key for key in _ENTRIES if data.get(_OTHER[key])] or ["rows"])
    known, parts = data.get(_OTHER[key]), list(named(data, key).items())
    if not known or not parts:
        return data
    place, part = rng.choice(parts)
    entries = dict(part.get(_ENTRIES[key], {}))
    amount = rng.choice([*entries.values()] or [1])
    if entries and rng.random() < 0.5:
        del entries[rng.choice(list(entries))]
    return replaced(
        data, {place: part | {_ENTRIES[key]: entries | {rng.choice(known)["name"]: amount}}}
    )


_MOVES: dict[Callable[[Random, Data], Data], int] = {
    _change_number: 4,
    _reorder: 1,
    _drop: 2,
    _repeat: 3,
    _rewire: 2,
}


def mutated(rng: Random, data: Data) -> Data:
    for _ in range(rng.choice((1, 1, 2))):
        if data["arrivals"]:
            (move,) = rng.choices(list(_MOVES), list(_MOVES.values()))
            data = move(rng, data)
    return data
