"""Searches and batches of online LPs, within a family and a hypothesis."""

import time
from fractions import Fraction

import pytest
from hypothesis import given, settings

import certify
import instances
from certify.running.keywords import read_keywords
from certify.running.player import Configured
from certify.studies.families import read_family
from certify.studies.families.online_lps import graph, season
from certify.studies.workers.shipping import ship
from certify.testing import assert_certified
from certify.testing.strategies import matchings, online_lps
from tests.certify.studies.exhaust.test_exhaust import TakesAll, offers
from tests.certify.studies.families import matchers


def search(algorithm, **options):
    return certify.search(
        None, algorithm, **{"time_limit": None, "trials": 40, "jobs": 1} | options
    )


def test_a_proof_for_matchings_meets_only_matchings():
    result = search(matchers.Careful)
    assert (result.problem, result.verdict, result.trials) == ("online_lp", "survived", 40)
    assert result.skipped > 0


@pytest.mark.parametrize("family", [None, "matching offline=5 online=5"])
def test_a_witness_shrinks_inside_the_hypothesis(family):
    witness = search(matchers.OneSided, family=family).instance
    assert matchers.is_matching(witness)
    assert (len(witness.arrivals), len(witness.rows), len(witness.all_variables)) == (1, 2, 2)


def test_without_a_hypothesis_a_familys_witness_is_only_shortened():
    result = search(matchers.Greedy(Fraction(1, 2)), family="matching offline=4 online=4")
    assert result.verdict == "refuted" and matchers.is_matching(result.instance)
    assert len(result.instance.arrivals) == 1


def test_a_small_family_is_gone_through_once_unless_more_trials_are_asked_for():
    family = "matching offline=2 online=2"
    once, again = (search(matchers.Greedy, family=family, trials=n) for n in (None, 20))
    assert (once.trials, once.family_count, once.cut_short, again.trials) == (9, 9, False, 20)


def test_bad_input_is_no_witness():
    unbounded = instances.OnlineLP("max", arrivals=[{"variables": [{"name": "x", "cost": 1}]}])
    result = search(matchers.Greedy, family=[unbounded, graph(1, [[1]])], trials=None)
    assert (result.verdict, result.trials, result.skipped) == ("survived", 1, 1)


def test_nothing_accepted_is_undecided():
    result = search(matchers.Careful, family=[season(2, 1)], trials=None)
    assert result.verdict == "undecided" and "accepts" in result.reason


def test_an_algorithm_that_draws_is_judged_in_expectation():
    result = search(matchers.AtRandom, family="matching offline=2 online=2", trials=9, worst=True)
    assert result.ratio == pytest.approx(4 / 3)


def test_a_broken_lemma_is_hunted():
    class Lemma(matchers.Careful):
        def invariants(self):
            return {"at most one edge is taken": (len(self.y), 2)}

    result = search(Lemma, family="matching")
    assert result.claim == "invariant" and len(result.instance.all_variables) == 2


@pytest.mark.slow
def test_an_own_family_is_the_default_and_jobs_change_nothing():
    class Own(matchers.Careful):
        def family(self, size):
            return iter(read_family(f"matching offline=2 online={min(size, 3)}"))

    alone, shared = (search(Own, trials=160, worst=True, jobs=jobs) for jobs in (1, 2))
    assert alone.trials == 160 and alone.to_dict() == shared.to_dict()
    assert alone.ratio == 2


@pytest.mark.slow
def test_a_batch_takes_expectations_and_tells_what_is_not_accepted():
    cases = {"fork": graph(2, [[1, 2], [1]]), "skis": season(2, 1)}
    fork, skis = certify.batch(cases, matchers.AtRandom, jobs=1).rows
    assert (fork.verdict, fork.online, fork.optimum) == ("certified", 1.5, 2)
    assert skis.verdict == "error" and "outside the hypothesis" in skis.message


def test_keywords_are_read_exactly_and_change_a_fingerprint():
    found = read_keywords(["a=-3", "b=1/3", "c=0.1", "d=true", "e=x=y"])
    assert found == {"a": -3, "b": Fraction(1, 3), "c": Fraction(1, 10), "d": True, "e": "x=y"}
    assert type(found["a"]) is int
    assert len({ship(Configured("greedy", {"a": a})).fingerprint for a in (1, 2)}) == 2
    for settings_given in (["a"], ["a=1", "a=2"], ["a=1/0"]):
        with pytest.raises(instances.InputError, match="--set"):
            read_keywords(settings_given)


@pytest.mark.slow
@settings(deadline=None, max_examples=8, derandomize=True, database=None)
@given(matchings(), online_lps())
def test_the_strategies_draw_instances_that_can_be_run(matching, lp):
    assert_certified(matching, matchers.Careful)
    assert_certified(lp, "myopic")


@pytest.mark.slow
def test_a_slow_family_leaves_time_to_judge_what_it_gave():
    def slowly():
        for lp in read_family("matching"):
            time.sleep(0.2)
            yield lp

    result = certify.search("greedy-matching", family=slowly, jobs=1, time_limit=3)
    assert (result.verdict, result.cut_short, result.family_count) == ("survived", True, None)


def test_a_loss_is_the_worst_ratio_as_it_is_for_exhaust():
    family = [offers("max", 2, -1), offers("max", 5, -6)]
    result = certify.search(algorithm=TakesAll, family=family, worst=True, jobs=1)
    assert result.instance == family[1] and "unbounded" in str(result)


@pytest.mark.slow
def test_the_worst_ratio_of_a_family_too_large_to_enumerate():
    names = [f"e{k}" for k in range(60)]
    rows = [{names[k]: 1, names[k + 1]: 1} for k in range(59)]
    path = instances.Covering(names, instances.Linear().of(dict.fromkeys(names, 1)), rows)
    result = certify.search(family=[path], worst=True, jobs=1, time_limit=10)
    assert result.verdict == "survived" and result.report.optimum.status == "optimal"
