"""A decent offline routing: each demand in turn takes its best route, given all the others."""

from collections.abc import Sequence

import numpy as np

from instances.applications.bulk.table import UseTable
from instances.basics import clock
from instances.basics.vectors import Floats

_WORTH_A_PASS = 1e-3
"""A pass over the demands that saves less than this share of the cost is the last."""


def loads_of(table: UseTable, routes: Sequence[list[int]]) -> Floats:
    links = np.array([link for route in routes for link in route], np.intp)
    weights = np.repeat(table.weights, [len(route) for route in routes])
    return np.bincount(links, weights, len(table.costs)).astype(float)


def rerouted(table: UseTable, start: Sequence[list[int]]) -> list[list[int]]:
    """The links of each demand. One with none in ``start`` gets a route, or time runs out."""
    curves, routes, cost = table.curves, list(start), np.inf
    while True:
        loads = loads_of(table, routes)
        if all(routes):
            cost, before = curves.values(loads).sum(), cost
            if cost >= before * (1 - _WORTH_A_PASS):
                return routes
        for demand, (paths, weight) in enumerate(zip(table.strategies, table.weights, strict=True)):
            if clock.remaining() <= 0 and all(routes):
                return routes
            if not (old := routes[demand]):
                clock.tick()
            loads[old] = np.maximum(loads[old] - weight, 0)
            lengths = np.maximum(curves.values(loads + weight) - curves.values(loads), 0)
            with clock.unlimited():
                new = paths.proposal(lengths)
            if not old or lengths[new].sum() < lengths[old].sum() * (1 - 1e-9):
                routes[demand] = new
            loads[routes[demand]] += weight
