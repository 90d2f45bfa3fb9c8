"""The quick first bound and solution, forced on instances that are small enough to solve."""

import random
from fractions import Fraction as F

import pytest

import certify
import instances
from instances import Allocation, Covering, FixedCharge, Linear, Packing, Power, Row
from lp_models.offline import head_start
from lp_models.optimum.candidate import subset
from tests.brute_force import linear
from tests.brute_force.seeds import seeds


@pytest.fixture(autouse=True)
def _every_instance_is_large(monkeypatch):
    for module in ("allocation", "row_problems"):
        monkeypatch.setattr(f"lp_models.problems.{module}.LARGE", 0)


def feasible_bound(instance, ahead):
    assert certify.check_dual(instance, ahead.proof.duals).holds
    return ahead.proof.duals.value


@pytest.mark.parametrize("kind", [Covering, Packing])
@pytest.mark.parametrize("seed", seeds(30))
def test_a_linear_objective_gets_its_plain_lp_exactly(kind, seed):
    rng, names = random.Random(seed), list("abcdefg")
    costs = {name: F(rng.randint(0, 9), 7) * 10 ** (seed % 3 * 9) for name in names}
    most = 1 if kind is Covering else 9
    rows = [
        {name: F(rng.randint(1, most), min(most, 7)) for name in rng.sample(names, 3)}
        for _ in "12345"
    ]
    relation, sense = (">=", "min") if kind is Covering else ("<=", "max")
    plain = {
        "sense": sense,
        "variables": [
            {"name": e, "cost": c, "upper": 1, "integer": True} for e, c in costs.items()
        ],
        "rows": [
            {"name": i, "coefficients": own, "relation": relation, "rhs": 1}
            for i, own in enumerate(rows)
        ],
        "arrivals": [],
    }
    instance = kind(names, Linear().of(costs), rows)
    ahead = head_start(instance)
    assert feasible_bound(instance, ahead) == ahead.lp_value == linear.solve(plain)
    assert linear.solve(plain, fixed=ahead.best.solution) == ahead.best.value
    assert certify.run(instance).lp.exact == ahead.lp_value


def test_knapsack_cover_rows_keep_the_plain_lp_from_passing_for_the_lp():
    instance = Covering(["a", "b"], Linear().of({"a": 0, "b": 1}), [Row({"a": 9, "b": 10}, 10)])
    ahead = head_start(instance)
    assert (ahead.proof.bound, ahead.lp_value) == (F(1, 10), None)
    assert certify.run(instance).lp.exact == 1


@pytest.mark.parametrize("seed", seeds(30))
def test_facility_location_gets_a_narrow_interval_around_its_optimum(seed):
    rng, sites = random.Random(seed), "pqrst"
    opening = {site: rng.randint(0, 30) for site in sites}
    clients = [
        {site: rng.randint(0, 20) for site in rng.sample(sites, rng.randint(1, 5))}
        for _ in range(7)
    ]
    each = seed % 3
    subsets = ([site for k, site in enumerate(sites) if bits >> k & 1] for bits in range(32))
    optimum = min(
        sum(opening[site] for site in opened)
        + sum(min((own.get(site, 999) for site in opened), default=999) + each for own in clients)
        for opened in subsets
    )
    instance = instances.facility_location(opening, clients, Linear(each))
    ahead = head_start(instance)
    assert (
        0.85 * optimum
        <= feasible_bound(instance, ahead)
        <= optimum
        <= ahead.best.value
        <= 1.2 * optimum
    )


def test_equal_jobs_on_equal_machines_get_nearly_their_balanced_cost():
    machines = dict.fromkeys("pqrs", Power(3))
    instance = Allocation(machines, [[{name: 2} for name in machines]] * 40)
    assert 0.99 * 4 * 20**3 <= feasible_bound(instance, head_start(instance)) <= 4 * 20**3


@pytest.mark.parametrize("seed", seeds(10))
def test_any_curves_get_a_feasible_dual(seed):
    rng = random.Random(seed)
    curves = {"p": Power(2), "q": Power("1/2"), "r": FixedCharge(3, Power(3)), "idle": Linear(2)}
    jobs = [[{e: rng.randint(0, 4) for e in rng.sample("pqr", 2)} for _ in "ab"] for _ in range(5)]
    instance = Allocation(curves, jobs)
    assert 0 < feasible_bound(instance, head_start(instance)) <= certify.run(instance).optimum.value


def test_facility_prices_meet_the_optimum_exactly_where_the_lp_does():
    clients = [{"p": "0.1", "q": "7.3"}, {"p": "0.7", "q": "9.1"}, {"p": "8.3", "q": "0.3"}]
    instance = instances.facility_location({"p": "1.1", "q": "2.3"}, clients)
    ahead = head_start(instance)
    assert feasible_bound(instance, ahead) == ahead.best.value == ahead.lp_value == F("4.5")


def test_a_head_start_that_is_optimal_ends_the_run(monkeypatch):
    monkeypatch.setattr("lp_models.generated.master.Master.__init__", None)
    names = [f"e{k}" for k in range(60)]
    pairs = [dict.fromkeys(names[k : k + 2], 1) for k in range(0, 60, 2)]
    instance = Covering(names, Linear().of({e: 1 + k % 2 for k, e in enumerate(names)}), pairs)
    monkeypatch.setattr("lp_models.problems.configuration_problems._NATURAL_ITEMS", 0)
    report = certify.run(instance)
    assert (report.optimum.status, report.optimum.exact, report.lp.exact) == ("optimal", 30, 30)


def test_rounding_the_lp_gives_an_odd_cycle_its_least_cover():
    names = [f"e{k}" for k in range(9)]
    edges = [{names[k - 1]: 1, names[k]: 1} for k in range(9)]
    instance = Covering(names, Linear().of(dict.fromkeys(names, 1)), edges)
    ahead = head_start(instance)
    assert (ahead.lp_value, ahead.improve(subset(instance, range(9))).value) == (F(9, 2), 5)


def test_a_knapsack_taken_in_blocks_is_the_greedy_one(monkeypatch):
    monkeypatch.setattr("lp_models.head_start.plain_lp._BLOCK", 4)
    rng = random.Random(0)
    values = {f"e{k}": 1000 - 7 * k for k in range(50)}
    weights = {name: rng.randint(100, 900) for name in values}
    room, expected = 9001, 0
    for name in sorted(values, key=lambda name: F(weights[name], values[name])):
        if weights[name] <= room:
            room, expected = room - weights[name], expected + values[name]
    instance = Packing(list(values), Linear().of(values), [Row(weights, 9001)])
    assert head_start(instance).best.value == expected
