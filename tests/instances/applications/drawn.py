"""Small random applications, and their strategies found from the definitions alone."""

from contextlib import contextmanager
from fractions import Fraction
from itertools import combinations, product
from unittest.mock import patch

import networkx as nx
from hypothesis import assume
from hypothesis import strategies as st

from instances import FixedCharge, Linear, Plateau, Power
from instances.applications.energy import Job
from instances.applications.routing import Demand

curves = st.sampled_from(
    [Power(2), Power(3), Linear(2), Linear(0), Plateau(2, 1, 4), FixedCharge(3, Linear())]
)
prices = st.sampled_from([0, 0, 1, 1, 2, 5, Fraction(1, 3), 1 + Fraction(1, 10**40), 10**30])


@contextmanager
def unlisted():
    """Instances built here have only their oracles."""
    with (
        patch("instances.applications.paths.MAX_LISTED", -1),
        patch("instances.applications.profiles.MAX_LISTED", -1),
    ):
        yield


def connectivity(graph, edges, source, target):
    """How many edge-disjoint paths the edges hold, by networkx's maximum flow."""
    flows = nx.DiGraph()
    flows.add_nodes_from((source, target))
    for u, v, _ in edges:
        if any(graph.nodes[n].get("terminal") and n not in (source, target) for n in (u, v)):
            continue
        for a, b in [(u, v)] if graph.is_directed() else [(u, v), (v, u)]:
            flows.add_edge(
                a, b, capacity=flows.get_edge_data(a, b, {"capacity": 0})["capacity"] + 1
            )
    return nx.maximum_flow_value(flows, source, target)


def link_sets(graph, demand):
    """Every minimal set of links with enough paths, as {name: load}."""
    edges, found = list(graph.edges(data="name")), []
    ends = int(demand.source), int(demand.target)
    for size in range(1, len(edges) + 1):
        for chosen in combinations(edges, size):
            names = dict.fromkeys((name for *_, name in chosen), demand.load)
            spare = any(smaller.keys() <= names.keys() for smaller in found)
            if not spare and connectivity(graph, chosen, *ends) >= demand.paths:
                found.append(names)
    return found


@st.composite
def networks(draw, most_demands=1):
    """A multigraph, loops and all, and demands that it can serve."""
    graph = draw(st.sampled_from([nx.MultiGraph, nx.MultiDiGraph]))()
    nodes = range(draw(st.integers(2, 5)))
    graph.add_nodes_from((node, {"terminal": draw(st.integers(0, 5)) == 5}) for node in nodes)
    ends = st.sampled_from([(u, v) for u in nodes for v in nodes if u != v] + [(0, 0)])
    for index, (u, v) in enumerate(draw(st.lists(ends, min_size=4, max_size=7))):
        graph.add_edge(u, v, name=f"e{index}", cost=draw(curves))
    edges, demands = list(graph.edges(data="name")), []
    for _ in range(draw(st.integers(1, most_demands))):
        source, target, *_ = draw(st.permutations(nodes))
        if most := connectivity(graph, edges, source, target):
            paths = draw(st.integers(1, min(most, 3)))
            demands.append(Demand(source, target, draw(st.integers(1, 3)), paths))
    assume(demands)
    return graph, demands


@st.composite
def schedules(draw, most_jobs=1):
    machines = {name: draw(curves) for name in ("a", "b")}
    jobs = []
    for _ in range(draw(st.integers(1, most_jobs))):
        release = draw(st.integers(0, 2))
        volume = draw(st.dictionaries(st.sampled_from("ab"), st.integers(1, 3), min_size=1))
        penalty = draw(st.none() | st.integers(0, 9))
        jobs.append(Job(release, release + draw(st.integers(1, 3)), volume, penalty))
    return machines, jobs


def profiles(job):
    """Every way to treat the job, in the documented order of ties."""
    window, found = range(job.release, job.deadline), []
    for machine, volume in sorted(job.volume.items()):
        for speeds in product(range(int(volume), -1, -1), repeat=len(window)):
            if sum(speeds) == volume:
                found.append(
                    {f"{machine}@{t}": s for t, s in zip(window, speeds, strict=True) if s}
                )
    return found if job.penalty is None else [*found, {"penalty": job.penalty}]
