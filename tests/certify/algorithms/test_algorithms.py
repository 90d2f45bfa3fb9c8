"""The built-in algorithms decide, and price, as a plain transcription of the paper does."""

from fractions import Fraction

import pytest

import certify
import instances
from certify.running.judge import judge
from certify.smoothness.parameters import given_parameters
from tests.brute_force import algorithms, costs, draw, problems
from tests.brute_force.seeds import seeds


def played(data, algorithm=None):
    """The exact record of a run at λ = 1 and μ = 0, where the duals are the bare prices."""
    return judge(instances.from_json(data), algorithm, given_parameters(1, 0))


def assert_close(found, expected, rel):
    """Key by key, against the largest entry; what is left out is 0."""
    size = max(map(abs, expected.values()), default=0)
    for key in {*found, *expected}:
        assert abs(found.get(key, 0) - expected.get(key, 0)) <= rel * size, key


@pytest.mark.parametrize("seed", seeds(364))
def test_greedy_takes_the_first_cheapest_strategy_and_prices_every_use(seed):
    data = draw.instance("allocation", seed)
    run, expected = played(data), algorithms.greedy(data)
    pairs = zip(run.instance.requests, run.solution, strict=True)
    assert [request.strategies.loads(choice) for request, choice in pairs] == [
        own[j]
        for own, j in zip(problems.strategies_of(data).values(), expected.solution, strict=True)
    ]
    rel = Fraction(1, 10**30) if run.instance.error else 0
    assert abs(run.value - expected.value) <= rel * expected.value
    assert_close(run.duals.alpha, expected.alpha, rel)
    assert_close(run.duals.beta, expected.beta, rel)


@pytest.mark.parametrize("seed", seeds(273))
def test_covering_follows_the_differential_equation(seed):
    data = draw.instance("covering", seed)
    run, expected = played(data), algorithms.covering(data)
    assert not run.violations
    assert_close(run.solution, expected.solution, 1e-3)
    assert_close(run.duals.beta, expected.beta, 1e-3)
    assert_close(run.duals.alpha, expected.alpha, 1e-3)
    exact = costs.multilinear(problems.table_of(data), run.solution)
    assert run.value == pytest.approx(exact, rel=1e-11, abs=0)


@pytest.mark.parametrize("algorithm", ["packing", "packing-guarded"])
@pytest.mark.parametrize("seed", seeds(336))
def test_packing_raises_each_resource_until_its_price_meets_its_gradient(seed, algorithm):
    data = draw.instance("packing", seed)
    run, guarded = played(data, algorithm), algorithm == "packing-guarded"
    objective, table = run.instance.objective, problems.table_of(data)
    box = 1 if objective.monotone else Fraction(2, 3)
    if objective.monotone:
        assert all(table[s - {e}] <= table[s] for s in table for e in s)
    expected = algorithms.packing(data, box, guarded, linear=objective.degree == 1)
    assert_close(run.solution, expected.solution, 1e-9)
    assert_close(run.duals.beta, expected.beta, 1e-9)
    found = run.duals.alpha | {("box", e): own * box for e, own in run.duals.box.items()}
    assert_close(found, expected.alpha | {("box", e): own for e, own in expected.box.items()}, 1e-8)
    loads = [
        sum(b * run.solution[e] for e, b in row.items()) for row in problems.rows_of(data).values()
    ]
    assert bool(run.violations) == (max([0, *loads, *run.solution.values()]) > 1 + 1e-9)
    assert not (guarded and run.violations)
    if expected.guard_acted:
        assert run.claimed is None
        assert objective.degree != 1
    else:
        assert run.claimed == pytest.approx(2 * expected.log / box)


def test_a_free_resource_rises_at_once_and_its_neighbour_then_has_a_price():
    both = instances.Table({("a",): 0, ("b",): 0, ("a", "b"): 1})
    instance = instances.Covering(["a", "b"], both, [instances.Row({"a": 2, "b": 2}, 3)])
    report = certify.run(instance, lam=1, mu=0)
    assert report.online.solution == {"a": 1, "b": 1}
    assert report.dual.variables["beta"] == {"a": 0, "b": 1}


@pytest.mark.parametrize("algorithm", ["packing", "packing-guarded"])
def test_a_resource_made_worthless_by_a_full_one_stays_at_zero(algorithm):
    """In its box row alone, a stops at ln(1 + d)/ln(1 + dρ), which is exactly 1."""
    coverage = instances.Coverage({"a": ["p"], "b": ["p"], "c": ["q"]})
    report = certify.run(instances.Packing(list("abc"), coverage, [{"b": 1, "c": 1}]), algorithm)
    assert (report.online.solution["a"], report.online.solution["b"]) == (1, 0)
    assert report.verdict == "certified"
