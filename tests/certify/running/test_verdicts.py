"""The tolerance applies to what was rounded and to nothing else, and a dual that passes bounds."""

import json
import math
from fractions import Fraction
from pathlib import Path

import pytest

import certify
import instances
from certify import CoveringDuals, PackingDuals
from instances import Covering, Linear, Packing, Power, Row
from tests.brute_force import draw, problems
from tests.brute_force.seeds import seeds
from tests.certify.kernel.test_checker import PROBLEMS, Scripted, rational_instance

FAULTS = Path(__file__).parents[2] / "faults"
HAIR = Fraction(1, 10**12)
ONE_ROW = Covering(["a", "b"], Linear().of({"a": 1, "b": 3}), [{"a": 1, "b": 1}])


def fault(name, algorithm=None, **options):
    return certify.run(instances.load(FAULTS / name), algorithm, **options)


@pytest.fixture
def recorded(tmp_path):
    def run(instance, **content):
        (tmp_path / "run.json").write_text(json.dumps(content))
        return certify.run(instance, solution=tmp_path / "run.json")

    return run


def test_a_heavy_item_keeps_its_tolerance():
    report = fault("heavy-item.json", "packing-guarded")
    assert (report.verdict, report.dual.tolerance) == ("certified", 1e-9)


@pytest.mark.parametrize("weight", [3 * 10**k for k in (3, 9, 12, 20)])
@pytest.mark.parametrize("value", [7, Fraction(1, 3), 10**15])
def test_prices_far_above_the_objective_are_not_a_cancellation(weight, value):
    instance = Packing(["a"], Linear().of({"a": value}), [{"a": weight}])
    assert certify.run(instance, "packing-guarded", lp="off").verdict == "certified"


def test_a_withdrawn_tolerance_is_reported_as_none():
    offered = CoveringDuals({"r1": 1e12}, {"a": 1e12}, 4 - 1e12)
    instance = Covering(["a", "b"], Linear().of({"a": 1, "b": 3}), [{"a": 1}])
    report = certify.run(instance, Scripted(lambda row: {"a": 1, "b": 1}, offered))
    assert (report.failed, report.dual.tolerance) == (["dual"], 0)


def test_whole_numbers_get_no_tolerance_and_their_certificate_holds_them():
    report = fault("overfull.json", solution=FAULTS / "overfull.run.json")
    assert report.failed == ["primal"]
    assert "2000000001 > 2000000000" in str(report)
    assert report.certificate()["solution"] == {"a": "1/1", "b": "1/1"}


@pytest.mark.parametrize("one", [1, 1.0, "1/1"])
def test_a_float_elsewhere_earns_a_row_of_whole_numbers_nothing(recorded, one):
    rows = [Row({"a": 10**13, "b": 1}, 10**13), {"c": 1}]
    instance = Packing(["a", "b", "c"], Linear().of({"a": 1, "b": 1, "c": 1}), rows)
    report = recorded(instance, solution={"a": one, "b": one, "c": 0.5})
    assert report.failed == ["primal"]
    assert report.online.solution == {"a": 1, "b": 1, "c": 0.5}


@pytest.mark.parametrize("x", [1 - HAIR, 1 + HAIR])
def test_a_near_miss_passes_as_a_float_and_fails_as_a_fraction(recorded, x):
    assert recorded(ONE_ROW, solution={"a": float(x)}).verdict == "certified"
    assert recorded(ONE_ROW, solution={"a": str(x)}).failed == ["primal"]


@pytest.mark.parametrize(("alpha", "claim"), [(1 + HAIR, "dual"), (1 - HAIR, "ratio")])
def test_exact_duals_get_no_tolerance(alpha, claim):
    def run(number):
        offered = CoveringDuals({"r1": number}, {"a": 1, "b": 3})
        return certify.run(ONE_ROW, Scripted(lambda row: {"a": 1}, offered))

    exact, rounded = run(alpha), run(float(alpha))
    assert (exact.failed, exact.dual.tolerance) == ([claim], 0)
    assert (rounded.failed, rounded.dual.tolerance) == ([], 1e-9)
    assert "1.000000000001" in str(exact)


def test_an_exact_run_without_duals_is_held_exactly_to_its_claim(recorded):
    assert recorded(ONE_ROW, solution={"b": 1}, claimed_ratio=3).verdict == "certified"
    assert recorded(ONE_ROW, solution={"b": 1}, claimed_ratio=str(3 - HAIR)).failed == ["ratio"]
    thirds = {"a": "5/6", "b": "1/6"}
    assert recorded(ONE_ROW, solution=thirds, claimed_ratio=4 / 3).verdict == "certified"


@pytest.mark.parametrize("tolerance", [0, 1e-9])
def test_ski_rental_meets_its_ratio_exactly(tolerance):
    report = fault("ski.json", f"{FAULTS / 'ski.py'}:Ski", tolerance=tolerance)
    assert (report.verdict, report.dual.tolerance) == ("certified", 0)
    assert (report.online.exact, report.dual.exact) == (4 * Fraction(625, 369), 4)


@pytest.mark.parametrize("problem", ["covering", "packing"])
@pytest.mark.parametrize("seed", seeds(210))
def test_the_exact_expectation_is_the_mean_over_all_sets(problem, seed):
    data, instance = rational_instance(problem, seed)
    dice = draw.Dice(seed)
    x = {e: Fraction(dice.choice([0, 1, 2, 5, 7, 7]), 7) for e in data["resources"]}
    mean = sum(
        value * math.prod(x[e] if e in chosen else 1 - x[e] for e in x)
        for chosen, value in problems.table_of(data).items()
    )
    assert instance.objective.exact_expectation(x) == mean


@pytest.mark.slow
def test_a_multiplier_below_zero_by_rounding_passes_with_a_rigorous_bound():
    report = fault("triangle.lp", solution=FAULTS / "triangle.run.json")
    assert report.verdict == "certified"
    assert Fraction(3, 2) - HAIR < report.exact <= Fraction(3, 2)
    assert certify.verify(report.certificate()).verdict == "certified"
    assert 'class="violated' not in report.to_html()
    strict = fault("triangle.lp", solution=FAULTS / "triangle.run.json", tolerance=0)
    assert strict.dual.violations[0].family == "sign"
    assert "--every-step" not in str(strict)


@pytest.mark.parametrize(("size", "holds"), [(1e-13, True), (1e-6, False)])
@pytest.mark.parametrize("scale", [1e-20, 1.0, 1e20])
def test_every_forced_sign_allows_rounding_and_no_more(size, holds, scale):
    wrong, objective = size * scale, Linear().of({"a": scale})
    covering, packing = (kind(["a", "b"], objective, [{"a": 1}]) for kind in (Covering, Packing))
    for instance, duals in [
        (covering, CoveringDuals({"r1": scale}, {"a": scale}, wrong)),
        (covering, CoveringDuals({"r1": scale}, {"a": scale, "b": -wrong})),
        (packing, PackingDuals({"r1": scale}, {"a": scale}, -wrong)),
        (packing, PackingDuals({"r1": scale}, {"a": scale}, 0, {"b": -wrong})),
    ]:
        assert certify.check_dual(instance, duals, 1e-9).holds == holds
        assert not certify.check_dual(instance, duals).holds


def test_rounding_takes_no_decision_back(recorded):
    assert recorded(ONE_ROW, solution={"a": 1.0, "b": -1e-13}).online.solution["a"] == 1
    assert recorded(ONE_ROW, solution={"a": 1.0, "b": -1e-13}).verdict == "certified"
    assert recorded(ONE_ROW, solution={"a": 1.0, "b": -1e-6}).failed == ["primal"]
    assert recorded(ONE_ROW, solution={"a": 1, "b": str(-HAIR)}).failed == ["primal"]


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("seed", seeds(56))
def test_a_dual_that_passed_gives_a_bound_though_no_time_is_left(problem, seed, monkeypatch):
    monkeypatch.setattr("certify.kernel.bound.best_bound", lambda pricing: None)
    instance = instances.from_json(draw.instance(problem, seed))
    report = certify.run(instance, "packing-guarded" if problem == "packing" else None, lp="off")
    if report.dual.violated == 0:
        # Easing two constraints costs each term 4 tolerances, and no tolerance costs nothing.
        duals = report.duals()
        allowance = 5 * Fraction(report.dual.tolerance) * duals.size
        assert instance.sign * (duals.value - report.exact) <= allowance
        assert certify.verify(report.certificate()).verdict == "certified"
    else:
        assert report.verdict != "certified"


def test_the_checked_bound_allows_for_all_that_the_tolerance_forgave(monkeypatch):
    monkeypatch.setattr("certify.kernel.bound.best_bound", lambda pricing: None)
    packing = Packing(["a"], Power(2).of({"a": 1}), [{"a": 1}])
    for instance, offered in [
        (ONE_ROW, CoveringDuals({"r1": 1.0039}, {"a": 1.002, "b": 3})),
        (packing, PackingDuals({"r1": 0.5}, {"a": 0.9981}, 0, {"a": 0.4962})),
    ]:
        algorithm = Scripted(lambda arrival: {"a": 1}, offered)
        report = certify.run(instance, algorithm, lp="off", tolerance=1e-3)
        assert report.verdict == "certified"
        assert 0 <= instance.sign * (1 - report.exact) < 1e-3


def test_duals_that_are_all_zero_are_not_taken_to_ignore_the_constants():
    only_together = instances.Packing(["a", "b"], lambda s: int(len(s) == 2), [{"a": 1, "b": 1}])
    report = certify.run(only_together, "packing-guarded")
    assert report.verdict == "undecided" and "no λ and μ" in report.reason
