"""The strategies of a routing request: every way to lay its edge-disjoint paths."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from instances.applications.flows import Flow, cheapest_flow, split
from instances.applications.implicit import MAX_LISTED, Implicit
from instances.applications.network import Arcs, Network
from instances.problems.strategies import Choice, Formulation, Use

RANKED = 1024
"""Ties are broken by the order of this many links; past them, by the search's own fixed order."""


@dataclass(frozen=True)
class Paths(Implicit):
    """The sets of links that hold ``count`` edge-disjoint paths, and have no link to spare.

    Each link of the set carries ``load``. Ties go to the fewest links, then to the earliest.
    The search for a listing gives up after ``effort`` steps.
    """

    network: Network = field(repr=False)
    source: int
    target: int
    load: Fraction
    count: int
    effort: int = field(compare=False, repr=False)

    @cached_property
    def _candidates(self) -> list[int]:
        return self.network.between(self.source, self.target)

    def _flow(self, links: Sequence[int]) -> Flow | None:
        """Some strategy within ``links``."""
        arcs = self.network.arcs(links)
        return cheapest_flow(arcs, [1] * len(links), self.source, self.target, self.count)

    def _is_strategy(self, links: Sequence[int]) -> bool:
        # Paths without a cycle hold no smaller flow, so finding one is finding a link to spare.
        flow = self._flow(links)
        return flow is not None and len(flow) == len(links)

    @property
    def exist(self) -> bool:
        """Whether there is any strategy. Nothing else may be asked if there is none."""
        return bool(self._candidates) and (
            self.count == 1 or self._flow(self._candidates) is not None
        )

    @cached_property
    def _link_sets(self) -> list[list[int]] | None:
        """The links of every strategy, if they are few and soon found."""
        links = self._candidates
        paths = simple_paths(self.network.arcs(links), self.source, self.target, self.effort)
        unions = paths and _disjoint_unions(paths, self.count, self.effort)
        if not unions or (self.count > 1 and len(unions) * len(links) > self.effort):
            return None
        found = [[link for bit, link in enumerate(links) if u >> bit & 1] for u in unions]
        found = [chosen for chosen in found if self.count == 1 or self._is_strategy(chosen)]
        return sorted(found, key=lambda s: (len(s), s)) if len(found) <= MAX_LISTED else None

    @cached_property
    def _links(self) -> list[int]:
        """The link of each use."""
        if self._link_sets is None:
            return self._candidates
        return sorted({link for links in self._link_sets for link in links})

    @cached_property
    def _arcs(self) -> Arcs:
        return self.network.arcs(self._links)

    @cached_property
    def uses(self) -> Sequence[Use]:
        return tuple(Use(self.network.links[link].name, self.load) for link in self._links)

    @cached_property
    def listing(self) -> Sequence[Choice] | None:
        if self._link_sets is None:
            return None
        use = {link: index for index, link in enumerate(self._links)}
        return tuple(tuple(use[link] for link in links) for links in self._link_sets)

    def search(self, prices: Sequence[int]) -> Choice:
        lengths = ranked(prices, range(len(prices)), len(prices))
        flow = cheapest_flow(self._arcs, lengths, self.source, self.target, self.count)
        if flow is None:
            raise ValueError("the request has no strategy")
        return tuple(sorted(flow))

    def allows(self, choice: Choice) -> bool:
        return self._well_formed(choice) and self._is_strategy(self.links_of(choice))

    def links_of(self, choice: Choice) -> list[int]:
        return [self._links[use] for use in choice]

    def walk(self, choice: Choice) -> list[tuple[list[str], list[str]]]:
        """The nodes and the links of each path of a strategy, in the order travelled."""
        links, nodes = self.links_of(choice), self.network.nodes
        flow = self._flow(links) or {}
        return [
            (
                [nodes[self.source], *(nodes[flow[step][1]] for step in path)],
                [self.network.links[links[step]].name for step in path],
            )
            for path in split(flow, self.source, self.target)
        ]

    def unlisted_formulation(self) -> Formulation:
        """A variable for each direction of each link, and flow conserved at every node."""
        variables: list[Choice] = []
        balance: dict[int, dict[int, int]] = defaultdict(dict)
        directions: dict[int, dict[int, int]] = defaultdict(dict)
        for tail, arcs in enumerate(self._arcs):
            for use, head in arcs:
                if head != self.source and tail != self.target:
                    variable = len(variables)
                    variables.append((use,))
                    balance[tail][variable], balance[head][variable] = 1, -1
                    directions[use][variable] = 1
        supply = {self.source: self.count, self.target: -self.count}
        rows = [(supply.get(node, 0), row, supply.get(node, 0)) for node, row in balance.items()]
        rows += [(0, row, 1) for row in directions.values() if len(row) > 1]
        return Formulation(variables, rows)


def ranked(prices: Sequence[int], uses: Sequence[int], size: int) -> list[int]:
    """Lengths for some of a set's ``size`` uses, in which the order of the uses breaks ties."""
    # The low bits make every length positive and break ties; their sum never reaches a price.
    width = min(size, RANKED)
    shift, top = width + size.bit_length(), 1 << width
    pairs = zip(uses, prices, strict=True)
    return [(price << shift) + top - (top >> use + 1) for use, price in pairs]


def simple_paths(arcs: Arcs, source: int, target: int, effort: int) -> list[int] | None:
    """Each path as a bit mask of links; None if ``effort`` steps do not find them all."""
    found = []
    waiting = [(source, 1 << source, 0)]
    while waiting:
        node, visited, links = waiting.pop()
        effort -= len(arcs[node])
        if effort < 0:
            return None
        for link, other in arcs[node]:
            if other == target:
                found.append(links | 1 << link)
            elif not visited >> other & 1:
                waiting.append((other, visited | 1 << other, links | 1 << link))
    return found


def _disjoint_unions(paths: list[int], count: int, effort: int) -> set[int] | None:
    """The unions of ``count`` disjoint masks; None if they are many, or slow to find."""
    unions = set(paths)
    for _ in range(count - 1):
        effort -= len(unions) * len(paths) // 4  # a test of two masks is a short step
        if effort < 0:
            return None
        unions = {union | path for union in unions for path in paths if not union & path}
    return unions if len(unions) <= (MAX_LISTED if count == 1 else 4 * MAX_LISTED) else None
