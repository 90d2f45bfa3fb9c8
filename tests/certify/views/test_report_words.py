"""A report leads with what it proved, and says nothing that it did not."""

from dataclasses import replace
from fractions import Fraction

import pytest

import certify
import instances
from certify import AllocationDuals, CoveringDuals
from certify.views.report.model import build_report
from instances import Allocation, Covering, Linear
from instances.basics.terminal import figure, show_apart
from tests.certify.kernel.test_checker import Scripted

TWO_MACHINES = instances.load("two-machines")
"""Greedy pays 10, its prices prove 5.2, and the LP and the optimum are 8."""


def prose(report):
    return " ".join(str(report).split())


@pytest.mark.slow
def test_the_best_ratio_leads_the_text_the_page_and_a_batch():
    report = certify.run(TWO_MACHINES)
    assert (report.ratio.best, report.gap.relative) == (1.25, pytest.approx(0.48))
    sentence = "The best proved ratio is 1.25, from the LP."
    assert str(report).splitlines()[1] == sentence
    assert sentence in report.to_html()
    assert "2 (20.0% of the online value)" in str(report)
    result = certify.batch(["two-machines"])
    assert result.rows[0].to_dict()["ratio_best"] == 1.25
    assert str(result).splitlines()[1].split()[:3] == ["two-machines", "certified", "1.25"]


def test_without_the_lp_the_best_ratio_is_the_runs_own():
    assert certify.run(TWO_MACHINES, lp="off").ratio.best == pytest.approx(10 / 5.2)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("by_solver", [False, True])
def test_an_optimum_that_is_not_proved_gives_an_interval_and_no_actual_ratio(by_solver):
    outcome = certify.run(TWO_MACHINES)._outcome
    bounded = replace(outcome.optimum, optimal=False, bound=Fraction(5), by_solver=by_solver)
    report = build_report(replace(outcome, optimum=bounded))
    assert report.ratio.actual is None
    assert "actual in [1.25, 2]" in prose(report)
    assert "actual in [1.25, 2]" in report.to_html()
    assert ("which is not proved" in prose(report)) == by_solver


def test_only_duals_that_follow_the_fitted_constants_pass_by_construction():
    instance = Allocation({"m": instances.FixedCharge(3)}, [[{"m": 1}]])
    fixed = Scripted(lambda _: {"j1": 0}, AllocationDuals({"j1": 3}, {("j1", "m", 1): 3}))
    own, greedy = certify.run(instance, fixed), certify.run(instance)
    assert own.parameters.source == greedy.parameters.source == "fitted"
    assert "by construction" in prose(greedy)
    assert "by construction" not in prose(own)
    assert "the check was real" in prose(own)


def test_duals_that_ignore_the_constants_are_judged_though_none_fit():
    instance = Allocation({"m": instances.FixedCharge(3), "n": Linear(0)}, [[{"m": 1}, {"n": 1}]])
    fixed = Scripted(lambda _: {"j1": 0}, AllocationDuals({}, {("j1", "n", 1): 1}), None)
    assert certify.run(instance, fixed).failed == ["dual"]


class TakeAll:
    def start(self, setup):
        pass

    def arrive(self, row):
        return dict.fromkeys(row.coefficients, 1)


def test_a_run_with_no_duals_and_no_claim_says_that_only_feasibility_was_checked():
    instance = Covering(["a"], Linear().of({"a": 1}), [{"a": 1}])
    report = certify.run(instance, TakeAll)
    assert report.verdict == "certified"
    assert "only feasibility" in str(report).splitlines()[0]
    assert "only feasibility" in report.to_html().partition("</h1>")[0].partition("<h1>")[2]
    assert "fractional" not in str(report)
    proved = Scripted(TakeAll().arrive, CoveringDuals({"r1": 1}, {"a": 1}))
    assert "only feasibility" not in str(certify.run(instance, proved))


@pytest.mark.parametrize(
    ("first", "second", "shown"),
    [
        (Fraction(10, 3), 3, ("3.333333", "3")),
        (3 + Fraction(1, 10**9), 3, ("3.000000001", "3")),
        (3 - Fraction(1, 10**20), 3, ("2.99999999999999999999", "3")),
        (10**18 + 1, 10**18, ("1000000000000000001", "1000000000000000000")),
        (3 + Fraction(1, 10**60), 3, ("3 + 1e-60", "3")),
    ],
)
def test_numbers_that_differ_are_shown_to_differ(first, second, shown):
    assert show_apart(Fraction(first), Fraction(second)) == shown


def test_a_bound_is_rounded_to_its_safe_side_without_inventing_a_digit():
    assert figure(10.5 + 2e-15, 1) == "10.5"
    assert 10.5 + 1e-11 <= float(figure(10.5 + 1e-11, 1)) < 10.5 + 1e-10
    assert 10.5 - 1e-10 < float(figure(10.5 - 1e-11, -1)) <= 10.5 - 1e-11
    assert (figure(1 / 3, 1), figure(1 / 3, -1)) == ("0.3333334", "0.3333333")


def test_a_ratio_that_equals_its_claim_is_not_printed_above_it():
    three = instances.OnlineLP("min", [{"name": "x", "cost": 1, "lower": 3}], [], [{}])

    class Four:
        def start(self, setup):
            pass

        def arrive(self, arrival):
            return {"x": 4}

        def claimed_ratio(self):
            return Fraction(4, 3)

    text = prose(certify.run(three, Four))
    assert "within the claimed 1.333334" in text
    assert "proved 1.333334, claimed 1.333334" in text


@pytest.mark.parametrize("q", [2, 3])
@pytest.mark.parametrize("seed", range(6))
def test_a_proved_ratio_of_norms_is_rounded_up(seed, q):
    report = certify.run(instances.generate("load-balancing", seed, requests=5, cost=f"power:{q}"))
    roots, online = report.application.norm_ratio, report.online.exact
    lp = report.lp.exact
    for root, bound in ((roots.best, lp), (roots.lp, lp), (roots.certified, report.exact)):
        assert online / bound <= Fraction(root) ** q <= online / bound * (1 + Fraction(1, 10**14))
        assert online != bound or root == 1
