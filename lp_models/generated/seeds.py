"""First configurations for a cost, from the fractional use of its items in a relaxation."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

import numpy as np

from instances.costs.configuration_set import ConfigurationSet

_MOST = 200
_NEGLIGIBLE = 1e-9


def seed_configurations(
    cost: ConfigurationSet, usage: Mapping[int, float]
) -> Iterator[tuple[int, ...]]:
    """Two ways to write ``usage`` as a mixture of configurations.

    Systematic sampling keeps the load nearly constant, which suits a convex cost. Nested sets
    spread it most, which suits a concave one. Any mixture makes the master feasible at once.
    """
    groups = [[i for i in group if usage.get(i, 0) > _NEGLIGIBLE] for group in cost.layout.groups]
    groups = sorted(filter(None, groups), key=lambda group: cost.value(group[:1]))
    items = np.array([item for group in groups for item in group], dtype=np.intp)
    shares = np.array([min(1.0, usage[item]) for item in items.tolist()])
    owner = np.array([index for index, group in enumerate(groups) for _ in group], dtype=np.intp)
    along = shares.cumsum()
    within = along - (along - shares)[np.searchsorted(owner, owner)]
    for ends in (along, within):
        cuts = np.unique(np.round(np.concatenate(([0, 1], ends % 1)), 9))[: _MOST + 1]
        for low, high in pairwise(cuts.tolist()):
            point = (low + high) / 2
            taken = np.floor(ends - point) > np.floor(ends - shares - point)
            _, first = np.unique(owner[taken], return_index=True)
            yield tuple(items[taken][first].tolist())
