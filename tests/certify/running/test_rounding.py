"""--round, against an enumeration that shares no code with it; and ``integral = True``."""

import json
import math
import os
import random
from fractions import Fraction as F
from pathlib import Path

import pytest

import certify
import instances
from certify.algorithms.covering import CoveringAlgorithm
from certify.algorithms.packing import GuardedPackingAlgorithm, PackingAlgorithm
from certify.algorithms.rounding.contention import EqualSizes
from certify.running.judge import judge
from certify.running.rounding import with_rounding
from tests.brute_force import draw, rounding
from tests.brute_force.costs import multilinear
from tests.brute_force.problems import rows_of, table_of
from tests.brute_force.seeds import seeds

BLOCK = 20


class Steps:
    def __init__(self, steps):
        self.steps = steps

    def start(self, setup):
        self.left = iter(self.steps)

    def arrive(self, arrival):
        return next(self.left)


class Watched:
    """A built-in algorithm without its duals, whose steps are noted."""

    def __init__(self, algorithm):
        self.algorithm, self.rounds_to_whole = algorithm, True

    def start(self, setup):
        self.steps = []
        self.algorithm.start(setup)

    def arrive(self, arrival):
        self.steps.append(dict(self.algorithm.arrive(arrival)))
        return self.steps[-1]


def drawn_instance(problem, seed):
    """Two in three have rows of a shape that some proof speaks of."""
    data, rng = draw.instance(problem, seed), random.Random(seed)
    shape = rng.choice(["any", "counts", "one row"])
    if shape == "one row" and problem == "packing":
        data["rows"] = data["rows"][:1]
    elif shape != "any":
        for row in data["rows"]:
            row["coefficients"] = dict.fromkeys(row["coefficients"], 1)
            row["rhs"] = rng.choice([1, 1, 2, "5/2"]) if problem == "packing" else 1
    return data


def feasible_steps(data, rng):
    """A random exact x that leaves rows tight, where the factors have least room."""
    rows, x, steps = list(rows_of(data).values()), dict.fromkeys(data["resources"], F(0)), []
    for row in rows if data["problem"] == "covering" else ():
        while (missing := 1 - sum(a * x[e] for e, a in row.items())) > 0:
            e = rng.choice(list(row))
            x[e] = min(F(1), x[e] + min(missing / row[e], F(1, rng.randint(1, 6))))
        steps.append(dict(x))
    for e in x if data["problem"] == "packing" else ():
        room = [(1 - sum(a * x[o] for o, a in r.items())) / r[e] for r in rows if e in r]
        x[e] = min([F(rng.randint(0, 4), 4), *room])
        steps.append({e: x[e]})
    return steps


def check_against_enumeration(problem, seed):
    data, rng = drawn_instance(problem, seed), random.Random(f"x{seed}")
    instance, f = instances.from_json(data), table_of(data)
    own = [PackingAlgorithm, GuardedPackingAlgorithm] if instance.sign < 0 else [CoveringAlgorithm]
    is_exact = rng.random() < 0.6
    algorithm = Steps(feasible_steps(data, rng)) if is_exact else Watched(rng.choice(own)())
    run = with_rounding(judge(instance, algorithm, seed=seed, to_round=True))
    steps = [{e: min(F(1), F(str(v))) for e, v in step.items()} for step in algorithm.steps]
    x = dict.fromkeys(data["resources"], F(0)) | {e: v for s in steps for e, v in s.items()}
    if problem == "covering":
        outcomes = rounding.thresholds(data, steps, math.ceil(instance.objective.degree or 1))
    else:
        outcomes = rounding.contention(data, x, instance.objective.monotone)
    assert sum(outcomes.values()) == 1
    for taken in outcomes:
        for row in rows_of(data).values():
            assert instance.sign * (sum(row.get(e, 0) for e in taken) - 1) >= 0
    rounded, expected = run.rounded, sum(p * f[taken] for taken, p in outcomes.items())
    assert not rounded.violations and rounded.spread.method == "enumeration"
    assert set(rounded.solution.values()) <= {0, 1}
    assert frozenset(e for e, v in rounded.solution.items() if v) in outcomes
    slack = 0 if is_exact and not instance.error else F(1, 10**9)
    assert abs(rounded.spread.mean - expected) <= slack * expected
    if rounded.claimed is not None:
        worse, better = (expected, multilinear(f, x))[:: instance.sign]
        assert not run.violations and worse <= rounded.claimed * better * (1 + slack)
    return rounded


@pytest.mark.parametrize("problem", ["covering", "packing"])
@pytest.mark.parametrize("block", seeds(40, quick=1))
def test_expectations_and_factors_on_every_kind_of_cost(problem, block):
    found = [check_against_enumeration(problem, block * BLOCK + k) for k in range(BLOCK)]
    assert any(own.claimed for own in found) and any(own.spread.outcomes > 1 for own in found)


def linear(kind, values, rows):
    return kind(list(values), instances.Linear().of(values), rows)


def set_cover():
    return linear(instances.Covering, {"a": 1, "b": 2}, [{"a": 1, "b": 1}])


def one_seat():
    return linear(instances.Packing, {"a": 1, "b": 2, "c": 1}, [{"a": 1, "b": 1, "c": 1}])


HALVES = {"a": F(1, 2), "b": F(1, 2)}
THIRDS = [{e: F(1, 3)} for e in "abc"]


def test_a_cover_worked_by_hand():
    """b is bought only if a is not on offer and b is."""
    rounded = certify.run(set_cover(), Steps([HALVES]), round=True).rounded
    assert (rounded.expected_exact, rounded.outcomes, rounded.claimed) == (F(5, 4), 3, 11 / 8)
    assert rounded.ratio == rounded.value == rounded.solution["a"] + 2 * rounded.solution["b"]


def test_a_packing_worked_by_hand():
    """a and b are active with probability 1/6, and c takes the seat if it is left."""
    rounded = certify.run(one_seat(), Steps(THIRDS), round=True).rounded
    assert (rounded.expected_exact, rounded.claimed) == (1 + F(5, 36), 4)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ["submodular-maximisation", "polynomial-covering"])
def test_only_the_key_rounded_changes_and_every_view_tells_it(name):
    instance = instances.load(name)
    plain, report = certify.run(instance), certify.run(instance, round=True)
    assert report.to_dict() | {"rounded": None} == plain.to_dict()
    assert report.rounded.scheme in str(report) and "The rounded solution" in report.to_html()
    assert {record["share"] for record in report.rounded.application.records} == {1}


def test_an_overfilled_x_is_rounded_to_a_feasible_set_with_no_factor():
    report = certify.run(instances.load("rising-values"), round=True)
    assert report.failed == ["primal"] and report.rounded.claimed is None
    assert sum(report.rounded.solution.values()) == 1 and report.rounded.ratio >= 1


def test_an_x_that_covers_nothing_is_completed():
    report = certify.run(set_cover(), Steps([{"b": -3}]), round=True)
    assert (report.rounded.solution, report.rounded.claimed) == ({"a": 1, "b": 0}, None)


def test_a_recorded_run_is_rounded(tmp_path):
    (file := tmp_path / "x.json").write_text(json.dumps({"solution": {"a": "1/2", "b": "1/2"}}))
    assert certify.run(set_cover(), solution=file, round=True).rounded.expected_exact == F(5, 4)


class Tossing:
    def start(self, setup):
        self.random = setup.random

    def arrive(self, row):
        return HALVES if self.random.coin(F(1, 3)) else {"b": 1}


def test_an_algorithm_that_draws_is_rounded_on_each_of_its_outcomes():
    for seed in range(6):
        report = certify.run(set_cover(), Tossing, round=True, seed=seed, lp="off")
        assert (report.rounded.expected_exact, report.rounded.claimed) == (F(7, 4), 11 / 8)
        assert report.online.solution["a"] or report.rounded.solution == {"a": 0, "b": 1}


def test_a_factor_that_is_too_good_is_refuted(monkeypatch):
    monkeypatch.setattr(EqualSizes, "factor", lambda *_: F(48, 41))
    assert certify.run(one_seat(), Steps(THIRDS), round=True).verdict == "certified"
    monkeypatch.setattr(EqualSizes, "factor", lambda *_: F(48, 41) - F(1, 10**30))
    report = certify.run(one_seat(), Steps(THIRDS), round=True)
    assert (report.verdict, report.failed) == ("refuted", ["rounding"])
    assert "The rounding fails at the expected value" in str(report)


def test_a_scheme_that_overfills_on_a_rare_outcome_is_refuted(monkeypatch):
    def careless(self, resource, step):
        return {resource.name: int(self._setup.random.coin(F(1, 10**6)))}

    monkeypatch.setattr(EqualSizes, "arrive", careless)
    report = certify.run(one_seat(), Steps(THIRDS), round=True)
    assert report.failed == ["rounding"] and report.rounded.violations[0].names["draws"]


@pytest.mark.slow
def test_many_outcomes_are_sampled_and_the_seed_fixes_the_report():
    names = [f"e{k}" for k in range(300)]
    instance = linear(instances.Packing, dict.fromkeys(names, 1), [(dict.fromkeys(names, "1/100"))])
    first, again, other = (
        certify.run(instance, Steps([{e: F(1, 3)} for e in names]), round=True, seed=s, lp="off")
        for s in (1, 1, 2)
    )
    assert first.rounded == again.rounded != other.rounded
    assert (first.rounded.method, first.rounded.expected_exact) == ("sampling", None)
    assert first.verdict == "certified" and first.rounded.claimed == 4


@pytest.mark.parametrize("seed", seeds(20))
def test_later_rows_change_no_earlier_decision(seed):
    data = drawn_instance("covering", seed)
    steps, before = feasible_steps(data, random.Random(seed)), {}
    for rows in range(len(steps) + 1):
        prefix = instances.from_json(data | {"rows": data["rows"][:rows]})
        after = with_rounding(judge(prefix, Steps(steps), to_round=True)).rounded.solution
        assert all(after[e] >= x for e, x in before.items())
        before = after


def test_other_problems_are_refused():
    for instance in (instances.load("two-machines"), instances.OnlineLP("min", [], [], [])):
        with pytest.raises(instances.InputError, match="--round: only covering and packing"):
            certify.run(instance, round=True)


@pytest.mark.slow
def test_a_batch_reports_the_rounded_value():
    name = "quadratic-cover"
    result, alone = certify.batch([name], round=True, jobs=1), instances.load(name)
    rounded = certify.run(alone, round=True).rounded
    assert (result.rows[0].rounded, result.rows[0].ratio_rounded) == (rounded.value, rounded.ratio)
    assert "its ratio" in str(result)


@pytest.mark.slow
@pytest.mark.skipif("LP_CERTIFY_DATA" not in os.environ, reason="needs LP_CERTIFY_DATA")
def test_scp41_is_covered_and_its_ratio_is_against_the_published_optimum():
    instance = instances.load(Path(os.environ["LP_CERTIFY_DATA"], "setcover/scp41.txt"))
    rounded = certify.run(instance, round=True).rounded
    assert all(any(rounded.solution[e] for e in row.coefficients) for row in instance.rows)
    assert rounded.ratio == pytest.approx(rounded.value / 429)


class Integral(Steps):
    integral = True


@pytest.mark.parametrize(
    ("instance", "whole", "fractional"),
    [(set_cover, [{"a": 1.0}], [HALVES]), (one_seat, [{"a": 0}, {"b": 1}, {}], THIRDS)],
)
def test_an_integral_algorithm_is_held_to_whole_decisions(instance, whole, fractional):
    assert certify.run(instance(), Integral(whole)).verdict == "certified"
    assert certify.run(instance(), Steps(fractional)).verdict == "certified"
    report = certify.run(instance(), Integral(fractional))
    assert report.failed == ["primal"] and "which is not whole" in str(report)


@pytest.mark.parametrize("instance", [set_cover, one_seat])
def test_a_rounding_that_once_in_a_billion_does_not_round_is_refuted(instance):
    class Lazy:
        integral = True

        def start(self, setup):
            self.steps = iter([HALVES] if setup.problem == "covering" else THIRDS)
            if not setup.random.coin(F(1, 10**9)):
                self.steps = iter([{"a": 1}, {}, {}])

        def arrive(self, arrival):
            return next(self.steps)

    report = certify.run(instance(), Lazy)
    assert report.failed == ["primal"] and report.online.violations[0].family == "integer"
    assert report.online.violations[0].names["draws"]


def test_a_fraction_on_the_way_to_a_whole_x_is_refuted():
    instance = linear(instances.Covering, {"a": 1, "b": 1}, [{"a": 2}, {"a": 1}])
    report = certify.run(instance, Integral([{"a": F(1, 2)}, {"a": 1}]))
    assert [(own.family, own.arrival) for own in report.online.violations] == [("integer", 1)]
