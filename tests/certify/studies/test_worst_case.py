import json
from fractions import Fraction as F

import pytest
from typer.testing import CliRunner

import certify
import instances
from certify.cli import app
from certify.studies.worst_case import generation, witness
from certify.studies.worst_case.columns import Column, Columns
from instances.basics.errors import OutOfTimeError
from tests.brute_force.best_ratios import compact_worst_ratio, every_column, greedy_worst_ratio

FRACTIONS = {
    "power:2": [1, 2, F(13, 5), F(16, 5), F(289, 80)],
    "power:3": [1, 4, 7, F(4051, 367), F(29, 2)],
    "fixed_charge:1": [1, 2, 3, 4, 5],
}


@pytest.mark.parametrize("cost", FRACTIONS)
def test_the_fractions_of_the_table(cost):
    result = certify.worst_case(cost, 5, smaller_sizes=True)
    assert [size.ratio.exact for size in result.sizes] == FRACTIONS[cost]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("k", "requests", "ratio"),
    [(2, 10, 4.707029), (2, 20, 5.371711), (2, 30, 5.555601), (3, 10, 30.23018)],
)
def test_the_decimals_of_the_table(k, requests, ratio):
    result = certify.worst_case(f"power:{k}", requests)
    assert float(f"{float(result.ratio.exact):.7g}") == ratio < result.theorem_ratio
    if requests == 10:
        assert result.ratio.value == pytest.approx(compact_worst_ratio(lambda y: y**k, 10))


class Stairs(instances.Curve):
    def value(self, load):
        return F(-(-load // 2))


CLASSES = {
    "polynomial": ("polynomial:1,1", [lambda y: y + y * y], [1, 2]),
    "two curves": (["linear", "fixed_charge:2,1"], [lambda y: y, lambda y: y and 2 + y], [1]),
    "plateau": ("plateau:2,1,3", [lambda y: 1 if 1 <= y < 3 else y * y], [1, F(3, 2)]),
    "piecewise": ("piecewise:1,2,2,3,3,9", [lambda y: [0, 2, 3, 9][y]], [1]),
    "own": (Stairs(), [lambda y: -(-y // 2)], [1, 3]),
}


@pytest.mark.quick_cases("two curves")
@pytest.mark.parametrize("name", CLASSES)
def test_both_proofs_hold_by_brute_force(name):
    cost, curves, loads = CLASSES[name]
    result = certify.worst_case(cost, 3, loads)
    ratio = result.ratio.exact
    assert ratio == pytest.approx(greedy_worst_ratio(curves, loads, 3)) and min(result.weights) >= 0
    for greedy, optimum, regrets in every_column(curves, loads, 3):
        assert greedy <= ratio * optimum + sum(map(F.__mul__, result.weights, regrets))
    report = certify.run(instances.from_json(result.to_dict()["instance"]))
    assert report.online.exact == ratio * report.optimum.exact


def test_an_irrational_ratio_is_enclosed():
    result = certify.worst_case("power:0.5", 3)
    assert (result.status, result.ratio.exact) == ("enclosed", None)
    assert greedy_worst_ratio([lambda y: y**0.5], [1], 3) == pytest.approx(3**0.5)
    assert F(result.ratio.lower) ** 2 <= 3 <= F(result.ratio.upper) ** 2 < 3 + F(1, 10**12)


@pytest.mark.parametrize(
    ("cost", "loads", "requests"),
    [("piecewise:1,0,2,1", "1", 2), ("plateau:2.5,0,2", "1", 2), ("plateau:2,0,7", "1,3", 3)],
)
def test_free_loads_make_the_ratio_unbounded_once_they_can_add_up(cost, loads, requests):
    assert certify.worst_case(cost, requests - 1, loads).ratio.value == 1
    result = certify.worst_case(cost, requests, loads)
    report = certify.run(result.instance)
    assert (result.status, result.ratio.value, result.weights) == ("unbounded", None, None)
    assert report.online.value > report.optimum.value == 0


def test_the_checks_refuse_what_is_slightly_wrong():
    columns, weights = (
        Columns([instances.Power(2)], [F(1)], 3),
        certify.worst_case("power:2", 3).weights,
    )
    assert columns.ratio_proved(weights) == F(13, 5)
    assert columns.ratio_proved([w * (1 - F(1, 10**30)) for w in weights]) != F(13, 5)
    greedy, other = Column(0, (1, 0, 0), (0, 0, 0)), Column(0, (0, 0, 0), (1, 0, 0))
    assert witness.costs_of(columns, {greedy: F(1), other: F(1)}) == (1, 1)
    assert witness.costs_of(columns, {greedy: 1 + F(1, 10**30), other: F(1)}) is None


@pytest.mark.parametrize("rounds", [0, 2, 6])
def test_an_interrupted_answer_is_an_honest_interval(rounds, monkeypatch):
    left = iter(range(rounds))

    def progress(_):
        if next(left, None) is None:
            raise OutOfTimeError("the time limit was reached")

    monkeypatch.setattr(generation.clock, "progress", progress)
    done = CliRunner().invoke(app, "worst-case --cost power:2 --requests 10 --json")
    ratio = json.loads(done.stdout)["ratio"]
    assert (done.exit_code, ratio["exact"], ratio["value"]) == (3, None, None)
    assert 1 <= ratio["lower"] <= 4.70703 and (ratio["upper"] or 5) >= 4.707028


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        ("--cost power:2 --requests 0", 2, "requests"),
        ("--cost power:2 --requests 2 --loads 1,0", 2, "must be positive"),
        ("--cost piecewise:1,2,2,1 --requests 2", 2, "may not fall"),
        ("--cost power:2 --requests 2 --plot a.txt", 2, ".png"),
        ("--cost power:2 --requests 1000000000", 3, "at most 246 requests"),
    ],
)
def test_refusals(words, status, said):
    done = CliRunner().invoke(app, f"worst-case {words}")
    assert done.exit_code == status and said in done.stderr


@pytest.mark.slow
def test_the_command_writes_the_instance_and_the_plot(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = CliRunner().invoke(
        app, "worst-case --cost power:2 --requests 4 --out a.json --plot a.png"
    )
    report = certify.run(instances.load("a.json"))
    assert done.exit_code == 0 and report.online.exact / report.optimum.exact == F(16, 5)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
