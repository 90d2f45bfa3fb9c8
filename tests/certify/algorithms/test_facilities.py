"""The theorem of docs/applications.md about the algorithm facility-location."""

from fractions import Fraction
from itertools import islice, product
from random import Random

import pytest

import certify
import instances
from certify.algorithms.facilities import FacilityLocationAlgorithm
from certify.running.judge import judge
from instances.generators.costs import random_cost

CURVES = ["linear", "power", "polynomial", "powers", "plateau", "fixed_charge", "piecewise"]
SERVING = [*CURVES, "concave", "sum", "coverage", "facility_value", "table", "mixed"]


def non_metric(seed, serving):
    draw = Random(seed)
    sites = [f"f{k}" for k in range(draw.randint(1, 4))]
    clients = {
        f"c{j}": {
            e: draw.choice([0, 0, 1, 2, 30])
            for e in draw.sample(sites, draw.randint(1, len(sites)))
        }
        for j in range(draw.randint(1, 7))
    }
    opening = {e: draw.choice([0, 1, 3, 10, 40]) for e in sites}
    if isinstance(serving, str):
        serving = {e: random_cost(draw, serving, list(clients)) for e in sites}
    return instances.facility_location(opening, clients, serving)


def played(instance):
    run = judge(instance, algorithm := FacilityLocationAlgorithm())
    assert run.verdict == "certified", instances.dumps(instance)
    return run, algorithm


@pytest.mark.parametrize("sizes", [(1, 2, 9), pytest.param(range(3, 51), marks=pytest.mark.slow)])
def test_opening_charges_cost_one_courier_and_the_depot(sizes):
    for n in sizes:
        report = certify.run(instances.generate("opening-charges", requests=n), "facility-location")
        assert report.verdict == "certified"
        assert report.ratio.actual == report.ratio.certified == report.ratio.claimed == min(n, 2)


def check_any_instance(serving, seeds):
    for seed in seeds:
        instance = non_metric(seed, serving)
        charged = sum(map(bool, instance.application.opening.values()))
        assert played(instance)[1].scale() <= max(charged, 1)


@pytest.mark.parametrize("serving", SERVING)
def test_every_serving_cost_is_certified_without_a_metric(serving):
    check_any_instance(serving, [0])


@pytest.mark.slow
@pytest.mark.parametrize("serving", SERVING)
def test_many_instances_of_every_serving_cost(serving):
    check_any_instance(serving, range(1, 15))


@pytest.mark.parametrize("seed", range(6))
def test_the_theorems_dual_holds_for_squares(seed):
    """load² is (4, 1/3)-smooth: (2k + 1)·a ≤ 4·a² + k²/3 for whole a, as 2k·a ≤ 3·a² + k²/3."""
    lam, mu, instance = 4, Fraction(1, 3), non_metric(seed, instances.Power(2))
    run, algorithm = played(instance)
    s = algorithm.scale()
    top, chosen = max(s, lam), list(zip(instance.requests, run.solution, strict=True))
    served = [e for request, choice in chosen for e in request.strategies.loads(choice)]
    duals = certify.AllocationDuals(
        {j.name: j.offer / top for j in algorithm.clients},
        {use: price / top for use, price in algorithm._prices(s)},
        {e: -mu * served.count(e) ** 2 / top for e in algorithm.opening},
    )
    assert certify.check_dual(instance, duals, tolerance=0).holds
    assert run.value <= 2 * top / (1 - mu) * duals.value


def test_a_metric_with_linear_serving_has_a_logarithmic_ratio():
    for seed in range(12):
        n = 2 + seed % 4
        instance = instances.generate(
            "facility-location", seed=seed, requests=n, resources=3, cost="linear"
        )
        run, algorithm = played(instance)
        assert algorithm.scale() <= 2 * sum(Fraction(1, k) for k in range(1, n + 1)) - 1
        best = min(map(instance.cost, product(*(r.strategies.listing for r in instance.requests))))
        assert run.value <= 2 * algorithm.scale() * best


def test_without_a_metric_the_ratio_can_be_the_number_of_facilities():
    """Client j may use the facilities from j on, and the first of them opens each time."""
    sites = [f"f{k}" for k in range(20)]
    clients = [dict.fromkeys(sites[j:], 0) for j in range(20)]
    run, algorithm = played(instances.facility_location(dict.fromkeys(sites, 1), clients))
    assert run.value == 20 and algorithm.scale() <= 20


def test_without_charges_it_is_greedy_with_greedys_theorem():
    clients = [{"a": 1, "b": 2}, {"a": 0, "b": 3}, {"a": 1, "b": 1}]
    instance = instances.facility_location({"a": 0, "b": 0}, clients, instances.Power(2))
    ours, greedy = judge(instance, "facility-location"), judge(instance, "greedy")
    assert (ours.solution, ours.duals, ours.claimed) == (
        greedy.solution,
        greedy.duals,
        greedy.claimed,
    )


def test_bids_that_are_spent_twice_are_refuted():
    class Forgetful(FacilityLocationAlgorithm):
        def _set_budget(self, client, budget):
            super()._set_budget(client, max(budget, client.budget))

    clients = [{"courier": 1, "depot": 0}] * 2
    instance = instances.facility_location({"courier": 0, "depot": 1}, clients)
    assert list(judge(instance, Forgetful).failed) == ["invariant"]


@pytest.mark.slow
def test_it_survives_its_family():
    for instance in islice(FacilityLocationAlgorithm().family(3), 0, None, 13):
        played(instance)


def test_another_allocation_is_outside_its_hypothesis():
    with pytest.raises(instances.InputError, match="does not accept"):
        certify.run(instances.load("two-machines"), "facility-location")
