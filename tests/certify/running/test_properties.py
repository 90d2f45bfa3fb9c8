"""Whole reports of random instances, held against a brute force that shares no code with them."""

from dataclasses import astuple
from fractions import Fraction

import pytest
from scipy.optimize import linprog

import certify
import instances
from lp_models.problems.configuration_problems import ConfigurationPrograms
from tests.brute_force import algorithms, costs, draw, duals, offline, problems
from tests.brute_force.seeds import seeds

PROBLEMS = ["allocation", "covering", "packing"]
RUNS = [
    ("allocation", "greedy"),
    ("covering", "covering"),
    ("packing", "packing"),
    ("packing", "packing-guarded"),
]


def near(value, rel=1e-9):
    return pytest.approx(float(value), rel=rel, abs=0)


def assert_optimum(report, data):
    best, solution = offline.optimum(data), report.optimum.solution
    assert report.optimum.status == "optimal"
    assert report.optimum.exact in (None, best)
    assert report.optimum.value == near(best, 1e-15)
    if data["problem"] == "allocation":
        assert report.optimum.value == near(offline.allocation_cost(data, solution), 1e-15)
    else:
        chosen = frozenset(e for e in solution if solution[e])
        assert offline.is_feasible(data, chosen)
        assert report.optimum.value == near(costs.value(data["objective"], chosen), 1e-15)


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", seeds(224))
def test_the_chain_of_bounds_matches_brute_force(problem, seed):
    data = draw.instance(problem, seed)
    instance = instances.from_json(data)
    report, generated = (certify.run(instance, lp=mode) for mode in ("explicit", "generate"))
    assert_optimum(report, data)

    lp = offline.lp_value(data)
    for own in (report.lp, generated.lp):
        assert own.status == "optimal"
        assert (own.value, own.dual_value, own.bound) == (near(lp, 1e-7),) * 3
        assert own.exact is not None or instance.error
    assert report.lp.exact == generated.lp.exact
    assert (report.lp.explicit.primal, report.lp.explicit.dual) == pytest.approx((lp, lp), 1e-7)

    run = report._outcome.judgement
    if problem == "allocation":
        bound = duals.allocation_bound(data, algorithms.greedy(data))
    else:
        along = duals.covering_bound if problem == "covering" else duals.packing_bound
        bound = along(data, run.duals.alpha)
    sign = -1 if problem == "packing" else 1
    assert report.bound == near(bound)
    assert sign * (report.exact - bound) <= bound / 10**70
    assert sign * report.lp.bound <= sign * report.optimum.value
    assert sign * report.bound <= sign * lp + 1e-9 * lp
    if report.dual.violated == 0:
        assert sign * report.dual.value <= sign * report.bound + 1e-8 * report.bound


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", seeds(112))
def test_the_methods_for_large_instances_reach_the_same_lp(problem, seed, monkeypatch):
    monkeypatch.setattr("lp_models.generated.column_generation._FEW_LINKS", 0)
    monkeypatch.setattr("lp_models.generated.column_generation._PLAIN_ROUNDS", 0)
    monkeypatch.setattr("certify.kernel.configurations.ALWAYS_ENUMERATED", 0)
    data = draw.instance(problem, 5000 + seed)
    report = certify.run(instances.from_json(data), lp="generate")
    assert "dual" not in report.failed
    assert (report.lp.value, report.lp.bound) == (near(offline.lp_value(data), 1e-7),) * 2


@pytest.mark.parametrize(("problem", "algorithm"), RUNS)
@pytest.mark.parametrize("seed", seeds(224))
def test_proved_and_fitted_constants_are_never_refuted_on_the_dual(problem, algorithm, seed):
    data = draw.instance(problem, 1000 + seed)
    report = certify.run(instances.from_json(data), algorithm, lp="off", every_step=seed % 3 == 0)
    assert "dual" not in report.failed
    if algorithm != "packing":
        assert report.failed == []
    if report.verdict == "undecided":
        assert "no λ and μ" in report.reason


def best_ratio(data, run):
    """The least claimed ratio over all (t, s) = (1/λ, μ/λ) that keep the run's dual feasible."""
    beta, problem = run.duals.beta, data["problem"]
    if problem == "allocation":
        greedy = algorithms.greedy(data)
        lines = [
            (
                sum(beta[i, e, w] for i, w in held.items()),
                greedy.costs[e],
                costs.resource_cost(spec, held),
            )
            for e, spec in data["resources"].items()
            for held in problems.configurations(data, e)
        ]
    else:
        table = problems.table_of(data)
        lines = [(sum(beta.get(e, 0) for e in s), run.value, f) for s, f in table.items()]
    if problem == "packing":
        setup = run.player.setup
        rows, sides = [[-p, -cost] for p, cost, _ in lines], [-f for _, _, f in lines]
        solved = linprog([2 * setup.log_factor, 1], rows, sides)
        return solved.fun / setup.box if solved.success else None
    weight = 4 * run.player.setup.log_factor if problem == "covering" else 1
    solved = linprog([-1, weight], [[p, -cost] for p, cost, _ in lines], [f for _, _, f in lines])
    return weight / -solved.fun if solved.fun < -1e-12 else None


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", seeds(168))
def test_fitted_constants_are_the_best_pair(problem, seed):
    kinds = ("plateau", "fixed_charge", "piecewise", "table", "sum", "wild_table")
    for attempt in range(seed, 10**6, 1009):
        data = draw.instance(problem, attempt, kinds if problem == "packing" else kinds[:-1])
        instance = instances.from_json(data)
        report = certify.run(instance, lp="off")
        if report.parameters.source != "proved" and report.online.value:
            break
    best = best_ratio(data, certify.run(instance, lam=1, mu=0, lp="off")._outcome.judgement)
    if best is None:
        assert report.ratio.claimed is None
    else:
        assert report.ratio.claimed == near(best, 1e-6)


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(("problem", "algorithm"), RUNS)
@pytest.mark.parametrize("seed", seeds(112))
def test_scaling_costs_changes_no_verdict_and_no_ratio(problem, algorithm, seed):
    data = draw.instance(problem, 2000 + seed)
    given = {"lam": 1, "mu": "1/50"} if seed % 3 == 0 else {}
    plain, *others = (
        certify.run(instances.from_json(draw.scaled(data, factor)), algorithm, **given)
        for factor in (1, Fraction(1, 10**12), 10**12)
    )
    for other in others:
        assert (other.verdict, other.failed) == (plain.verdict, plain.failed)
        assert (other.dual.violated, other.lp.status) == (plain.dual.violated, "optimal")
        for found, expected in zip(astuple(other.ratio), astuple(plain.ratio), strict=True):
            assert found == (expected and near(expected, 1e-6))


@pytest.mark.parametrize("seed", seeds(273))
def test_in_lp_says_whether_every_knapsack_cover_row_holds(seed):
    data = draw.instance("covering", 3000 + seed)
    report = certify.run(instances.from_json(data), lp="off")
    x = report.online.solution
    sides = [sum(b * x[e] for e, b in row.items()) for row in problems.cover_rows(data)]
    assert report.online.in_lp == (min(sides, default=1) >= 1 - 1e-9)


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", seeds(56))
def test_a_python_function_gives_the_report_of_its_table(problem, seed):
    data = draw.instance(problem, seed, ["table"])
    listed = instances.from_json(data)

    def function(spec):
        return lambda chosen: costs.value(spec, chosen)

    if problem == "allocation":
        resources = {
            e: function(spec) if spec["type"] == "table" else listed.resources[e]
            for e, spec in data["resources"].items()
        }
        called = instances.Allocation(resources, listed.requests)
    else:
        called = type(listed)(listed.resources, function(data["objective"]), listed.rows)
    report, expected = certify.run(called), certify.run(listed)
    assert_optimum(report, data)
    assert (report.verdict, report.lp.exact) == (expected.verdict, expected.lp.exact)
    assert report.bound == near(expected.bound)


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize("wide", [False, True], ids=["plain", "wide"])
@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", seeds(112))
def test_the_milp_finds_the_optimum_that_enumeration_does(problem, seed, wide, monkeypatch):
    monkeypatch.setattr(ConfigurationPrograms, "is_quick", lambda self: False)
    data = draw.instance(problem, 4000 + seed, spread=6 if wide else 0)
    report = certify.run(instances.from_json(data), lp="off")
    best, sign = offline.optimum(data), -1 if problem == "packing" else 1
    assert report.optimum.status == "optimal"
    assert report.optimum.value == near(best)
    assert sign * (report.optimum.bound - best) <= 1e-9 * best


def test_an_irrational_lp_is_optimal_only_at_its_true_value():
    cost = instances.Powers([("1/2000000000", "5/2"), (1, 2)], 4).of({"a": "1/2", "b": 1})
    rows = [instances.Row({"a": 10, "b": "1/2"}, "1/400"), instances.Row({"b": 3e7}, "1/5000000")]
    lp = certify.run(instances.Packing(["a", "b"], cost, rows)).lp
    # x of a is 1/4000, and the second row leaves next to nothing for b.
    assert lp.value == near(Fraction(1, 64 * 4000), 1e-8)
    assert lp.primal_bound == near(Fraction(1, 64 * 4000), 1e-8)


def test_the_explicit_lp_is_right_when_it_dwarfs_the_integer_optimum():
    cost = instances.Linear().of({"a": 1e-9, "b": 8})
    explicit = certify.run(instances.Packing(["a", "b"], cost, [{"b": 2}])).lp.explicit
    assert (explicit.primal, explicit.dual) == (near(4, 1e-6), near(4, 1e-6))


def test_the_milp_is_not_misled_by_coefficients_of_very_different_sizes(monkeypatch):
    monkeypatch.setattr(ConfigurationPrograms, "is_quick", lambda self: False)
    values = instances.Linear().of({"a": 14, "b": 1, "d": "13/35", "e": 14})
    rows = [
        instances.Row({"a": 2e7, "b": 2500, "d": 5000, "e": 1}, 2e7),
        instances.Row({"b": "13/7000", "e": 2}, 2),
    ]
    packing = instances.Packing(list("abcde"), values, rows)
    assert certify.run(packing, lp="off").optimum.exact == 14 + Fraction(13, 35)

    steep = instances.Piecewise([(4, 2), (5e7, 2), (5.25e7, 7e5)])
    requests = [[{"m": 20}, {"n": "0.004"}, {"m": 10**8}], [{"m": 2000001}, {"n": 3000}]]
    allocation = instances.Allocation({"m": steep, "n": instances.Linear("1/80000")}, requests)
    assert certify.run(allocation, lp="off").optimum.exact == Fraction("3000.004") / 80000
