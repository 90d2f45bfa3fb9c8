"""Every configuration of a cost, written out."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.costs.configuration_set import ConfigurationSet
from instances.costs.stored import all_values
from instances.problems.any_problem import Instance
from lp_models.solving.linear_program import Label, Labels, LinearProgram

MOST = 2**20


def require_room(instance: Instance, most: int) -> None:
    require_few(sum(cost.layout.count for cost in instance.configuration_sets), most)


def require_few(count: int, most: int) -> None:
    if count > most:
        size = f"{count:,}" if count < 10**9 else f"about 2^{math.log2(count):.0f}"
        raise TooLargeError(f"the explicit LP has {size} configurations, and the limit is {most:,}")


def add_configurations(
    lp: LinearProgram, cost: ConfigurationSet, names: Sequence[str], *prefix: str
) -> NDArray[np.intp]:
    """Add a z for each configuration, labelled by its items' ``names``, and give their numbers."""
    layout, table = cost.layout, all_values(cost.tabulation, cost.layout)
    first = lp.add_variables(
        lambda: (Label("z", (*prefix, tuple(names[item] for item in items))) for items in layout),
        table.numerators.tolist() if table.denominator == 1 else table.fractions(),
    )
    return first + np.arange(layout.count)


def link_items(lp: LinearProgram, cost: ConfigurationSet, z: NDArray[np.intp], link: int) -> None:
    """Enter each z in the linking row of each of its items. Those rows start at ``link``."""
    stride = 1
    for group in cost.layout.groups:
        clock.tick()
        by_digit = z.reshape(-1, len(group) + 1, stride)
        for digit, item in enumerate(group, 1):
            lp.put(link + item, by_digit[:, digit], 1)
        stride *= len(group) + 1


def each(symbol: str, names: Sequence[str], *suffix: str) -> Labels:
    return lambda: (Label(symbol, (name, *suffix)) for name in names)


def single(symbol: str) -> Labels:
    return lambda: [Label(symbol)]
