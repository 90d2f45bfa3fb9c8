"""The replay tells what happened, and admits when it cannot."""

import json
import math
from fractions import Fraction

import pytest

import certify
from certify.views.symbols import label_text
from certify.views.walkthrough import Walkthrough, walkthrough_of
from tests.certify.views.walkthrough.players import Copy, Fickle, Idle, Last, Once, Stuck, jobs, run


def test_greedy_is_told_as_worked_by_hand():
    steps = Walkthrough(run("two-machines", lam=3, mu="1/2")).trace.steps
    assert [step.value for step in steps] == [1, 2, 10]
    assert [6 * step.dual for step in steps] == [1, 2, 10]
    # j3 adds 3² − 1² on m1, and 4² − 1² on m2.
    assert steps[2].decision.rows == [("{m1: 2}", "8"), ("{m2: 3}", "15")]
    assert steps[2].decision.taken == [True, False]
    assert {label_text(label): value for label, value in steps[2].duals.items()} == {
        "α[j3]": Fraction(8, 3),
        "β[j3, m1]": Fraction(8, 3),
        "β[j3, m2]": 5,
        "γ[m1]": Fraction(-9, 6),
    }
    assert "tie" in steps[0].decision.answer and "tie" not in steps[1].decision.answer


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ["two-speeds", "routing", "prize-collecting"])
def test_greedys_known_duals_are_what_asking_it_gives(name):
    quick, asked = (Walkthrough(run(name, own, lam=5, mu="1/3")).trace for own in ("greedy", Copy))
    assert quick.faithful and asked.faithful
    assert quick.steps == asked.steps


def test_a_sample_keeps_the_first_and_the_last_and_the_totals():
    trace = Walkthrough(certify.run(jobs(60), lam=3, mu="1/2", lp="off"), steps=20).trace
    assert [step.number for step in trace.steps] == [*range(1, 11), *range(15, 61, 5)]
    for step in trace.steps:
        assert (
            step.value == (step.number // 2) ** 2 + ((step.number + 1) // 2) ** 2 == 6 * step.dual
        )
    assert trace.steps[-1].levels == {"m1": 30, "m2": 30}
    assert trace.notes == ["This is a sample: 20 of the 60 arrivals."]


def test_covering_shows_the_gradient_that_the_row_met():
    rows = Walkthrough(run("quadratic-cover")).trace.steps[1].decision.rows
    assert [(row[0], row[2]) for row in rows] == [("b", str(35**2 - 100)), ("c", str(11**2 - 100))]


def test_an_overfilled_row_is_shown_at_its_arrival():
    first, second = Walkthrough(run("rising-values")).trace.steps
    assert float(first.levels["a"]) == pytest.approx(math.log(2, 3))
    assert not first.failures and "row r1" in second.failures[0]


def test_every_step_puts_the_failing_dual_at_its_arrival():
    steps = Walkthrough(run("two-machines", lam=1, mu=0, every_step=True)).trace.steps
    assert [bool(step.failures) for step in steps] == [False, True, False]


def test_a_poor_choice_is_not_called_the_least():
    trace = Walkthrough(run("two-machines", Last)).trace
    assert trace.steps[1].decision.answer.endswith("adds 3: not the least.")
    assert trace.faithful and trace.steps[1].dual is None


def test_an_unserved_request_has_no_choice_marked():
    step = Walkthrough(run("two-machines", Idle)).trace.steps[0]
    assert not any(step.decision.taken) and step.failures


def test_a_replay_that_differs_is_owned_up_to():
    walkthrough = Walkthrough(run("two-machines", Fickle))
    assert "answered differently" in walkthrough.trace.warning
    assert "could not be repeated" in walkthrough.region


def test_a_replay_whose_duals_alone_differ_is_owned_up_to():
    class Drifting(Fickle):
        arrive = Copy.arrive

        def duals(self, lam, mu):
            return super().duals(lam * self.runs, mu)

    assert "answered differently" in Walkthrough(run("two-machines", Drifting)).trace.warning


@pytest.mark.parametrize(("algorithm", "told"), [(Once, 2), (Stuck, 1)])
def test_a_replay_that_stops_keeps_its_steps(algorithm, told):
    trace = Walkthrough(run("two-machines", algorithm)).trace
    assert len(trace.steps) == told and f"after arrival {told} of 3" in trace.warning


def test_recorded_duals_are_not_spread_over_the_arrivals(tmp_path):
    path = tmp_path / "run.json"
    duals = {
        "alpha": [{"row": "r1", "given": [], "value": 1}],
        "beta": {"a": 1, "b": 1},
        "gamma": 0,
    }
    path.write_text(
        json.dumps({"solution": {"a": 1, "b": 1}, "duals": duals, "lambda": 1, "mu": 0})
    )
    walkthrough = Walkthrough(run("knapsack-cover", solution=path))
    assert walkthrough.trace.steps[0].dual is None and "final duals" in walkthrough.trace.notes[-1]
    assert walkthrough.slacks.whole and "fixed numbers" in walkthrough.region


def test_the_views_of_a_report_share_one_replay_and_leave_it_unchanged():
    algorithm = Fickle()
    report = run("two-machines", algorithm)
    before = report.to_json()
    assert report.to_html() == report.to_html()
    assert walkthrough_of(report).trace.warning and algorithm.runs == 2
    assert report.to_json() == before
