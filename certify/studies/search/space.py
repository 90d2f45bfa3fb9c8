"""The instances that a search may try, and how it draws one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from random import Random
from typing import TypeAlias

from instances.applications.reading import whole
from instances.basics.errors import InputError, quote
from instances.costs.curve import Curve
from instances.generators.costs import Cost, names, random_cost, random_curve, some
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance
from instances.problems.row_problems import Covering, Packing, Row

Size: TypeAlias = int | str | tuple[int, int]
"""The most; or the least and the most, as a pair or as "4..6"."""

Draw: TypeAlias = Callable[[], int]

PROVED_COSTS = {
    "allocation": ("linear", "power", "polynomial"),
    "covering": ("linear", "power", "polynomial"),
    "packing": ("linear", "concave", "coverage", "facility_value", "cut", "directed_cut"),
}
"""The types of cost for which a theorem gives λ and μ."""

_SIZES = {"resources": (8, 20), "requests": (8, 20), "rows": (5, 50)}
"""The default and the largest value of each size."""
_ATTEMPTS = 100
_SCALES = ((1,), (1, 2), (1, 2, 3, 4, 5), tuple(range(1, 21)), (1, 2, 5, 10, 20, 50, 100, 1000))
"""Faults hide among ties, among close numbers and among distant ones."""


@dataclass(frozen=True)
class Space:
    """``demands`` counts the requests of an allocation, and the rows of the other problems."""

    problem: str
    costs: Sequence[Cost]
    resources: range
    demands: range

    def draw(self, rng: Random) -> Instance:
        """A random instance, in a random order of arrival."""
        for _ in range(_ATTEMPTS - 1):
            try:
                return self._attempt(rng)
            except InputError:  # such as a cost that falls
                continue
        return self._attempt(rng)

    def _attempt(self, rng: Random) -> Instance:
        pool, count = names("e", rng.choice(self.resources)), rng.choice(self.demands)
        cost = rng.choice(self.costs)
        if self.problem == "allocation":
            return _allocation(rng, cost, pool, count)
        objective = random_cost(rng, cost, pool)
        if isinstance(objective, Curve):
            weight = _numbers(rng)
            objective = objective.of(dict(zip(pool, _ordered(rng, weight, len(pool)), strict=True)))
        entry, width = _numbers(rng), rng.randint(1, len(pool))
        rows = [_row(rng, {e: entry() for e in some(rng, pool, width + 1)}) for _ in range(count)]
        return (Covering if self.problem == "covering" else Packing)(pool, objective, rows)

    def fits(self, instance: Instance) -> bool:
        demands = instance.requests if isinstance(instance, Allocation) else instance.rows
        return len(instance.resources) in self.resources and len(demands) in self.demands

    @property
    def fixed_curves(self) -> bool:
        """Whether the user named a curve outright, so that its numbers must stay."""
        return any(isinstance(cost, Curve) for cost in self.costs)


def _numbers(rng: Random) -> Draw:
    scale = rng.choice(_SCALES)
    return lambda: rng.choice(scale)


def _ordered(rng: Random, number: Draw, count: int) -> list[int]:
    """Numbers for the arrivals: in any order half of the time, else rising or falling."""
    drawn, order = [number() for _ in range(count)], rng.randrange(4)
    return sorted(drawn, reverse=order == 1) if order < 2 else drawn


def _allocation(rng: Random, cost: Cost, pool: list[str], count: int) -> Allocation:
    load, width, choices = _numbers(rng), rng.choice((1, 1, 2, 3)), rng.randint(2, 4)
    requests = [
        [{e: load() for e in some(rng, pool, width)} for _ in range(rng.randint(1, choices))]
        for _ in range(count)
    ]
    if (order := rng.randrange(4)) < 2:
        requests.sort(key=lambda own: min(sum(s.values()) for s in own), reverse=order == 1)
    named = dict(zip(names("j", count), requests, strict=True))
    users = {e: [j for j, own in named.items() if any(e in s for s in own)] for e in pool}
    return Allocation({e: random_cost(rng, cost, users[e]) for e in pool}, requests)


def _row(rng: Random, entries: dict[str, int]) -> Row:
    values = entries.values()
    return Row(entries, rng.choice((min(values), max(values), rng.randint(1, sum(values)))))


def read_space(
    problem: str,
    costs: Cost | Iterable[Cost] | None,
    resources: Size | None,
    requests: Size | None,
    rows: Size | None,
) -> Space:
    """The user's restrictions, checked."""
    used, unused = ("requests", "rows") if problem == "allocation" else ("rows", "requests")
    demands = {"requests": requests, "rows": rows}
    if demands[unused] is not None:
        raise InputError(f"does not apply to {problem}, which takes --{used}", f"--{unused}")
    listed = list(costs) if isinstance(costs, Iterable) and not isinstance(costs, str) else [costs]
    named = [_read_cost(cost) for cost in listed if cost is not None] or PROVED_COSTS[problem]
    space = Space(problem, named, _size("resources", resources), _size(used, demands[used]))
    for cost in named:
        Space(problem, [cost], space.resources, space.demands).draw(Random(0))
    return space


def _read_cost(cost: Cost) -> Cost:
    return random_curve(Random(0), cost) if isinstance(cost, str) and ":" in cost else cost


def _size(name: str, size: Size | None) -> range:
    default, largest = _SIZES[name]
    given = default if size is None else size
    parts = given.split("..") if isinstance(given, str) and ".." in given else given
    ends: Sequence[object] = parts if isinstance(parts, list | tuple) else (1, parts)
    if len(ends) == 2:
        least, most = (whole(end, f"--{name}", 1) for end in ends)
        if least <= most <= largest:
            return range(least, most + 1)
    cause = f"expected a number such as 6 or a range such as 4..6, up to {largest}"
    raise InputError(f"{cause}; got {quote(size)}", f"--{name}")
