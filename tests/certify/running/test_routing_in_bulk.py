"""Routing in bulk, forced on small networks, against the plain path and against brute force."""

import json
import os
import pickle
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from pkgutil import resolve_name
from random import Random

import numpy as np
import pytest

import certify
import instances
from certify.algorithms.greedy import GreedyAlgorithm
from certify.kernel.dual import check_dual
from certify.running.judge import judge
from certify.smoothness.parameters import given_parameters
from certify.views.walkthrough import Walkthrough
from certify.views.walkthrough.text import walkthrough_text
from instances.applications.bulk import instance as bulk
from instances.applications.bulk.graph import ArcGraph
from instances.applications.bulk.load_prices import LoadPrices
from instances.applications.network import Link, Network
from instances.applications.paths import Paths
from instances.applications.routing import Demand, route
from instances.costs.plateau import Plateau
from instances.costs.powers import Power, Powers
from tests.brute_force import algorithms, costs, duals, offline, problems
from tests.brute_force.seeds import seeds

ROUTING = resolve_name("instances.applications.routing:")
CURVES = [
    [Power(2)],
    [Power(1), Power(1, 0), Power(2), Power(3, "1/7")],
    [Powers([(3, 1), ("0.45", 5)], 3), Powers([(1, 1), (1, 2), (2, 3)], 7), Power(1, 2)],
    [Powers([(1, 1), ("1e-9", "5.4683")]), Power("1.5"), Power(1)],
    [Power(2), Power(2, 1 + Fraction(1, 10**30)), Power(2, 10**20)],
]
LOADS = [[1], [1, 2, 3], ["0.001", "1/3", 7, 5000]]


def drawn(seed, nodes, count):
    """Parallel links, loops, terminals, free links, ties, and ties that floats cannot see."""
    rng, names = Random(seed), [f"n{k}" for k in range(nodes)]
    ends = [*pairwise([*names, names[0]])]
    ends += [(rng.choice(names), rng.choice(names)) for _ in range(nodes)]
    links = [Link(u, v, rng.choice(CURVES[seed % len(CURVES)])) for u, v in ends]
    network = Network(names, links, rng.random() < 0.5, rng.sample(names, rng.randint(0, 2)))
    demands, loads = [], rng.choice(LOADS)
    while len(demands) < count:
        (s, t), paths = rng.sample(range(nodes), 2), rng.choice([1, 1, 2])
        if Paths(network, s, t, Fraction(1), paths, 0).exist:
            demands.append(Demand(names[s], names[t], rng.choice(loads), paths))
    return network, demands


@pytest.fixture
def both(monkeypatch):
    def build(network, demands, effort=50_000):
        monkeypatch.setattr(ROUTING, "_LISTING_STEPS_EACH", effort)
        monkeypatch.setattr(ROUTING, "_TABLED_FROM", 10**9)
        plain = route(network, demands)
        monkeypatch.setattr(ROUTING, "_TABLED_FROM", 0)
        monkeypatch.setattr(bulk, "LARGE", 0)
        tabled = route(network, demands)
        assert (plain.form, tabled.form) == ("", "routing")
        return plain, tabled

    return build


def written_out(instance):
    return {
        "problem": "allocation",
        "resources": {name: cost.to_json() for name, cost in instance.resources.items()},
        "requests": [
            {"name": r.name, "strategies": [*map(r.strategies.loads, r.strategies.listing)]}
            for r in instance.requests
        ],
    }


def require_real(violation, instance, found):
    spec = instance.resources[violation.names["resource"]].to_json()
    name, held = violation.names["resource"], violation.names["configuration"]
    price = sum(found.beta[request, name, load] for request, load in held.items())
    assert found.gamma[name] + price > costs.curve(spec, sum(held.values()))


@pytest.mark.parametrize("seed", seeds(20, quick=3))
def test_the_run_and_its_verdict_are_those_of_the_plain_path(seed, both):
    rng = Random(seed)
    plain, tabled = both(*drawn(seed, 8, rng.choice([9, 26])), effort=rng.choice([0, 40, 50_000]))
    assert tabled.count_dual_constraints() == plain.count_dual_constraints()
    assert tabled.items == plain.items
    pairs = [(None, None), (1, 0), (rng.choice([1, 2, 4, 30]), rng.choice(["1/100", "1/2"]))]
    for pair in pairs:
        slow, fast = (judge(own, given=given_parameters(*pair)) for own in (plain, tabled))
        assert not isinstance(fast.duals.beta, dict)
        for part in ("solution", "value", "parameters", "duals", "verdict", "failed"):
            assert getattr(fast, part) == getattr(slow, part), part
        assert fast.check.violated == slow.check.violated
        for violation in fast.check.violations:
            require_real(violation, plain, slow.duals)
    assert tabled.describe(fast.solution) == plain.describe(slow.solution)
    assert tabled.items_used(fast.solution) == plain.items_used(slow.solution)


@pytest.mark.parametrize("seed", seeds(20, quick=3))
def test_no_floor_is_above_the_least_slack(seed, both):
    plain, tabled = both(*drawn(seed, 4, 7))
    data, rng = written_out(plain), Random(seed)
    marginals = judge(tabled, given=given_parameters(1, 0)).duals.beta
    rates = LoadPrices(tabled.table, [Fraction(rng.randint(0, 400), 10) for _ in plain.resources])
    factors = ["1/1000", "1/4", "9/10", 1, 3, 2**120]
    for beta in [rates, *(marginals.times(Fraction(factor)) for factor in factors)]:
        listed = dict(beta.items())
        for link, (name, spec) in enumerate(data["resources"].items()):
            least = min(
                costs.resource_cost(spec, held) - sum(listed[i, name, w] for i, w in held.items())
                for held in problems.configurations(data, name)
            )
            assert beta.floor(link) <= least
            assert beta.floor(link, Fraction(0)) <= least
        assert list(beta.least()) == [
            min(sum(listed[name, e, w] for e, w in own.items()) for own in strategies)
            for name, strategies in problems.strategies_of(data).items()
        ]


@pytest.mark.parametrize("seed", seeds(5, quick=1))
@pytest.mark.parametrize("lp", ["auto", "off"])
def test_reports_and_certificates_agree_with_brute_force(seed, lp, both):
    network, demands = drawn(seed, 4, 4)
    data = written_out(both(network, demands)[0])
    report = certify.run(both(network, demands, effort=0)[1], lp=lp)
    best, slack = offline.optimum(data), 1 + 1e-12
    assert report.online.value == pytest.approx(float(algorithms.greedy(data).value), rel=1e-12)
    assert report.bound <= report.optimum.bound * slack
    assert report.optimum.bound / slack <= best <= report.optimum.value * slack
    certificate = json.loads(json.dumps(report.certificate()))
    assert isinstance(certificate["duals"]["beta"], dict)
    assert certify.verify(certificate).verdict == "certified"
    proof = report._outcome.strongest.duals
    assert max(duals.allocation_excesses(data, proof.alpha, proof.beta, proof.gamma)) <= 0
    for kind, name in (("alpha", "d1"), ("gamma", "n0->n1" if network.directed else "n0-n1")):
        wrong = json.loads(json.dumps(certificate))
        stated = Fraction(wrong["duals"][kind][name])
        wrong["duals"][kind][name] = str((stated if kind == "alpha" else 0) + Fraction(1, 10**20))
        assert certify.verify(wrong).failed[0] == "dual"


def test_wrong_distances_change_no_choice(both, monkeypatch):
    plain, tabled = both(*drawn(1, 8, 12), effort=0)
    search, rng = ArcGraph.search, np.random.default_rng(0)

    def noisy(self, lengths, starts, trees=False):
        found = search(self, lengths, starts, trees)
        return found if trees else found * rng.uniform(0.5, 1.5, len(found))

    monkeypatch.setattr(ArcGraph, "search", noisy)
    assert judge(tabled).duals == judge(plain).duals


@pytest.mark.slow
def test_ties_past_the_ranked_links_are_those_of_the_plain_path(both):
    rng, cells = Random(0), [(x, y) for x in range(25) for y in range(25)]
    steps = [((x, y), (x + a, y + 1 - a)) for x, y in cells for a in (0, 1)]
    links = [Link(str(u), str(v), Power(2)) for u, v in steps if max(v) < 25]
    demands = [Demand(*rng.sample(cells[450:], 2), 1, 1 + k % 2) for k in range(25)]
    plain, tabled = both(Network(map(str, cells), links, False), demands, effort=0)
    assert judge(tabled).solution == judge(plain).solution


@pytest.mark.slow
def test_every_view_and_a_plug_in_work_in_bulk(both):
    class Mine(GreedyAlgorithm):
        pass

    plain, tabled = both(*drawn(2, 6, 8), effort=0)
    report, mine = certify.run(tabled), certify.run(tabled, Mine)
    assert "items" not in vars(certify.run(both(*drawn(2, 6, 8), 0)[1])._outcome.judgement.instance)
    assert mine.verdict == report.verdict == "certified"
    assert callable(vars(report.dual)["variables"])
    assert report.without_variables().to_dict()["dual"]["variables"] is None
    assert report.to_dict()["dual"]["variables"] == mine.dual.variables
    assert check_dual(plain, pickle.loads(pickle.dumps(report.duals()))).holds
    assert pickle.loads(pickle.dumps(tabled)) == tabled
    for own in (report, mine, certify.run(tabled, lam=1, mu=0)):
        assert "request d8" in walkthrough_text(Walkthrough(own))
        assert "replay stopped" not in own.to_html()


@pytest.mark.slow
def test_no_view_needs_each_use(both, monkeypatch):
    class Hops:
        def start(self, setup):
            pass

        def arrive(self, request):
            return {request.name: request.cheapest(dict.fromkeys(request.uses, 1))}

    tabled = both(*drawn(2, 8, 26), effort=0)[1]
    monkeypatch.setattr(bulk, "MAX_USES", 0)
    reports = certify.run(tabled), certify.run(tabled, lam=1, mu=0), certify.run(tabled, Hops)
    assert [own.verdict for own in reports] == ["certified", "refuted", "certified"]
    for own in reports:
        assert "request d26" in walkthrough_text(Walkthrough(own))
        assert "request d26" in own.to_html()


@pytest.mark.parametrize("cost", [Plateau(2, 2, 5), Power("0.5"), Power(60, "1e90")])
def test_other_costs_keep_the_plain_path(cost, monkeypatch):
    monkeypatch.setattr(ROUTING, "_TABLED_FROM", 0)
    network = Network(["a", "b"], [Link("a", "b", cost), Link("a", "b", Power(2))], False)
    assert route(network, [Demand("a", "b", 2)] * 3).form == ""


@pytest.mark.slow
@pytest.mark.skipif("LP_CERTIFY_DATA" not in os.environ, reason="needs LP_CERTIFY_DATA")
def test_friedrichshain_is_bounded_near_its_splittable_optimum():
    file = Path(os.environ["LP_CERTIFY_DATA"], "routing/tntp/friedrichshain-center_net.tntp")
    report = certify.run(instances.load(file), time_limit=None)
    assert report.verdict == "certified"
    assert report.online.value == pytest.approx(701296.416, rel=1e-9)
    assert 0.99 * 671174 <= report.lp.bound <= 671174
    assert certify.verify(report.certificate()).verdict == "certified"


def test_the_lp_and_the_optimum_are_bounded_no_worse_than_by_the_run(both):
    """Splitting a heavy demand costs link prices much, and greedy's own prices nothing."""
    links = [Link(u, v, Power(2)) for u, v in ("ab", "ab", "bc")]
    demands = [Demand("a", "c", load) for load in (1, 1000)]
    report = certify.run(both(Network([*"abc"], links, False), demands, effort=0)[1])
    assert 0.99 * report.optimum.value < report.bound <= report.lp.bound <= report.optimum.bound
    assert certify.verify(report.certificate()).verdict == "certified"
