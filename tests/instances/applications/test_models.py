"""Each constructor builds the cost that it says, tells solutions truly, and refuses nonsense."""

import math
import re
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import instances
from instances import (
    Coverage,
    Demand,
    FacilityValue,
    InputError,
    Job,
    Linear,
    Plateau,
    Polynomial,
    Power,
    Row,
    energy_scheduling,
    facility_location,
    graph_cut,
    load_balancing,
    plateau_covering,
    polynomial_covering,
    prize_collecting,
    routing,
    submodular_maximisation,
)

HALF = Fraction(1, 2)


def played(instance, *strategies):
    """The cost and the description of serving each request with these loads."""
    pairs = list(zip(instance.requests, strategies, strict=True))
    choices = [request.strategies.find(strategy) for request, strategy in pairs]
    loads = [r.strategies.loads(choice) for (r, _), choice in zip(pairs, choices, strict=True)]
    return instance.cost(choices), instance.application.describe(loads)


def test_an_undirected_link_carries_both_directions_and_paths_are_told_in_order():
    graph = nx.MultiGraph([("a", "b"), ("a", "b"), ("b", "c", {"cost": Linear(5)}), ("a", "c")])
    instance = routing(graph, [("c", "a", 2, 2), Demand("a", "b", 1, name="short")])
    cost, told = played(instance, {"b-c": 2, "a-b#2": 2, "a-c": 2}, {"a-b#2": 1})
    assert cost == 5 * 2 + 3**2 + 2**2
    assert [(r["demand"], r["path"], r["links"]) for r in told.records] == [
        ("d1", ["c", "a"], ["a-c"]),
        ("d1", ["c", "b", "a"], ["b-c", "a-b#2"]),
        ("short", ["a", "b"], ["a-b#2"]),
    ]
    assert told.facts == {"links_used": 3, "busiest_link": "a-b#2", "busiest_load": 3}


def test_edges_keep_only_names_of_their_own():
    graph = nx.DiGraph(
        [(0, 1, {"name": "road"}), (1, 2, {"name": "road"}), (2, 3, {"name": "0->1"})]
    )
    assert list(routing(graph, []).resources) == ["0->1#2", "1->2", "0->1"]


def test_vector_scheduling_reports_the_norm_and_the_makespan():
    jobs = [{"a": [1, 2], "b": [9, 9]}, {"a": (2, 2)}, {"b": [0, 5]}]
    instance = load_balancing(["a", "b"], jobs, Power(3, 2))
    cost, told = played(instance, 0, 0, 0)
    assert cost == 2 * (3**3 + 4**3 + 5**3)
    assert told.facts == {"makespan": 5, "norm": 6}
    assert told.records[0] == {"machine": "a", "load_0": 3, "load_1": 4, "jobs": ["j1", "j2"]}
    assert instance.application.norm == 3


def test_names_given_as_a_set_are_put_in_order():
    names = set("qwertyuiop")
    assert list(load_balancing(names, []).resources) == sorted(names)
    assert list(polynomial_covering(names, [], []).resources) == sorted(names)
    assert list(submodular_maximisation(names, Coverage({})).resources) == sorted(names)


@pytest.mark.parametrize("cost", [Power("1/2"), Polynomial([1, 1]), Plateau(2, 1, 3), Linear(0)])
def test_other_costs_have_no_norm(cost):
    instance = load_balancing(["a"], [{"a": 2}], cost)
    assert instance.application.norm is None
    assert played(instance, 0)[1].facts == {"makespan": 2}


def test_a_schedule_adds_speeds_within_a_slot_and_pays_for_refusals():
    jobs = [Job(9, 11, "1.5"), Job(10, 11, {"m": 1}, 7), Job(0, 1, {}, 4, "hopeless")]
    instance = prize_collecting({"m": Power(2)}, jobs, unit="1/2")
    cost, told = played(instance, {"m@10": 1, "m@9": HALF}, {"m@10": 1}, {"penalty": 4})
    assert cost == HALF**2 + 2**2 + 4
    assert told.facts == {"energy": 4.25, "peak_speed": 2, "penalties": 4, "refused": ["hopeless"]}
    rows = [(r["job"], r["slot"], r["speed"]) for r in told.records]
    assert rows == [("j1", 9, 0.5), ("j1", 10, 1), ("j2", 10, 1)]


def test_a_facility_pays_opening_once_and_any_serving_cost():
    clients = {"x": {"connection": 1, "b": 9}, "y": {"connection": 2}, "z": {"b": 0, "idle": 1}}
    serving = {"connection": lambda served: 10 * len(served) + ("y" in served), "b": Power(2, 3)}
    instance = facility_location({"connection": 100, "b": 50, "idle": 7}, clients, serving)
    cost, told = played(instance, 0, 0, 0)
    assert cost == 150 + 3 + 24
    assert told.facts == {
        "open_facilities": ["connection", "b"],
        "opening_cost": 150,
        "connection_cost": 3,
        "serving_cost": 24,
    }
    assert instances.loads(instances.dumps(instance)) == instance


def test_covering_costs_are_section_3s():
    rows = [{"a": 1, "b": 1}]
    two = polynomial_covering(["a", "b"], [([1, 2], {"a": 1, "b": 2}), ([0, 0, 1], {"b": 3})], rows)
    assert two.objective.value(frozenset("ab")) == 3 + 2 * 9 + 27
    assert two.application.describe({"b": HALF}).facts == {"largest_mean_load": 1.5}
    flat = plateau_covering({"a": 4, "b": 1}, 2, 2, 5, rows)
    assert [flat.objective.value(frozenset(s)) for s in ("b", "a", "ab")] == [1, 4, 25]
    told = flat.application.describe({"a": HALF, "b": HALF})
    assert told.facts == {"mean_load": 2.5, "position": "on the plateau"}


@pytest.mark.slow
@settings(max_examples=40)
@given(
    st.dictionaries(
        st.sampled_from("abcd"), st.dictionaries(st.sampled_from("xyz"), st.integers(0, 4))
    )
)
def test_facility_value_is_a_sum_of_maxima(benefits):
    function = FacilityValue(benefits)
    assert function.monotone and function.submodular
    mean = 0
    for size in range(5):
        for chosen in combinations("abcd", size):
            offers = [benefits.get(name, {}) for name in chosen]
            value = sum(
                max((offer.get(client, 0) for offer in offers), default=0) for client in "xyz"
            )
            assert function.value(frozenset(chosen)) == value
            assert sum(t.value(frozenset(chosen)) for t in function.structure.curves) == value
            mean += value / 16
    assert function.expectation(dict.fromkeys("abcd", 0.5)) == pytest.approx(mean)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_a_graphs_cut_is_networkxs_boundary(kind):
    graph = kind([(0, 1, {"weight": 3}), (1, 2), (2, 0, {"weight": 5}), (2, 0), (1, 1)])
    instance = submodular_maximisation(graph, graph_cut(graph), partition=[({0, 1, 2}, 2)])
    for chosen in ({0}, {1}, {0, 2}, {0, 1, 2}):
        leaving = nx.edge_boundary(graph, chosen, data="weight", default=1)
        assert instance.objective.value(frozenset(map(str, chosen))) == sum(w for *_, w in leaving)


def test_knapsacks_vertices_and_parts_become_rows():
    instance = submodular_maximisation(
        ["a", "b", "c"],
        lambda chosen: math.sqrt(len(chosen)),
        knapsacks=[({"a": 2, "c": 3}, 4), Row({"b": 1}, 9, "part 1")],
        matching={"b": (1, 2), "a": (0, 1)},
        partition=[(["c", "b"], 2)],
    )
    assert {row.name: (row.coefficients, row.rhs) for row in instance.rows} == {
        "knapsack 1": ({"a": 2, "c": 3}, 4),
        "part 1": ({"b": 1}, 9),
        "vertex 0": ({"a": 1}, 1),
        "vertex 1": ({"a": 1, "b": 1}, 1),
        "vertex 2": ({"b": 1}, 1),
        "part 1#2": ({"b": 1, "c": 1}, 2),
    }
    told = instance.application.describe({"a": HALF, "b": Fraction(3, 4)})
    assert told.facts == {"total_share": 1.25, "fullest_constraint": "vertex 1", "fill": 1.25}


LINE, ONE, COVER = nx.path_graph(3), {"m": Power(2)}, Coverage({"a": ["x"]})
BARRED = nx.path_graph(3)
BARRED.nodes[1]["terminal"] = True


@pytest.mark.parametrize(
    ("build", "given", "message"),
    [
        (routing, (LINE, [(0, 2, 1, 2)]), 'demands[0] ("d1"): there are no 2 edge-disjoint paths'),
        (routing, (nx.DiGraph([(0, 1)]), [(1, 0)]), 'there is no path from "1" to "0"'),
        (routing, (BARRED, [(0, 2)]), "there is no path"),
        (routing, (LINE, [(0, 7)]), '"7" is not a node'),
        (routing, (LINE, [(1, 1)]), "demands[0]: the source and the target are the same"),
        (routing, (LINE, [(0, 1, 0)]), "load: must be positive"),
        (routing, (LINE, [(0, 1, 1, 1.5)]), "paths: expected a whole number of at least 1"),
        (routing, (LINE, ["01"]), "expected (source, target"),
        (routing, (nx.Graph([(1, "1")]), []), 'the name "1" is used twice'),
        (routing, (nx.Graph([(0, 1, {"cost": 3})]), []), 'to "1": cost: expected a curve'),
        (routing, ([(0, 1)], []), "expected a networkx graph"),
        (load_balancing, (["a"], [{"b": 1}]), 'jobs["j1"]: "b" is not a machine'),
        (load_balancing, (["a"], [{}]), "no machine can run this job"),
        (load_balancing, (["a"], [{"a": 1}, {"a": [1, 2]}]), "has 2 dimensions where the first"),
        (load_balancing, (["a"], [{"a": []}]), "expected a number or a list"),
        (load_balancing, (["a"], [{"a": 1}], 2), "cost: expected a curve"),
        (energy_scheduling, (ONE, [(2, 2, 1)]), "deadline: must come after the release"),
        (energy_scheduling, (ONE, [(0, 2, 1.5)]), "volume: expected a whole number of units"),
        (energy_scheduling, (ONE, [(0, 2, {"x": 1})]), '"x" is not a machine'),
        (energy_scheduling, (ONE, [(0, 2, {})]), "no machine can run this job"),
        (energy_scheduling, (ONE, [(0, 2, 1, 5)]), "only prize_collecting may refuse"),
        (energy_scheduling, (ONE, [(0, 10**30, 1)]), "too large"),
        (energy_scheduling, (ONE, [(0, 10**6, 1)]), "too large"),
        (facility_location, ({"f": 1}, [{}]), "no facility can serve this client"),
        (facility_location, ({"f": -1}, []), 'opening["f"]: must not be negative'),
        (facility_location, ({"f": 1}, [{"f": 1}], {"g": Power(2)}), '"g" is not a facility'),
        (facility_location, ({"f": 1}, [{"f": 1}], COVER), '"a" is not a client'),
        (FacilityValue, ({f"f{k}": {"c": k} for k in range(4000)},), "too large"),
        (polynomial_covering, (["a"], [([-1], {"a": 1})], []), "terms[0]: coefficients[0]"),
        (
            submodular_maximisation,
            (["a", "b"], lambda s: len(s) ** 2),
            "not known to be submodular",
        ),
        (submodular_maximisation, (["a"], COVER, [({"z": 1}, 1)]), 'knapsacks[0]: "z" is not'),
        (submodular_maximisation, (["a"], COVER, [], {"a": (1, 1)}), 'matching: "a": ends'),
        (submodular_maximisation, (["a"], COVER, [], {}, [(["a"], 1)] * 2), "in another part"),
    ],
)
def test_bad_input_is_refused_with_its_place_and_cause(build, given, message):
    with pytest.raises(InputError, match=re.escape(message)):
        build(*given)
