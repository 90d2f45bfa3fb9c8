"""Small random changes, by which a search climbs from one instance to a harder one."""

from collections.abc import Callable, Iterable
from itertools import count
from random import Random

from certify.studies.search.edits import (
    Data,
    changed,
    demands_key,
    numbers,
    removed,
    replaced,
    rounded,
    without,
)

_SMALLEST, _LARGEST = 1e-3, 1e6


def mutated(rng: Random, data: Data) -> Data:
    """The result may be invalid, or larger than the search allows."""
    for _ in range(rng.choice((1, 1, 2))):
        if data[demands_key(data)]:
            (move,) = rng.choices(list(_MOVES), list(_MOVES.values()))
            data = move(rng, data)
    return data


def _stretched(rng: Random, values: Iterable[float]) -> list[float]:
    factor = 2 ** rng.gauss(0, rng.choice((0.05, 0.3, 1.5)))
    return [rounded(min(_LARGEST, max(_SMALLEST, value * factor)), 3) for value in values]


def _stretch(rng: Random, data: Data) -> Data:
    """Multiply one number, or all those of a request, a row or a resource."""
    found = numbers(data)
    if not found:
        return data
    one = rng.choice(list(found))
    together = rng.choice(
        [
            [one],
            [one],
            [p for p in found if p[:2] == one[:2]],
            [p for p in found if p[-1] == one[-1]],
        ]
    )
    stretched = _stretched(rng, (found[place] for place in together))
    return replaced(data, dict(zip(together, stretched, strict=True)))


def _tie(rng: Random, data: Data) -> Data:
    found = numbers(data)
    if not found:
        return data
    return replaced(data, {rng.choice(list(found)): rng.choice(list(found.values()))})


def _reorder(rng: Random, data: Data) -> Data:
    key = "resources" if data["problem"] == "packing" else demands_key(data)
    arrivals = list(data[key])
    moved = arrivals.pop(rng.randrange(len(arrivals)))
    arrivals.insert(rng.randint(0, len(arrivals)), moved)
    return data | {key: arrivals}


def _drop(rng: Random, data: Data) -> Data:
    names = [*data["resources"], *(own["name"] for own in data[demands_key(data)])]
    return dict(without(data, rng.choice(names)))


def _unused(names: Iterable[str], letter: str) -> str:
    taken = set(names)
    return next(name for k in count(1) if (name := f"{letter}{k}") not in taken)


def _repeat(rng: Random, data: Data) -> Data:
    """A new request or row, like one that is there."""
    key = demands_key(data)
    demands = list(data[key])
    model = rng.choice(demands)
    copy = model | {"name": _unused((own["name"] for own in demands), model["name"][0])}
    if "strategies" in copy and rng.random() < 0.5:
        copy["strategies"] = [rng.choice(copy["strategies"])]
    demands.insert(rng.choice((len(demands), rng.randint(0, len(demands)))), copy)
    return data | {key: demands}


def _rewire(rng: Random, data: Data) -> Data:
    """Move, add or remove one entry of a row, or one strategy of a request."""
    key = demands_key(data)
    index = rng.randrange(len(data[key]))
    data, resource = _some_resource(rng, data)
    (value,) = _stretched(rng, [rng.choice([1, *numbers({key: [data[key][index]]}).values()])])
    place = key, index, "coefficients" if key == "rows" else "strategies"
    entries = data[key][index][place[-1]]
    if entries and rng.random() < 0.6:
        gone = rng.choice(list(entries)) if key == "rows" else rng.randrange(len(entries))
        data = removed(data, (*place, gone))
        if len(entries) > 1 and rng.random() < 0.4:
            return data
    new = {resource: value}
    return dict(changed(data, place, lambda old: old | new if key == "rows" else [new, *old]))


def _lure(rng: Random, data: Data) -> Data:
    """The adversary's move: offer another resource, and then send a demand that only it meets."""
    key = demands_key(data)
    index = rng.choice((len(data[key]) - 1, rng.randrange(len(data[key]))))
    data, resource = _some_resource(rng, data, new=0.8)
    model = data[key][index]
    usual = max(numbers({key: [model]}).values(), default=1)
    bait, blow = ({resource: rounded(usual * 2 ** rng.uniform(-0.5, 1.2), 3)} for _ in range(2))
    name = _unused((own["name"] for own in data[key]), model["name"][0])
    if key == "rows":
        offer = {"coefficients": model["coefficients"] | bait}
        demand = {"coefficients": blow, "rhs": blow[resource]}
    else:
        offer, demand = {"strategies": [bait, *model["strategies"]]}, {"strategies": [blow]}
    demands = [*data[key][:index], model | offer, *data[key][index + 1 :], {"name": name} | demand]
    return data | {key: demands}


def _some_resource(rng: Random, data: Data, new: float = 0.25) -> tuple[Data, str]:
    """One that is there; or at times a new one, at the same cost as another."""
    resources = data["resources"]
    model, name = rng.choice(list(resources)), _unused(resources, "e")
    if rng.random() >= new:
        return data, model
    if isinstance(resources, dict):
        return data | {"resources": resources | {name: resources[model]}}, name
    objective = {
        key: own | {name: own[model]} if isinstance(own, dict) and model in own else own
        for key, own in data["objective"].items()
    }
    return data | {"resources": [*resources, name], "objective": objective}, name


_MOVES: dict[Callable[[Random, Data], Data], int] = {
    _stretch: 8,
    _tie: 2,
    _reorder: 1,
    _drop: 2,
    _repeat: 1,
    _rewire: 3,
    _lure: 4,
}
