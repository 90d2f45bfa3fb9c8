"""What a definition must be decided over, and when that is too much."""

from collections.abc import Sequence

from instances.basics.errors import TooLargeError, quote
from instances.costs.configuration_set import ConfigurationSet

_EFFORT = {"int32": 1, "int64": 4, "object": 32}
"""The work for one pair of sets, by the kind of array that can hold its numbers."""
_MOST_FOR_ONE = 2**27
MOST_WORK = 2**29
"""Over all the resources of an instance."""

ADVICE = "--run-only gives the pairs of the run and of the class"


def relevant_groups(cost: ConfigurationSet) -> list[Sequence[int]]:
    """The groups of items that decide the cost's frontier."""
    function, layout = cost.function, cost.layout
    if function.degree == 1:  # every inequality of a linear function says λ = 1, or less
        paid = (item for group in layout.groups for item in group if cost.value([item]))
        return [] if (item := next(paid, None)) is None else [(item,)]
    known = function.elements
    return [g for g in layout.groups if known is None or any(layout.keys[i] in known for i in g)]


def require_room(states: int, size: int, what: str, owner: str | None, kind: str = "int32") -> int:
    """The work of a table of states × states, refused if it is too much."""
    work = states**2 * _EFFORT[kind]
    if work > _MOST_FOR_ONE:
        whose = "the objective" if owner is None else f"the cost of {quote(owner)}"
        raise TooLargeError(
            f"{whose} depends on {size:,} {what}, too many to decide exactly: about 12 fit, "
            f"and fewer with long numbers or several loads each; {ADVICE}"
        )
    return work
