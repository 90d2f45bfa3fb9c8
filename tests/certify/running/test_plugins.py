"""The protocol as the author of a plug-in meets it. docs/plugins.md holds two worked ones."""

import json
from contextlib import suppress
from fractions import Fraction

import pytest

import certify
import instances
from certify.algorithms.greedy import GreedyAlgorithm
from tests.certify.studies.workers.support import invoke

SQUARE, VALUES = instances.Power(2), instances.Linear().of({"a": 1, "b": 2})
ALLOCATION = instances.Allocation({"a": SQUARE, "b": SQUARE}, [[{"a": 1}, {"b": 1}]] * 2)
COVERING = instances.Covering(["a", "b"], VALUES, [{"a": 1, "b": 1}, {"b": 1}])
PACKING = instances.Packing(["a", "b"], VALUES, [{"a": 1, "b": 1}])


class Scripted:
    def __init__(self, *answers, claim=None):
        self.answers, self.claim = answers, claim

    def start(self, setup):
        self.left = iter(self.answers)

    def arrive(self, arrival):
        return next(self.left)

    def claimed_ratio(self, lam, mu):
        return self.claim


@pytest.mark.parametrize(
    ("instance", "answers", "arrival", "where"),
    [
        (ALLOCATION, [{"j1": 0}, {"j1": 1, "j2": 0}], 2, "taken back"),
        (ALLOCATION, [{}, {"j1": 0, "j2": 1}], 1, "none of its strategies"),
        (ALLOCATION, [{"j1": 0}, {"j2": 2}], 2, "none of its strategies"),
        (ALLOCATION, [{"j1": -1}, {"j2": 0}], 1, "none of its strategies"),
        (ALLOCATION, [{"j1": {"a": 0.5}}, {"j2": 0}], 1, "none of its strategies"),
        (COVERING, [{"a": 1}, {"a": 0, "b": 1}], 2, "lowered"),
        (COVERING, [{"a": 0.5}, {"b": 1}], 1, "row r1"),
        (COVERING, [{"b": 2}, {}], None, "x of b"),
        (PACKING, [{"a": 1}, {"a": 0, "b": 1}], 2, "lowered"),
        (PACKING, [{"a": 0}, {"a": 1}], 2, "raised after its arrival"),
        (PACKING, [{"a": 0.6}, {"b": 0.6}], 2, "row r1"),
        (PACKING, [{"a": -1}, {"b": 1}], 1, "x of a"),
    ],
)
def test_a_broken_rule_is_refuted_at_its_arrival(instance, answers, arrival, where):
    report = certify.run(instance, Scripted(*answers), lp="off")
    assert report.failed == ["primal"] and report.ratio.actual is None
    assert any(v.arrival == arrival and where in v.where for v in report.online.violations)


@pytest.mark.parametrize(
    ("instance", "answers", "value"),
    [
        (ALLOCATION, [{"j1": 0}, {"j1": {"a": 1}, "j2": {"b": 1.0}}], 2),
        (COVERING, [{"a": "1/2", "b": Fraction(1, 2)}, {"a": 0.5, "b": 1}], 2.5),
        (PACKING, [{}, {"a": 0, "b": 1}], 2),
    ],
)
def test_repeating_a_decision_breaks_no_rule(instance, answers, value):
    report = certify.run(instance, Scripted(*answers), lp="off")
    assert (report.verdict, report.online.value) == ("certified", value)


@pytest.mark.parametrize(
    ("instance", "answer", "message"),
    [
        (ALLOCATION, 0, "must return a mapping"),
        (ALLOCATION, {"j1": True}, "a strategy's number or its loads"),
        (ALLOCATION, {"j1": 0, "j2": 0}, "not a request that has arrived"),
        (COVERING, None, "must return a mapping"),
        (COVERING, {"c": 1}, "not a resource"),
        (COVERING, {"a": float("nan")}, "finite"),
        (PACKING, {"b": 1}, "not a resource that has arrived"),
    ],
)
def test_a_malformed_answer_is_an_error_and_no_refutation(instance, answer, message):
    with pytest.raises(instances.InputError, match=f"arrival 1: .*{message}"):
        certify.run(instance, Scripted(answer))


@pytest.mark.parametrize(("claim", "failed"), [(2, []), ("1.999", ["ratio"]), (None, [])])
def test_without_duals_the_claim_is_held_against_the_lp(claim, failed):
    # Both jobs on one machine cost 4, and apart 2.
    report = certify.run(ALLOCATION, Scripted({"j1": 0}, {"j2": 0}, claim=claim))
    assert (report.failed, report.ratio.lp, report.dual.value) == (failed, 2, None)


def test_a_claim_without_duals_or_lp_is_not_certified():
    report = certify.run(ALLOCATION, Scripted({"j1": 0}, {"j2": 0}, claim=3), lp="off")
    assert report.verdict == "undecided"


def test_every_step_names_a_dual_that_is_wrong_only_on_the_way():
    class Early(GreedyAlgorithm):
        def duals(self, lam, mu):
            return super().duals(lam if len(self.increase) > 1 else Fraction(1, 9), mu)

    assert certify.run(ALLOCATION, Early).verdict == "certified"
    report = certify.run(ALLOCATION, Early, every_step=True)
    assert report.failed == ["dual"] and report.dual.violations[0].arrival == 1


def test_a_packing_algorithm_cannot_ask_about_the_future():
    class Peeking(Scripted):
        def arrive(self, resource):
            return {resource.name: resource.expectation({"b": 1}) / 4}

    with pytest.raises(instances.CertifyError, match="not a resource that has arrived"):
        certify.run(PACKING, Peeking())


def test_editing_an_arrival_does_not_change_what_is_judged():
    class Editing(Scripted):
        def arrive(self, row):
            with suppress(TypeError):  # a slip: scaling the row in place
                row.normalised[next(iter(row.normalised))] *= 10
            return {next(iter(row.normalised)): 0.1}

    instance = instances.loads(instances.dumps(COVERING))
    assert certify.run(instance, Editing()).failed == ["primal"]


def test_one_object_serves_many_runs():
    algorithm = GreedyAlgorithm()
    assert certify.run(ALLOCATION, algorithm) == certify.run(ALLOCATION, algorithm)


PLUGIN = """from __future__ import annotations
import dataclasses, sys
from certify.algorithms.greedy import GreedyAlgorithm

@dataclasses.dataclass
class Mine(GreedyAlgorithm):
    def {method}(self, *arguments):
        {line}
        return super().{method}(*arguments)
"""


def run_plugin(folder, method, line, *options):
    (folder / "my plug:in.py").write_text(PLUGIN.format(method=method, line=line))
    return invoke("run", "two-machines", "--algorithm", f"{folder}/my plug:in.py:Mine", *options)


@pytest.mark.quick_cases(3)
@pytest.mark.parametrize("method", ["__post_init__", "start", "arrive", "duals", "claimed_ratio"])
@pytest.mark.parametrize("line", ["1 / 0", "sys.exit(1)", "assert False"])
def test_an_exception_is_shown_as_the_users(tmp_path, method, line):
    result = run_plugin(tmp_path, method, line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "your algorithm" in result.stderr and f"in.py:8, in {method}: {line}" in result.stderr


def test_a_syntax_error_names_its_line(tmp_path):
    result = run_plugin(tmp_path, "start", "if")
    assert result.exit_code == 2 and "line 8" in result.stderr


def test_prints_stay_out_of_the_json_and_a_subclass_is_not_the_built_in(tmp_path):
    result = run_plugin(tmp_path, "arrive", "print('chatter')", "--json")
    assert json.loads(result.stdout)["algorithm"].endswith(":Mine") and "chatter" in result.stderr


@pytest.mark.slow
def test_an_endless_plugin_is_undecided(tmp_path):
    assert run_plugin(tmp_path, "arrive", "while True: pass", "--time-limit", 0.3).exit_code == 3


@pytest.mark.slow
def test_plug_ins_in_different_folders_each_get_their_own_neighbours(tmp_path):
    found = []
    for strategy in (0, 1):
        folder = tmp_path / f"folder{strategy}"
        folder.mkdir()
        (folder / "neighbour.py").write_text(f"STRATEGY = {strategy}\n")
        (folder / "fixed.py").write_text(
            "from neighbour import STRATEGY\n"
            "class Fixed:\n"
            "    def start(self, setup): pass\n"
            "    def arrive(self, request): return {request.name: STRATEGY}\n"
        )
        report = certify.run(instances.load("two-machines"), f"{folder / 'fixed.py'}:Fixed")
        found.append(report.online.solution)
    assert found == [[0, 0, 0], [1, 1, 1]]
