"""A network as arrays, for scipy's shortest paths. What these return is only ever a proposal."""

from collections import deque
from collections.abc import Sequence
from typing import Any

import numpy as np

from instances.applications.network import Arcs, Network
from instances.basics import clock
from instances.basics.vectors import Floats, Integers


class ArcGraph:
    """An arc for each direction of each link.

    The arcs out of a terminal leave from a copy of it, ``start[node]``, so that no path crosses it.
    """

    def __init__(self, network: Network) -> None:
        from scipy.sparse import csr_array
        from scipy.sparse.csgraph import dijkstra

        self.start = list(range(len(network.nodes)))
        for copy, name in enumerate(network.terminals, len(network.nodes)):
            self.start[network.position[name]] = copy
        self.size = size = len(network.nodes) + len(network.terminals)
        arcs = sorted(
            (self.start[tail], head, link)
            for tail, own in enumerate(network.all_arcs[0])
            for link, head in own
            if head != tail
        )
        self.tail, self.head, self.link = np.array(arcs, np.intp).reshape(-1, 3).T.copy()
        self.leaving: list[list[tuple[int, int]]] = [[] for _ in range(size)]
        self._entering: list[list[tuple[int, int, int]]] = [[] for _ in range(size)]
        for arc, (tail, head, link) in enumerate(arcs):
            self.leaving[tail].append((link, head))
            self._entering[head].append((arc, tail, link))
        self._keys = self.tail * size + self.head
        self._parallel = bool((np.diff(self._keys) == 0).any())
        starts = np.searchsorted(self.tail, np.arange(size + 1)).astype(np.int32)
        parts = np.ones(len(arcs)), self.head.astype(np.int32), starts
        self._matrix = csr_array(parts, (size, size))
        self._dijkstra: Any = dijkstra

    def search(self, lengths: Floats, starts: Any, trees: bool = False) -> Any:
        """Distances, given the length of each arc; with ``trees``, also the node before each."""
        self._matrix.data = lengths
        return self._dijkstra(self._matrix, indices=starts, return_predecessors=trees)

    def links_between(self, lengths: Floats, tails: Integers, heads: Integers) -> Integers:
        """The shortest link from each of these tails to its head."""
        arcs = np.searchsorted(self._keys, tails.astype(np.intp) * self.size + heads)
        return self.link[np.lexsort((lengths, self._keys))[arcs] if self._parallel else arcs]

    def leading_to(self, target: int, allowed: Any) -> list[int]:
        """The links of every walk to ``target`` along the arcs that are ``allowed``, in order."""
        marks, seen, waiting, links = allowed.tobytes(), {target}, [target], set()
        while waiting:
            for arc, tail, link in self._entering[waiting.pop()]:
                if marks[arc]:
                    links.add(link)
                    if tail not in seen:
                        seen.add(tail)
                        waiting.append(tail)
        return sorted(links)


def usable_links(network: Network, pairs: Sequence[tuple[int, int]]) -> list[int]:
    """``network.between`` for all pairs at once: for each link, a bit for each pair that has it."""
    out, back = network.all_arcs
    sources, targets = ([bytearray() for _ in network.nodes] for _ in range(2))
    for index, pair in enumerate(pairs):
        for marks, node in zip((sources, targets), pair, strict=True):
            marks[node] = marks[node] or bytearray(len(pairs) // 8 + 1)
            marks[node][index >> 3] |= 1 << (index & 7)
    first, last = ([int.from_bytes(own, "little") for own in marks] for marks in (sources, targets))
    closed = {network.position[name] for name in network.terminals}
    tails, heads = _reached(out, first, last, closed), _reached(back, last, first, closed)
    return [
        0 if u == v else tails[u] & heads[v] | (0 if network.directed else tails[v] & heads[u])
        for u, v in network.ends
    ]


def _reached(arcs: Arcs, starts: list[int], barred: list[int], closed: set[int]) -> list[int]:
    """For each node, the pairs that get there from their start."""
    reached = list(starts)
    waiting = deque(node for node, own in enumerate(starts) if own)
    queued = set(waiting)
    while waiting:
        clock.tick()
        queued.remove(node := waiting.popleft())
        for _, other in arcs[node]:
            if other not in closed:
                more = reached[other] | reached[node] & ~barred[other]
                if more != reached[other]:
                    reached[other] = more
                    if other not in queued:
                        queued.add(other)
                        waiting.append(other)
    return reached
