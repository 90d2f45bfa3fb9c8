"""The optimum is right, and proved, on numbers that mislead HiGHS."""

import random
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import certify
import instances
from instances import Covering, Linear, Packing, Row
from instances.basics import clock
from lp_models import offline
from lp_models.generated.milp import Proposal
from lp_models.optimum import branching
from lp_models.problems import programs_of
from lp_models.problems.configuration_problems import ConfigurationPrograms
from lp_models.problems.row_problems import RowPrograms
from lp_models.solving.scaling import Entries, ScaledLP
from tests.brute_force import hostile
from tests.brute_force import offline as brute_force

FAULTS = Path(__file__).parents[1] / "faults"


def proved(instance):
    programs = programs_of(instance)
    return programs.prove_optimum(programs.first_candidate())


@pytest.fixture
def by_milp(monkeypatch):
    monkeypatch.setattr(ConfigurationPrograms, "is_quick", lambda self: False)
    monkeypatch.setattr(ConfigurationPrograms, "is_within_reach", lambda self: False)


def batches(quick, size, count):
    slow = (range(quick + k * size, quick + (k + 1) * size) for k in range(count))
    return [range(quick), *(pytest.param(own, marks=pytest.mark.slow) for own in slow)]


def is_close(found, best, instance):
    return abs(found - best) <= (best / 10**25 if instance.error else 0)


@pytest.mark.parametrize(("name", "optimum"), [("steep-cost", 35), ("close-weights", 299)])
def test_the_optimum_is_right_where_the_solver_s_was_wrong(by_milp, name, optimum):
    found = certify.run(instances.load(FAULTS / f"{name}.json")).optimum
    assert (found.status, found.proof, found.exact) == ("optimal", "exact", optimum)


@pytest.mark.parametrize("seeds", batches(15, 500, 10), ids=str)
def test_no_optimum_is_wrong_with_the_milp_forced(by_milp, seeds):
    for seed in seeds:
        data = hostile.instance(seed)
        instance = instances.from_json(data)
        _, found = offline.solve_offline(instance, "off")
        assert (found.optimal, found.method) == (True, "milp"), seed
        assert is_close(found.best.value, brute_force.optimum(data), instance), seed


@pytest.mark.slow
@pytest.mark.parametrize("seeds", batches(30, 500, 2), ids=str)
def test_the_exact_search_needs_no_good_solution_to_start_from(seeds):
    for seed in [*seeds, 312, 3173]:
        data = hostile.instance(seed)
        instance = instances.from_json(data)
        found = proved(instance)
        assert found.reason is None, seed
        assert is_close(found.best.value, brute_force.optimum(data), instance), seed


@pytest.mark.parametrize("seeds", batches(10, 150, 2), ids=str)
@pytest.mark.slow
def test_the_explicit_lp_agrees_and_the_certificate_holds_the_optimum(seeds):
    for seed in seeds:
        data = hostile.instance(seed)
        instance = instances.from_json(data)
        report = certify.run(instance, lp="explicit")
        assert report.lp.explicit.agree, seed
        expected = None if instance.error else brute_force.optimum(data)
        assert certify.verify(report.certificate()).optimum == expected, seed


def test_an_item_far_too_heavy_and_valuable_is_not_clipped_out_of_the_explicit_lp():
    values = Linear().of({"gold": 3 * 10**14, "a": 2})
    report = certify.run(Packing(["gold", "a"], values, [{"gold": 10**14, "a": 1}]), lp="explicit")
    assert (report.lp.exact, report.optimum.exact) == (3, 2)
    assert (report.lp.explicit.primal, report.lp.explicit.dual) == pytest.approx((3, 3))


@pytest.mark.parametrize("relation", [">=", "<=", "="])
def test_entries_out_of_the_solver_s_range_exclude_no_solution(relation):
    rng, side = random.Random(0), {">=": 1, "<=": -1, "=": 0}[relation]
    for _ in range(30):
        row = np.array([rng.choice([-1, 1]) * 10.0 ** rng.randint(-16, 18) for _ in range(4)])
        x = np.array([rng.choice([0, 1, 1e6]) for _ in row])
        relaxation = ScaledLP()
        entries = Entries.of([(0, j, a) for j, a in enumerate(row)])
        relaxation.extend([relation], [row @ x], np.zeros(4), x, x, entries)
        model = relaxation.solver._highs.getLp()
        held = np.zeros(4)
        held[np.diff(model.a_matrix_.start_) > 0] = model.a_matrix_.value_
        rounding = 1e-15 * np.abs(held) @ x
        assert side < 0 or held @ x >= model.row_lower_[0] - rounding
        assert side > 0 or held @ x <= model.row_upper_[0] + rounding


def implicit_instances():
    graph = nx.grid_2d_graph(3, 3)
    graph = nx.relabel_nodes(graph, {node: f"{node[0]}{node[1]}" for node in graph})
    for cost in (instances.Power(2), instances.FixedCharge(3, Linear())):
        yield lambda cost=cost: instances.routing(
            graph, [instances.Demand("00", "22", 2), instances.Demand("02", "20", 3)], cost
        )
    yield lambda: instances.load("prize-collecting")


@pytest.mark.parametrize("build", list(implicit_instances()))
def test_strategies_that_are_not_listed_give_the_optimum_of_their_listing(monkeypatch, build):
    listed = build()
    best = programs_of(listed).enumerate_optimum().value
    for module in ("paths", "profiles"):
        monkeypatch.setattr(f"instances.applications.{module}.MAX_LISTED", 0)
    instance = build()
    assert all(request.strategies.listing is None for request in instance.requests)
    found = proved(instance)
    assert (found.reason, found.best.value) == (None, best)


@pytest.mark.parametrize("problem", [Covering, Packing])
@pytest.mark.parametrize("seed", range(3))
def test_a_knapsack_with_close_values_is_settled_by_its_loads(problem, seed):
    rng = random.Random(seed)
    weights = {f"e{k}": 2 * rng.randint(0, 50) for k in range(60)}
    costs = {e: w + rng.choice([0, 0, 10**seed]) for e, w in weights.items()}
    pick, reached = min if problem is Covering else max, {0: 0}
    for e, w in weights.items():
        for load, value in list(reached.items()):
            reached[load + w] = pick(value + costs[e], reached.get(load + w, value + costs[e]))
    best = pick(v for load, v in reached.items() if (load >= 1001) == (problem is Covering))
    instance = problem(list(weights), Linear().of(costs), [Row(weights, 1001)])
    found = programs_of(instance).enumerate_optimum()
    load = sum(list(weights.values())[item] for item in found.configurations[0])
    assert (found.value, load >= 1001) == (best, problem is Covering)


@pytest.mark.parametrize("called_optimal", [True, False])
def test_an_unfinished_proof_is_bounded_whatever_the_solver_says(
    by_milp, monkeypatch, called_optimal
):
    def out_of_time(*_):
        raise instances.UnfinishedError("the time limit was reached")

    monkeypatch.setattr(branching._Search, "_branch", out_of_time)
    monkeypatch.setattr(
        RowPrograms, "propose_optimum", lambda _, best, pool: Proposal(best, called_optimal)
    )
    names = list("abcdefg")
    pairs = [{a: 1, b: 1} for a in names for b in names if a < b]
    report = certify.run(Covering(names, Linear().of(dict.fromkeys(names, 1)), pairs))
    # Six of the seven are needed, and the LP's 7/2 rounds up to 4.
    assert (report.optimum.status, report.optimum.exact, report.optimum.bound) == ("bounded", 6, 4)
    assert report.optimum.proof == ("solver" if called_optimal else None)
    assert (report.lp.exact, report.ratio.actual) == (Fraction(7, 2), None)
    assert "optimum" not in report.certificate()


@pytest.mark.parametrize("seeds", batches(10, 200, 1), ids=str)
def test_the_bound_holds_wherever_the_search_is_stopped(monkeypatch, seeds):
    for seed in seeds:
        data = hostile.instance(seed)
        instance = instances.from_json(data)
        programs = programs_of(instance)
        first, best = programs.first_candidate(), brute_force.optimum(data)
        for ticks in (8, 12, 18, 27, 40, 60, 90):
            left = iter(range(ticks, 0, -1))
            with monkeypatch.context() as patch:
                patch.setattr(clock, "remaining", lambda left=left: next(left, 0))
                bound = programs.prove_optimum(first).bound
            assert bound is None or instance.sign * (best - bound) >= -best * instance.error, seed
