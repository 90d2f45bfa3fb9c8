"""Random networks, and random demands on any network."""

from collections import Counter
from random import Random

from instances.applications.network import Link, Network
from instances.applications.paths import Paths
from instances.applications.reading import require_room
from instances.applications.routing import Demand, route
from instances.basics.errors import InputError
from instances.basics.numbers import ONE
from instances.generators.costs import Cost, names, random_curve
from instances.problems.allocation import Allocation

_SEARCH_STEPS = 2_000_000


def random_demands(rng: Random, network: Network, count: int, paths: int) -> list[Demand]:
    """Loads from 1 to 10, between pairs of nodes that ``paths`` edge-disjoint paths join."""
    size = max(len(network.nodes), len(network.links), 1)
    require_room(size * count, f"{count:,} demands on this network")
    degree = Counter(node for ends in network.ends for node in set(ends))
    nodes = [node for node in range(len(network.nodes)) if degree[node] >= paths]
    joined: dict[tuple[int, int], bool] = {}
    pairs: list[tuple[int, int]] = []
    misses = min(20_000, max(100, _SEARCH_STEPS // size)) if len(nodes) > 1 else 0
    while len(pairs) < count and misses:
        source, target = rng.sample(nodes, 2)
        if (source, target) not in joined:
            joined[source, target] = Paths(network, source, target, ONE, paths, 0).exist
        if joined[source, target]:
            pairs.append((source, target))
        else:
            misses -= 1
    if count and not pairs:
        wanted = "a path joins" if paths == 1 else f"{paths} edge-disjoint paths join"
        raise InputError(f"found no two nodes that {wanted}")
    # Where such pairs are rare, those that were found serve again.
    pairs += [rng.choice(pairs) for _ in range(count - len(pairs))]
    name = network.nodes
    return [Demand(name[s], name[t], rng.randint(1, 10), paths) for s, t in pairs]


def routing(
    rng: Random, requests: int = 8, resources: int = 7, paths: int = 1, cost: Cost = "power:2"
) -> Allocation:
    """Demands on a ring of nodes with chords; resources counts the nodes"""
    if resources < 2:
        raise InputError("a network needs at least 2 nodes", "--resources")
    nodes = names("n", resources)
    # Each round of the ring gives every pair of nodes two more edge-disjoint paths.
    ends = [(nodes[k - 1], nodes[k]) for k in range(resources)] * ((paths + 1) // 2)
    ends += [(u, v) for u, v in (rng.sample(nodes, 2) for _ in range(resources // 2))]
    network = Network(nodes, [Link(u, v, random_curve(rng, cost)) for u, v in ends], False)
    return route(network, random_demands(rng, network, requests, paths))
