"""The instances that a search may try, and how it draws one."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from random import Random
from typing import TypeAlias

from certify.studies.search.problems import PROBLEMS
from instances.applications.reading import whole
from instances.basics.errors import InputError, quote
from instances.costs.curve import Curve
from instances.generators.costs import Cost, names, random_curve
from instances.problems.any_problem import Instance

Size: TypeAlias = int | str | tuple[int, int]
"""The most; or the least and the most, as a pair or as "4..6"."""

_SIZES = {"resources": (8, 20), "requests": (8, 20), "rows": (5, 50)}
"""The default and the largest value of each size."""
_ATTEMPTS = 100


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
            with suppress(InputError):  # such as a cost that falls
                return self._attempt(rng)
        return self._attempt(rng)

    def _attempt(self, rng: Random) -> Instance:
        resources, count = names("e", rng.choice(self.resources)), rng.choice(self.demands)
        drawn: Instance = PROBLEMS[self.problem].draw(rng, rng.choice(self.costs), resources, count)
        return drawn

    def fits(self, instance: Instance) -> bool:
        parts = {"resources": self.resources, PROBLEMS[self.problem].demands: self.demands}
        return all(len(getattr(instance, part)) in sizes for part, sizes in parts.items())

    @property
    def fixed_curves(self) -> bool:
        """Whether the user named a curve outright, so that its numbers must stay."""
        return any(isinstance(cost, Curve) for cost in self.costs)


def read_space(
    problem: str,
    costs: Cost | Iterable[Cost] | None,
    resources: Size | None,
    requests: Size | None,
    rows: Size | None,
) -> Space:
    """The user's restrictions, checked."""
    used, demands = PROBLEMS[problem].demands, {"requests": requests, "rows": rows}
    for option, size in demands.items():
        if option != used and size is not None:
            raise InputError(f"does not apply to {problem}, which takes --{used}", f"--{option}")
    listed = list(costs) if isinstance(costs, Iterable) and not isinstance(costs, str) else [costs]
    given = [_read_cost(cost) for cost in listed if cost is not None]
    named = given or PROBLEMS[problem].proved_costs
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
