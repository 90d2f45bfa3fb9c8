"""The cheapest edge-disjoint paths between two nodes, in exact whole numbers."""

from collections.abc import Mapping, Sequence
from heapq import heappop, heappush
from typing import TypeAlias

from instances.applications.network import Arcs
from instances.basics import clock

Flow: TypeAlias = dict[int, tuple[int, int]]
"""The links in use, each with the nodes that it is crossed from and to."""


def cheapest_flow(
    arcs: Arcs, lengths: Sequence[int], source: int, target: int, count: int
) -> Flow | None:
    """``count`` edge-disjoint paths of least total length, or None if there are not so many.

    Lengths are positive, so the answer holds no cycle. This is the method of successive shortest
    paths: a later path may undo a link of an earlier one, and potentials keep lengths ≥ 0.
    """
    flow: Flow = {}
    potential = [0] * len(arcs)
    for _ in range(count):
        clock.tick()
        residual = _residual(arcs, flow)
        settled, came_by = _shortest(residual, lengths, flow, potential, source, target)
        if target not in settled:
            return None
        for node, distance in settled.items():
            potential[node] += distance - settled[target]
        node = target
        while node != source:
            link, before = came_by[node]
            if flow.pop(link, None) is None:
                flow[link] = before, node
            node = before
    return flow


def distances(arcs: Arcs, lengths: Sequence[int], source: int) -> dict[int, int]:
    """The distance to each node that can be reached, for lengths ≥ 0."""
    return _shortest(arcs, lengths, {}, [0] * len(arcs), source, -1)[0]


def _residual(arcs: Arcs, flow: Flow) -> Arcs:
    """A link in use can be crossed only backwards, which frees it."""
    residual = list(arcs)
    for link, (tail, head) in flow.items():
        residual[tail] = [arc for arc in residual[tail] if arc[0] != link]
        residual[head] = [arc for arc in residual[head] if arc[0] != link] + [(link, tail)]
    return residual


def _shortest(
    arcs: Arcs, lengths: Sequence[int], flow: Flow, potential: list[int], source: int, target: int
) -> tuple[dict[int, int], Mapping[int, tuple[int, int]]]:
    """Dijkstra's search as far as the target: distances, and the (link, node) before each node."""
    settled: dict[int, int] = {}
    came_by: dict[int, tuple[int, int]] = {}
    best = {source: 0}
    waiting = [(0, source)]
    while waiting and target not in settled:
        distance, node = heappop(waiting)
        if node in settled:
            continue
        settled[node] = distance
        distance += potential[node]
        for link, other in arcs[node]:
            if other not in settled:
                length = -lengths[link] if link in flow else lengths[link]
                further = distance + length - potential[other]
                if other not in best or further < best[other]:
                    best[other], came_by[other] = further, (link, node)
                    heappush(waiting, (further, other))
    return settled, came_by


def split(flow: Flow, source: int, target: int) -> list[list[int]]:
    """The links of each path of a flow without cycles, from the source on."""
    leaving: dict[int, list[int]] = {}
    for link in sorted(flow, reverse=True):
        leaving.setdefault(flow[link][0], []).append(link)
    paths = []
    while leaving[source]:
        path = [leaving[source].pop()]
        while (node := flow[path[-1]][1]) != target:
            path.append(leaving[node].pop())
        paths.append(path)
    return paths
