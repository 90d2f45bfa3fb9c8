"""A certificate's optimum stands only if its branches leave no better solution."""

import copy
import json
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import certify
import instances
from instances import InputError
from tests.brute_force import hostile, offline

KEPT = Path(__file__).parent / "format1"


@pytest.fixture
def certificate():
    """Five resources, of which any two must hold one: all but the dearest, for 14."""
    return json.loads((KEPT / "branches.json").read_text())


def failed(certificate):
    result = certify.verify(certificate)
    assert (result.optimum is None) == ("optimum" in result.failed)
    return result.failed


def test_the_optimum_is_reported(certificate):
    result = certify.verify(certificate)
    assert (result.verdict, result.to_dict()["optimum"]) == (
        "certified",
        {"value": 14, "exact": "14/1"},
    )
    assert "optimum   14" in str(result)


@pytest.mark.parametrize("file", sorted(KEPT.glob("optimum-*.json")), ids=lambda file: file.stem)
def test_kept_branches_still_fit_the_program_of_their_instance(file):
    certificate = json.loads(file.read_text())
    assert certify.verify(certificate).optimum == Fraction(certificate["optimum"]["value"])


def test_a_certificate_without_an_optimum_reports_none(certificate):
    del certificate["optimum"]
    result = certify.verify(certificate)
    assert (result.verdict, result.to_dict()["optimum"]["exact"]) == ("certified", None)


def test_no_branch_or_last_step_can_be_dropped(certificate):
    branches = certificate["optimum"]["branches"]
    assert len(branches) > 2
    for index, branch in enumerate(branches):
        forged = copy.deepcopy(certificate)
        del forged["optimum"]["branches"][index]
        assert failed(forged) == ["optimum"]
        forged = copy.deepcopy(certificate)
        forged["optimum"]["branches"][index].pop("split" if "split" in branch else "steps")
        assert failed(forged) == ["optimum"]


@pytest.mark.parametrize(
    "change",
    [
        {"value": "15"},
        {"value": "13"},
        {"branches": []},
        {"branches": None},
        {"branches": [{"steps": [{"weight": "-1", "rows": {}}]}]},
        {"branches": [{"steps": [{"weight": "0", "rows": {"0": "-1"}}]}]},
        {"branches": [{"steps": [{"weight": "0", "rows": {"-1": "1"}}]}]},
        {"branches": [{"split": [5, 0]}, {}, {}]},
        {"solution": dict.fromkeys("abcde", "1/2"), "value": "10"},
        {"solution": {"a": "1"}, "value": "2"},
    ],
    ids=str,
)
def test_a_forged_optimum_is_refuted(certificate, change):
    certificate["optimum"] |= change
    assert failed(certificate) == ["optimum"]


def test_a_fractional_multiplier_is_malformed(certificate):
    certificate["optimum"]["branches"] = [{"steps": [{"weight": "1/2", "rows": {}}]}]
    with pytest.raises(InputError, match=r"optimum.*weight.*whole number"):
        certify.verify(certificate)


def solutions(data):
    if data["problem"] == "allocation":
        for choices in product(*(range(len(r["strategies"])) for r in data["requests"])):
            yield list(choices), offline.allocation_cost(data, choices)
        return
    for chosen, value in offline.table_of(data).items():
        if offline.is_feasible(data, chosen):
            yield dict.fromkeys(chosen, "1"), value


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    "seed", [*range(5), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(5, 100))]
)
def test_the_same_branches_prove_no_worse_solution_optimal(seed):
    data = hostile.instance(seed)
    certificate = certify.run(instances.from_json(data), lp="off").certificate()
    if "optimum" not in certificate:
        assert instances.from_json(data).error
        return
    best = offline.optimum(data)
    nearest = sorted(solutions(data), key=lambda pair: abs(pair[1] - best))
    for solution, value in nearest[:6]:
        certificate["optimum"] |= {"solution": solution, "value": str(value)}
        assert ("optimum" in failed(certificate)) == (value != best)


def test_duals_that_reach_the_optimum_need_no_branches(monkeypatch):
    monkeypatch.setattr("lp_models.optimum.tree.MOST_MULTIPLIERS", 0)
    certificate = certify.run(instances.load("two-machines")).certificate()
    assert "branches" not in certificate["optimum"]
    assert certify.verify(certificate).optimum == 8
