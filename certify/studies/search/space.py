"""The instances that a search may try, as the options say."""

from collections.abc import Iterable, Sequence
from random import Random
from typing import TypeAlias

from certify.studies.search.interface import Space
from certify.studies.search.problems import PROBLEMS
from instances.applications.reading import whole
from instances.basics.errors import InputError, quote
from instances.generators.costs import Cost, random_curve

Size: TypeAlias = int | str | tuple[int, int]
"""The most; or the least and the most, as a pair or as "4..6"."""

_SIZES = {"resources": (8, 20), "requests": (8, 20), "rows": (5, 50)}
"""The default and the largest value of each size."""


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
    search = PROBLEMS[problem]
    if given and not search.proved_costs:
        raise InputError(f"does not apply to {problem}", "--cost")
    sizes = _size("resources", resources), _size(used, demands[used])
    space = Space(problem, search, given or search.proved_costs, *sizes)
    for cost in space.costs:
        Space(problem, search, [cost], *sizes).draw(Random(0))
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
