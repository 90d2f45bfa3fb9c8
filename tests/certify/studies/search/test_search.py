"""What a search finds from random starts, and what it must not."""

import json
import math
from fractions import Fraction
from itertools import product
from pathlib import Path
from random import Random

import pytest

import certify
import instances
from certify.algorithms.greedy import GreedyAlgorithm
from certify.studies.search.resources.edits import built, numbers, without
from certify.studies.search.resources.mutation import mutated
from certify.studies.search.space import read_space
from instances.generators.costs import COST_TYPES
from tests.certify.studies.workers.support import invoke, posix, start, until


def search(problem=None, algorithm=None, **options):
    """Bounded by trials, so that the speed of the machine changes nothing."""
    return certify.search(
        problem, algorithm, **{"time_limit": None, "trials": 1000, "jobs": 1} | options
    )


@pytest.mark.quick_cases("ratio-0", "ratio-1")
@pytest.mark.parametrize(
    "seed", [0, 1, *(pytest.param(s, marks=pytest.mark.slow) for s in range(2, 12))]
)
@pytest.mark.parametrize("claim", ["primal", "ratio"])
def test_both_faults_of_packing_are_found_and_shrunk(claim, seed):
    result = search("packing", claim=claim, seed=seed)
    assert claim in result.report.failed and len(result.instance.resources) <= 3
    assert set(numbers(instances.to_json(result.instance)).values()) <= {1, 2, 3, 4, 5, 10}


def test_the_written_witness_gives_the_same_report(tmp_path):
    out, pair = tmp_path / "w.json", ["--lambda", "2", "--mu", "0"]
    found = invoke("search", "--problem", "allocation", *pair, "--jobs", 1, "--out", out, "--json")
    again = invoke("run", out, *pair, "--json")
    assert found.exit_code == again.exit_code == 1
    assert json.loads(found.stdout)["report"] == json.loads(again.stdout)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("trials", [100, pytest.param(3000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("algorithm", ["greedy", "packing-guarded", "covering"])
def test_none_is_found_where_the_theorem_holds(algorithm, trials):
    count = trials // 3 if algorithm == "covering" else trials
    result = search(None, algorithm, trials=count)
    assert (result.verdict, result.trials, result.instance) == ("survived", count, None)
    assert (result.undecided, result.untested, result.cut_short) == (0, [], False)


@pytest.mark.slow
def test_nothing_is_written_when_none_is_found(tmp_path):
    result = invoke("search", "--algorithm", "greedy", "--trials", 3, "--out", tmp_path / "w.json")
    assert result.exit_code == 0 and list(tmp_path.iterdir()) == []


def test_a_dual_that_passes_by_construction_is_not_called_tested():
    assert search("allocation", cost="fixed_charge", trials=5, requests=(4, 6)).untested == ["dual"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_the_worst_ratio_of_greedy_on_squares_passes_three(seed):
    result = search("allocation", worst=True, cost="power:2", trials=1500, seed=seed)
    requests = [request.strategies.strategies for request in result.instance.requests]

    def cost(chosen):
        return sum(sum(s.get(e, 0) for s in chosen) ** 2 for e in result.instance.resources)

    online = []
    for strategies in requests:
        online.append(min(strategies, key=lambda strategy: cost([*online, strategy])))
    ratio = cost(online) / min(map(cost, product(*requests)))
    assert result.ratio == pytest.approx(ratio) and 3 < ratio < 3 + 2 * math.sqrt(2)


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        {"problem": "packing", "claim": "primal"},
        {"problem": "allocation", "worst": True, "trials": 300},
    ],
)
def test_the_number_of_jobs_changes_nothing(options):
    assert search(**options).to_json() == search(**options, jobs=3).to_json()


class First:
    problem = "allocation"

    def start(self, setup):
        pass

    def arrive(self, request):
        return {request.name: 0}

    def claimed_ratio(self, lam, mu):
        return 2


@pytest.mark.slow
def test_a_ratio_without_duals_is_hunted_against_the_lp():
    (request,) = search(None, First, cost="linear").instance.requests
    assert request.strategies.strategies == ({"e1": 3}, {"e1": 1})


def test_an_exception_is_the_users_and_comes_with_a_small_instance():
    class Fragile(GreedyAlgorithm):
        def arrive(self, request):
            assert len(self.increase) < 2, "too many"
            return super().arrive(request)

    with pytest.raises(certify.AlgorithmError, match="too many") as caught:
        search(None, Fragile)
    instance = instances.loads(str(caught.value).partition("on this instance:")[2])
    assert (len(instance.requests), len(instance.resources)) == (3, 1)


def test_a_failure_that_does_not_repeat_is_not_reported():
    class Once(GreedyAlgorithm):
        promises = iter([Fraction(1, 2)])

        def claimed_ratio(self, lam, mu):
            return next(self.promises, None)

    with pytest.raises(instances.CertifyError, match="not when run again"):
        search(None, Once, resources=1)


def test_a_search_that_judges_nothing_is_undecided():
    class Endless(First):
        def arrive(self, request):
            while True:
                instances.basics.clock.tick()

    assert search(None, Endless, time_limit=0.2).verdict == "undecided"


@pytest.mark.slow
def test_restrictions_hold_in_every_trial():
    seen = []

    class Watcher(GreedyAlgorithm):
        def duals(self, lam, mu):
            seen.append((len(self.cost), len(self.increase), lam / (1 - mu)))
            return super().duals(lam, mu)

    search(None, Watcher, cost="power:3", resources="2..3", requests=4, trials=160)
    resources, requests, ratios = map(set, zip(*seen, strict=True))
    assert (resources, requests) == ({2, 3}, {1, 2, 3, 4})
    assert [float(r) for r in ratios] == pytest.approx([(2 ** (1 / 3) - 1) ** -3])


@pytest.mark.parametrize("cost", COST_TYPES)
def test_removing_a_resource_leaves_the_other_values_as_they_were(cost):
    rng = Random(cost)
    instance = read_space("packing", cost, (4, 4), None, None).draw(rng)
    data = instances.to_json(instance)
    smaller, rest = built(without(data, "e2")), frozenset({"e1", "e3", "e4"})
    assert set(smaller.resources) == rest
    if "cut" not in cost:  # the edges to it go too
        assert smaller.objective.value(rest) == instance.objective.value(rest)
    assert any(built(mutated(rng, data)) not in (None, instance) for _ in range(20))
    assert data == instances.to_json(instance), "an edit changed its argument"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "--problem: expected one of"),
        ("--problem matching", "--problem: expected one of"),
        ("--problem covering --algorithm greedy", "is for"),
        ("--problem packing --claim all", "--claim: expected one of"),
        ("--problem packing --claim dual --worst", "not both"),
        ("--problem packing --requests 3", "takes --rows"),
        ("--problem packing --resources 5..2", "--resources"),
        ("--problem packing --resources 99", "up to 20"),
        ("--problem packing --cost squre", "--cost"),
        ("--problem packing --trials 0", "--trials"),
        ("--problem packing --time-limit nan", "time limit"),
        ("--problem packing --out nowhere/w.json", "its folder does not exist"),
    ],
)
def test_bad_usage_is_refused(arguments, message):
    result = invoke("search", *arguments.split())
    assert result.exit_code == 2 and message in result.stderr


@posix
@pytest.mark.slow
def test_ctrl_c_stops_a_search(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(
        "from certify.algorithms.greedy import GreedyAlgorithm\n"
        "class Mine(GreedyAlgorithm):\n"
        "    def start(self, setup):\n"
        "        open('begun', 'w').close()\n"
        "        super().start(setup)\n"
    )
    with start(
        "search", "--algorithm", "mine.py:Mine", "--time-limit", 600, "--jobs", 2
    ) as process:
        until(Path("begun").exists)
        process.send_signal(2)
        # The workers share these pipes, which close only when the last of them has gone.
        assert process.communicate(timeout=30) == ("", "interrupted\n")
    assert process.returncode == 130
