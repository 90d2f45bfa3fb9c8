"""The functions take what ``certify.testing`` takes, and a search says how much of it was done."""

import pytest

import certify
import instances


def test_run_takes_a_name_or_a_path(tmp_path):
    instances.save(instances.load("two-machines"), path := tmp_path / "mine.json")
    values = [certify.run(own, lp="off").online.value for own in ("two-machines", path, str(path))]
    assert values == [10, 10, 10]


@pytest.mark.parametrize(
    "given", [["packing-guarded"], ["packing-guarded", "packing"], ["packing", "packing-guarded"]]
)
def test_the_algorithm_may_come_first(given):
    result = certify.search(*given, trials=1, jobs=1)
    assert (result.problem, result.algorithm) == ("packing", "packing-guarded")
    assert "Time ran out" not in str(result)


@pytest.mark.slow
def test_a_search_says_that_time_ran_out():
    result = certify.search("packing-guarded", trials=500_000, time_limit=1, jobs=1)
    assert f"Time ran out after {result.trials:,} of 500,000 trials" in str(result)
    assert result.to_dict()["trials_asked"] == 500_000
