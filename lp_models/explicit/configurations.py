"""Every configuration of a cost, written out."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.costs.configuration_set import ConfigurationSet
from instances.problems.any_problem import Instance
from lp_models.solving.linear_program import Exact, Label, Labels

MOST = 2**20


def require_room(instance: Instance, most: int) -> None:
    count = sum(cost.layout.count for cost in instance.configuration_sets)
    if count > most:
        size = f"{count:,}" if count < 10**9 else f"about 2^{math.log2(count):.0f}"
        raise TooLargeError(f"the explicit LP has {size} configurations, and the limit is {most:,}")


def values(cost: ConfigurationSet) -> Sequence[Exact]:
    """f of each configuration, in the layout's order."""
    table = cost.tabulation.whole(cost.layout)
    return table.numerators.tolist() if table.denominator == 1 else table.fractions()


def holders(cost: ConfigurationSet) -> Iterator[tuple[int, NDArray[np.intp]]]:
    """Each item, with the numbers of the configurations that hold it."""
    numbers, stride = np.arange(cost.layout.count), 1
    for group in cost.layout.groups:
        clock.tick()
        by_digit = numbers.reshape(-1, len(group) + 1, stride)
        for digit, item in enumerate(group, 1):
            yield item, by_digit[:, digit].ravel()
        stride *= len(group) + 1


def each_set(symbol: str, cost: ConfigurationSet, names: Sequence[str], *prefix: str) -> Labels:
    """A label for each configuration, ``names`` being those of the items."""
    return lambda: (
        Label(symbol, (*prefix, tuple(names[item] for item in items))) for items in cost.layout
    )


def each(symbol: str, names: Sequence[str]) -> Labels:
    return lambda: (Label(symbol, (name,)) for name in names)


def single(symbol: str) -> Labels:
    return lambda: [Label(symbol)]
