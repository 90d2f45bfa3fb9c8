"""Small random changes, by which a search climbs from one instance to a harder one."""

from collections.abc import Callable, Iterable
from itertools import count
from random import Random

from certify.studies.search.plain_data import Data, keys, removed, replaced
from certify.studies.search.resources.edits import (
    demands,
    numbers,
    part_names,
    problem_of,
    rounded,
    with_demands,
    without,
)

_SMALLEST, _LARGEST = 1e-3, 1e6


def mutated(rng: Random, data: Data) -> Data:
    """The result may be invalid, or larger than the search allows."""
    for _ in range(rng.choice((1, 1, 2))):
        if demands(data):
            (move,) = rng.choices(list(_MOVES), list(_MOVES.values()))
            data = move(rng, data)
    return data


def _stretched(rng: Random, values: Iterable[float]) -> list[float]:
    factor = 2 ** rng.gauss(0, rng.choice((0.05, 0.3, 1.5)))
    return [rounded(min(_LARGEST, max(_SMALLEST, value * factor)), 3) for value in values]


def _stretch(rng: Random, data: Data) -> Data:
    """Multiply one number, or all those of a request, a row or a resource."""
    if not (found := numbers(data)):
        return data
    one = rng.choice(list(found))
    of_demand = [place for place in found if place[:2] == one[:2]]
    of_resource = [place for place in found if place[-1] == one[-1]]
    together = rng.choice([[one], [one], of_demand, of_resource])
    stretched = _stretched(rng, (found[place] for place in together))
    return replaced(data, dict(zip(together, stretched, strict=True)))


def _tie(rng: Random, data: Data) -> Data:
    if not (found := numbers(data)):
        return data
    return replaced(data, {rng.choice(list(found)): rng.choice(list(found.values()))})


def _reorder(rng: Random, data: Data) -> Data:
    key = problem_of(data).arrivals
    arrivals = list(data[key])
    moved = arrivals.pop(rng.randrange(len(arrivals)))
    arrivals.insert(rng.randint(0, len(arrivals)), moved)
    return data | {key: arrivals}


def _drop(rng: Random, data: Data) -> Data:
    return dict(without(data, rng.choice(part_names(data))))


def _unused(names: Iterable[str], letter: str) -> str:
    taken = set(names)
    return next(name for k in count(1) if (name := f"{letter}{k}") not in taken)


def _new_name(data: Data) -> Data:
    return {"name": _unused(part_names(data), problem_of(data).letter)}


def _repeat(rng: Random, data: Data) -> Data:
    """A new request or row, like one that is there."""
    all_demands = demands(data)
    copy = problem_of(data).varied(rng, rng.choice(all_demands)) | _new_name(data)
    all_demands.insert(rng.choice((len(all_demands), rng.randint(0, len(all_demands)))), copy)
    return with_demands(data, all_demands)


def _amounts(data: Data, demand: Data) -> list[float]:
    return list(numbers(with_demands({"problem": data["problem"]}, [demand])).values())


def _rewire(rng: Random, data: Data) -> Data:
    """Move, add or remove one entry of a row, or one strategy of a request."""
    problem, index = problem_of(data), rng.randrange(len(demands(data)))
    data, resource = _some_resource(rng, data)
    demand, place = demands(data)[index], (problem.demands, index)
    (value,) = _stretched(rng, [rng.choice([1, *_amounts(data, demand)])])
    if (entries := demand[problem.entries]) and rng.random() < 0.6:
        demand = removed(demand, (problem.entries, rng.choice(keys(entries))))
        if len(entries) > 1 and rng.random() < 0.4:
            return replaced(data, {place: demand})
    return replaced(data, {place: problem.offering(demand, resource, value)})


def _lure(rng: Random, data: Data) -> Data:
    """The adversary's move: offer another resource, and then send a demand that only it meets."""
    problem, all_demands = problem_of(data), demands(data)
    index = rng.choice((len(all_demands) - 1, rng.randrange(len(all_demands))))
    data, resource = _some_resource(rng, data, new=0.8)
    usual = max(_amounts(data, all_demands[index]), default=1)
    offered, needed = (rounded(usual * 2 ** rng.uniform(-0.5, 1.2), 3) for _ in range(2))
    all_demands[index] = problem.offering(all_demands[index], resource, offered)
    return with_demands(data, [*all_demands, _new_name(data) | problem.needing(resource, needed)])


def _some_resource(rng: Random, data: Data, new: float = 0.25) -> tuple[Data, str]:
    """One that is there; or at times a new one, at the same cost as another."""
    model, name = rng.choice(list(data["resources"])), _unused(data["resources"], "e")
    if rng.random() >= new:
        return data, model
    return problem_of(data).with_resource_like(data, model, name), name


_MOVES: dict[Callable[[Random, Data], Data], int] = {
    _stretch: 8,
    _tie: 2,
    _reorder: 1,
    _drop: 2,
    _repeat: 1,
    _rewire: 3,
    _lure: 4,
}
