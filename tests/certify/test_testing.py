"""The assertions and strategies for users' own tests."""

import subprocess
import sys

import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import certify
import instances
from certify.testing import assert_certified, assert_survives
from certify.testing.strategies import allocations, coverings, packings


def test_a_certified_run_gives_its_report():
    assert assert_certified("two-machines", max_ratio=2).online.value == 10


def test_a_failure_shows_the_witness_and_the_instance():
    with pytest.raises(AssertionError, match=r"row r1 \(after arrival 2\): 1.217") as caught:
        assert_certified("rising-values")
    shown = str(caught.value).partition("The instance:")[2]
    assert instances.loads(shown) == instances.load("rising-values")


def test_a_ratio_over_the_most_allowed_fails():
    with pytest.raises(AssertionError, match=r"ratio is 1.923077, and max_ratio is 1.9\n"):
        assert_certified("two-machines", max_ratio=1.9)


def test_an_undecided_run_fails():
    with pytest.raises(AssertionError, match="UNDECIDED"):
        assert_certified("two-machines", time_limit=1e-9)


def test_a_cost_that_no_file_can_hold_still_shows_its_witness():
    instance = instances.Allocation({"m": lambda users: len(users) ** 2}, [[{"m": 1}]] * 2)
    with pytest.raises(AssertionError, match=r"configuration \{j2: 1\}: 3 > 1"):
        assert_certified(instance, lam=1, mu=0)


def test_a_search_fails_with_its_shrunk_witness():
    assert assert_survives("greedy", trials=10).trials == 10
    with pytest.raises(AssertionError, match=r'"resources": \["e1"\]'):
        assert_survives("packing", claim="ratio")


@settings(max_examples=45)
@given(st.one_of(allocations(), coverings(max_resources=3, max_rows=2), packings()))
@pytest.mark.slow
def test_drawn_instances_have_proved_constants_and_can_be_saved(instance):
    algorithm = "packing-guarded" if instance.problem == "packing" else None
    assert assert_certified(instance, algorithm, lp="off").parameters.source == "proved"
    assert instances.loads(instances.dumps(instance)) == instance


@pytest.mark.slow
def test_hypothesis_shrinks_a_fault_of_packing():
    linear = packings(cost=instances.Linear())
    found = find(linear, lambda instance: "ratio" in certify.run(instance, lp="off").failed)
    assert (len(found.resources), len(found.rows)) == (1, 1)


@pytest.mark.slow
def test_only_the_strategies_need_hypothesis():
    code = "import sys; sys.modules['hypothesis'] = None; import certify.testing; print('fine');"
    command = [sys.executable, "-c", code + "import certify.testing.strategies"]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.stdout == "fine\n" and "lp-certify[testing]" in result.stderr
