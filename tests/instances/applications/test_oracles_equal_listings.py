from itertools import combinations, product

import networkx as nx
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from instances import Power
from instances.applications.energy import prize_collecting
from instances.applications.routing import Demand, routing
from tests.instances.applications import drawn


@st.composite
def requests(draw):
    """One request with a listing and without, and its strategies by brute force."""
    if draw(st.booleans()):
        build, given = routing, draw(drawn.networks())
        expected = drawn.link_sets(given[0], given[1][0])
    else:
        build, given = prize_collecting, draw(drawn.schedules())
        expected = drawn.profiles(given[1][0])
    listed = build(*given).requests[0].strategies
    with drawn.unlisted():
        implicit = build(*given).requests[0].strategies
        assert implicit.listing is None
    return listed, implicit, expected


@pytest.mark.slow
@settings(max_examples=120)
@given(requests(), st.data())
def test_listing_oracle_and_membership_follow_the_definition(request, data):
    listed, implicit, expected = request
    assert [listed.loads(choice) for choice in listed.listing] == expected
    assert set(listed.uses) == {use for strategy in expected for use in strategy.items()}
    for _ in range(4):
        price = {use: data.draw(drawn.prices) for use in implicit.uses}
        best = min(expected, key=lambda strategy: sum(price[use] for use in strategy.items()))
        for strategies in (listed, implicit):
            choice = strategies.cheapest([price[use] for use in strategies.uses])
            assert strategies.loads(choice) == best
    allowed = {frozenset(strategy.items()) for strategy in expected}
    for size in range(8 if len(implicit.uses) < 9 else 4):
        for choice in combinations(range(len(implicit.uses)), size):
            uses = frozenset(implicit.uses[use] for use in choice)
            assert implicit.allows(choice) == (uses in allowed)


@settings(max_examples=40)
@given(requests())
@pytest.mark.slow
def test_a_formulation_has_every_strategy_and_nothing_cheaper(request):
    _, implicit, expected = request
    program = implicit.formulation
    assume(len(program.variables) <= 12)
    solutions = set()
    for x in product((0, 1), repeat=len(program.variables)):
        if all(lo <= sum(a * x[j] for j, a in row.items()) <= hi for lo, row, hi in program.rows):
            taken = (uses for on, uses in zip(x, program.variables, strict=True) if on)
            solutions.add(frozenset(implicit.uses[use] for uses in taken for use in uses))
    strategies = {frozenset(strategy.items()) for strategy in expected}
    assert strategies <= solutions
    assert all(any(strategy <= solution for strategy in strategies) for solution in solutions)


@pytest.mark.slow
@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(1, 4), st.booleans(), st.randoms(use_true_random=True))
def test_paths_on_larger_graphs_cost_what_networkx_finds(seed, count, directed, rng):
    graph = nx.gnm_random_graph(14, 70 if directed else 40, seed, directed)
    assume(nx.edge_connectivity(graph, 0, 1) >= count)
    rng.seed(seed)
    price = {}
    for u, v, data in graph.edges(data=True):
        data.update(name=f"{u} {v}", capacity=1, weight=rng.choice([0, 0, 1, 3, 10, 30]))
        price[data["name"]] = data["weight"]
    strategies = routing(graph, [Demand(0, 1, 1, count)]).requests[0].strategies
    choice = strategies.cheapest([price[use.resource] for use in strategies.uses])
    flows = graph.to_directed()
    nx.set_node_attributes(flows, {0: -count, 1: count}, "demand")
    assert sum(map(price.get, strategies.loads(choice))) == nx.min_cost_flow_cost(flows)
    assert strategies.allows(choice)


def test_a_second_path_may_undo_part_of_the_shortest():
    price = {"s-a": 1, "a-b": 1, "b-t": 1, "s-b": 9, "a-t": 9}
    graph = nx.Graph((*name.split("-"), {"name": name}) for name in price)
    with drawn.unlisted():
        strategies = routing(graph, [("s", "t", 1, 2)]).requests[0].strategies
    choice = strategies.cheapest([price[use.resource] for use in strategies.uses])
    assert set(strategies.loads(choice)) == {"s-a", "a-t", "s-b", "b-t"}


def test_prices_may_be_negative_only_with_a_listing():
    given = {"m": Power(2)}, [(0, 2, 2)]
    strategies = prize_collecting(*given).requests[0].strategies
    prices = [-1 if use.load == 1 else 0 for use in strategies.uses]
    assert strategies.loads(strategies.cheapest(prices)) == {"m@0": 1, "m@1": 1}
    with drawn.unlisted(), pytest.raises(ValueError, match="at least 0"):
        prize_collecting(*given).requests[0].strategies.cheapest(prices)


@pytest.mark.parametrize("choice", [(0, 0), (1, 0), (-1,), (0, 2)])
def test_a_choice_that_is_not_ascending_uses_is_no_strategy(choice):
    strategies = routing(nx.path_graph(3), [(0, 2)]).requests[0].strategies
    assert strategies.allows((0, 1))
    assert not strategies.allows(choice)


def test_large_sets_are_searched_and_not_listed():
    grid = routing(nx.grid_2d_graph(12, 12), [((0, 0), (11, 11), 1, 2)]).requests[0].strategies
    job = prize_collecting({"m": Power(2)}, [(0, 30, 60)]).requests[0].strategies
    assert grid.listing is job.listing is None
    assert len(grid.cheapest([0] * len(grid.uses))) == 44
    even = job.cheapest([use.load**2 for use in job.uses])
    assert job.loads(even) == {f"m@{slot}": 2 for slot in range(30)}
