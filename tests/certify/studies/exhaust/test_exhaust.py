"""What holds on a whole family, and what must not be said to."""

import json
import time
from fractions import Fraction
from itertools import permutations, repeat

import pytest

import certify
import instances
from certify.running.player import Configured
from certify.studies.families import read_family
from certify.studies.families.online_lps import graph, season
from certify.testing import assert_holds_for_all
from lp_models.problems import online_lp
from lp_models.results import OptimumResult
from tests.certify.studies.families import matchers
from tests.certify.studies.workers.support import invoke

SMALL = "matching offline=2 online=2"


def exhaust(family, algorithm, **options):
    return certify.exhaust(family, algorithm, **{"jobs": 1} | options)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("algorithm", "ratio"), [("greedy-matching", 2), ("water-filling", Fraction(18, 13))]
)
def test_the_worst_ratios_on_three_and_three_vertices(algorithm, ratio):
    result = exhaust("matching offline=3 online=3", algorithm)
    assert (result.verdict, result.instances, result.ratio.exact) == ("certified", 343, ratio)


@pytest.mark.quick_cases("matching-AtRandom")
@pytest.mark.parametrize(
    ("family", "algorithm"),
    [
        pytest.param(SMALL, matchers.AtRandom, id="matching-AtRandom"),
        ("allocation", "greedy"),
        ("covering resources=2", "covering"),
        ("packing resources=2", "packing-guarded"),
        ("set-cover sets=2 elements=2 costs=1,3", "set-cover"),
        ("ski-rental price=3", "ski-rental"),
        ("paging requests=3", "paging"),
    ],
)
def test_skipping_optima_loses_no_ratio(family, algorithm):
    ratios = [certify.run(own, algorithm).ratio.actual for own in read_family(family)]
    result = exhaust(family, algorithm)
    assert (result.verdict, result.instances) == ("certified", len(ratios))
    assert result.ratio.value == pytest.approx(max(ratios), rel=1e-12)
    assert certify.run(result.instance, algorithm).ratio.actual == pytest.approx(max(ratios))


def test_a_slipped_dual_is_refuted_on_a_smallest_graph_in_any_order():
    graphs = list(read_family("matching offline=3 online=2"))
    for family in ("matching offline=3 online=2", graphs[::-1], reversed(graphs)):
        result = exhaust(family, matchers.OneSided)
        assert (result.verdict, result.claim) == ("refuted", "dual")
        assert len(result.instance.all_variables) == 3


def test_a_claim_without_duals_is_held_against_the_lp():
    assert exhaust(SMALL, matchers.NoDuals).ratio.exact == 2
    assert exhaust(SMALL, matchers.NoDuals(Fraction(199, 100))).claim == "ratio"


def test_what_is_not_accepted_is_skipped_and_proves_nothing():
    result = exhaust([season(2, 1), graph(1, [[1]])], matchers.Careful)
    assert (result.verdict, result.instances, result.skipped) == ("certified", 1, 1)
    assert exhaust([season(2, 1)], matchers.Careful).verdict == "undecided"


def test_one_instance_that_is_not_judged_leaves_it_undecided():
    class Unrepeatable(matchers.AtRandom):
        plays = 0

        def duals(self):
            Unrepeatable.plays += 1
            return certify.LPDuals({name: 1 + Fraction(1, self.plays) for name in self.y})

    result = exhaust([graph(2, [[1, 2]])], Unrepeatable)
    assert (result.verdict, result.undecided) == ("undecided", 1)


def test_an_endless_family_is_undecided_and_a_huge_one_refused():
    result = exhaust(repeat(graph(1, [[1]])), matchers.Greedy, time_limit=0.3)
    assert result.verdict == "undecided" and "time limit" in result.reason
    with pytest.raises(instances.InputError, match=r"28,629,151 instances.*10,000,000"):
        exhaust("matching offline=5 online=5", matchers.Greedy)
    with pytest.raises(instances.InputError, match="no instances"):
        exhaust([], matchers.Greedy)


def test_a_run_that_never_ends_is_not_certified():
    class Stuck(matchers.Greedy):
        def arrive(self, arrival):
            while True:
                pass

    assert exhaust(SMALL, Stuck, time_limit=0.1).verdict == "undecided"


def test_an_exception_shows_its_instance():
    with pytest.raises(certify.AlgorithmError, match=r"(?s)instance 1 of .*rent1"):
        exhaust("ski-rental", matchers.Greedy)


def test_an_algorithm_that_gains_nothing_has_an_unbounded_ratio():
    class Idle:
        def start(self, setup):
            pass

        def arrive(self, arrival):
            return {}

    assert exhaust(SMALL, Idle).ratio.unbounded


@pytest.mark.slow
@pytest.mark.parametrize("share", [1, Fraction(1, 2)])
def test_workers_get_the_keywords_and_give_the_same_result(share):
    algorithm = Configured(f"{matchers.__file__}:Greedy", {"share": share})
    for family in ("matching online=2", list(read_family("matching online=2"))):
        alone, shared = (exhaust(family, algorithm, jobs=jobs) for jobs in (1, 2))
        assert alone.verdict == ("certified" if share == 1 else "refuted")
        assert str(alone) == str(shared)


def test_the_command_writes_the_worst_instance(tmp_path):
    words = "exhaust", "--family", SMALL, "--algorithm", f"{matchers.__file__}:Greedy"
    done = invoke(*words, "--json", "--out", tmp_path / "worst.json")
    found = json.loads(done.stdout)
    assert (done.exit_code, found["instances"], Fraction(found["ratio"]["exact"])) == (0, 9, 2)
    assert instances.load(tmp_path / "worst.json") == instances.from_json(found["instance"])
    slipped = invoke(*words, "--set", "share=0.5", "--out", tmp_path / "witness.json")
    assert slipped.exit_code == 1 and "--set share=1/2" in slipped.stdout


def test_the_assertion_fails_on_a_witness_and_on_a_ratio():
    assert assert_holds_for_all(matchers.Greedy, SMALL, max_ratio=2).instances == 9
    with pytest.raises(AssertionError, match="worst true ratio is 2"):
        assert_holds_for_all(matchers.Greedy, SMALL, max_ratio=1.99)
    with pytest.raises(AssertionError, match="REFUTED"):
        assert_holds_for_all(matchers.OneSided, SMALL)


class TakesAll:
    def start(self, setup):
        pass

    def arrive(self, arrival):
        return {own.name: 1 for own in arrival.variables}


def offers(sense, *costs):
    variables = [{"name": f"x{k}", "cost": cost, "upper": 1} for k, cost in enumerate(costs)]
    return instances.OnlineLP(sense, [], [], [{"variables": variables}])


def test_a_loss_where_a_gain_was_possible_is_the_worst():
    result = exhaust([offers("max", 5), offers("max", 5, -6), offers("max", 2, -1)], TakesAll)
    assert result.ratio.unbounded and result.instance == offers("max", 5, -6)


def test_it_says_when_a_negative_optimum_leaves_an_instance_without_a_ratio():
    assert "below 0" in str(exhaust([offers("min", 0), offers("min", 9, -1)], TakesAll))
    assert "below 0" not in str(exhaust([offers("min", 0)], TakesAll))


def test_max_ratio_forgives_the_rounding_of_floats_and_no_more():
    class TakesSome(TakesAll):
        def arrive(self, arrival):
            return {"x0": 0.3}

    assert_holds_for_all(TakesSome, [offers("max", 1)], max_ratio="10/3")
    with pytest.raises(AssertionError, match="max_ratio"):
        assert_holds_for_all(TakesSome, [offers("max", 1)], max_ratio="3.333333")


def test_an_unproved_optimum_changes_no_verdict_wherever_it_comes(monkeypatch):
    """Workers differ only in what they have seen before, as these orders do."""
    hard, solve = graph(3, [[1, 2], [1], [3]]), online_lp.integer_optimum

    def failing(lp, *rest):
        found = solve(lp, *rest)
        unproved = OptimumResult(None, False, found.bound, "milp", reason="it is hard")
        return unproved if lp == hard else found

    monkeypatch.setattr(online_lp, "integer_optimum", failing)
    for family in permutations([hard, graph(2, [[1, 2], [1]])]):
        result = exhaust(family, matchers.Greedy)
        assert (result.verdict, result.ratio.exact) == ("certified", 2)
    for family in permutations([hard, graph(1, [[1]])]):
        result = assert_holds_for_all(matchers.Greedy, family, max_ratio="3/2")
        assert (result.ratio.value, result.ratio.lower, result.ratio.upper) == (None, 1, 1.5)
        assert "at least 1 and at most 1.5" in str(result) and "it is hard" in str(result)
        with pytest.raises(AssertionError, match="max_ratio"):
            assert_holds_for_all(matchers.Greedy, family, max_ratio="1.49")
        with pytest.raises(AssertionError, match="max_ratio"):  # nothing was rounded here
            assert_holds_for_all(matchers.Greedy, family, max_ratio="1.499999999999")


def test_an_optimum_that_is_out_of_reach_leaves_the_ratio_open():
    class First(TakesAll):
        def arrive(self, row):
            return {"e0": 1}

    names = [f"e{k}" for k in range(30)]
    large = instances.Covering(names, len, [dict.fromkeys(names, 1)])
    result = exhaust([large], First)
    assert result.verdict == certify.run(large, First).verdict == "certified"
    assert result.ratio.value is None and "The optimum of instance 1" in str(result)


def test_a_witness_has_its_exact_ratio():
    result = exhaust(SMALL, matchers.NoDuals(Fraction(3, 2)))
    assert (result.verdict, result.ratio.exact) == ("refuted", 2)


def test_a_member_that_cannot_be_built_waits_its_turn():
    def family():
        yield graph(2, [[1, 2]])
        raise KeyError("mine")

    assert exhaust(family, matchers.OneSided).verdict == "refuted"
    with pytest.raises(instances.InputError, match="KeyError"):
        exhaust(family, matchers.Greedy)


def test_the_default_algorithms_that_played_are_named():
    family = [instances.load("two-machines"), season(2, 1)]
    assert exhaust(family, None).algorithm == "greedy and myopic"
    assert exhaust(family[1:], None).algorithm == "myopic"


@pytest.mark.slow
def test_a_witness_stands_though_another_worker_ran_out_of_time():
    class Stuck(matchers.OneSided):
        def arrive(self, arrival):
            while len(arrival.variables) == 1:
                time.sleep(0.01)
            return super().arrive(arrival)

    witness = graph(2, [[1, 2]])
    result = exhaust([graph(1, [[1]])] * 8 + [witness], Stuck, jobs=2, time_limit=6)
    assert (result.verdict, result.instance) == ("refuted", witness)
