"""Slacks, weak duality and the region, against brute force and the checker."""

import itertools
from fractions import Fraction

import pytest

import certify
import instances
from certify.algorithms import WITH_CONSTANTS
from certify.views.walkthrough import Walkthrough
from instances.basics import clock
from tests.certify.views.walkthrough.players import (
    Copy,
    Negative,
    Overcharging,
    Unscaled,
    jobs,
    run,
)


def two_machines_slacks(lam, mu):
    """All 22, from the loads and marginal costs worked by hand."""
    uses = {"m1": [(1, 1), (1, 3), (2, 8)], "m2": [(1, 1), (1, 1), (3, 15)]}
    slacks = [Fraction(extra, lam) for extra in (0, 0, 2, 0, 0, 7)]
    for machine, spent in (("m1", 9), ("m2", 1)):
        for size in range(4):
            for chosen in itertools.combinations(uses[machine], size):
                load, price = sum(w for w, _ in chosen), sum(m for _, m in chosen)
                slacks.append(load**2 - (price - mu * spent) / lam)
    return sorted(slacks)


@pytest.mark.parametrize(
    ("lam", "mu"), [(3, Fraction(1, 2)), (1, Fraction(0)), (2, Fraction(1, 9))]
)
def test_a_small_dual_is_listed_whole_in_order_of_slack(lam, mu):
    slacks, expected = (
        Walkthrough(run("two-machines", lam=lam, mu=mu)).slacks,
        two_machines_slacks(lam, mu),
    )
    assert slacks.whole and not slacks.notes
    assert [own.slack for own in slacks.constraints] == expected
    statuses = ["violated" if s < 0 else "slack" if s else "tight" for s in expected]
    assert [own.status for own in slacks.constraints] == statuses


def test_a_violation_too_small_to_print_is_still_a_violation():
    walkthrough = Walkthrough(run("two-machines", lam=2, mu=Fraction(1, 9) - Fraction(1, 10**30)))
    (violated,) = walkthrough.slacks.having("violated")
    assert ">" in violated.numbers


@pytest.mark.quick_cases("two-machines", "knapsack-cover", "small-knapsack")
@pytest.mark.parametrize(
    "name",
    [name for name in instances.examples() if instances.load(name).problem in WITH_CONSTANTS],
)
def test_as_many_are_violated_as_the_checker_counts(name):
    lam = 4 if instances.load(name).problem == "packing" else "1/2"
    report = run(name, lam=lam, mu=0)
    walkthrough = Walkthrough(report)
    assert len(walkthrough.slacks.having("violated")) == report.dual.violated > 0
    assert not walkthrough.lp_slacks.having("violated")
    assert "so none" not in walkthrough.duality.conclusion


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("count", [12, 30])
@pytest.mark.parametrize("seconds", [60, 0])
def test_a_sample_says_so_and_holds_every_violation_of_the_report(count, seconds):
    report = certify.run(jobs(count), lam=1, mu=0, lp="off")
    with clock.limit(seconds):
        slacks = Walkthrough(report).slacks
    assert not slacks.whole and slacks.notes[0].startswith("This is a sample")
    assert slacks.constraints[0].slack == -report.dual.violations[0].exact["excess"]
    assert len(slacks.having("violated")) >= len(report.dual.violations)
    assert all(own.slack >= 0 for own in slacks.constraints if own.status != "violated")


def test_a_negative_multiplier_breaks_the_first_step():
    walkthrough = Walkthrough(run("saturating", Negative))
    assert [own.kind for own in walkthrough.slacks.having("violated")] == ["sign", "sign"]
    assert [line.broken for line in walkthrough.duality.lines] == [False, True, False, False]


@pytest.mark.quick_cases("two-machines", "knapsack-cover", "small-knapsack")
@pytest.mark.parametrize("name", instances.examples())
def test_weak_duality_runs_in_order_from_the_dual_to_the_optimum(name):
    report = run(name)
    values = [float(line.value) for line in Walkthrough(report).duality.lines]
    assert (values[0], values[-1]) == (report.dual.value, report.optimum.value)
    assert values == pytest.approx(sorted(values, reverse=report.problem == "packing"))


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    "name", ["two-machines", "opening-cost", "quadratic-cover", "rising-coverage", "directed-cut"]
)
def test_the_checker_agrees_on_both_sides_of_the_edge(name):
    region = Walkthrough(run(name)).region

    def holds(lam, mu):
        return "dual" not in run(name, lam=lam, mu=mu, lp="off").failed

    vertices = region.outline[1:-1]
    for (lam, mu), (next_lam, next_mu) in list(itertools.pairwise(vertices))[::16]:
        assert holds((lam + next_lam) / 2, (mu + next_mu) / 2)
    for lam, mu in region.edge[::16]:
        assert holds(lam, mu) and not holds(lam, mu * Fraction(99, 100) - Fraction(1, 100))


def test_an_unused_resource_limits_lambda_whatever_mu_is():
    # The depot stays shut: four jobs would each have added 3.1 there, and together cost 3.4.
    region = Walkthrough(run("opening-cost", lam=3, mu="1/2")).region
    assert region.edge[0][0] == Fraction(4 * 31, 34)
    assert "no μ is enough" in region.notes[0]


def test_the_best_pair_passes_as_it_is_printed():
    words = Walkthrough(run("quadratic-cover")).region.notes[0].rstrip(".").split()
    lam, mu = words[-4].rstrip(","), words[-1]
    assert run("quadratic-cover", lam=lam, mu=mu, tolerance=0).verdict == "certified"


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("name", ["two-machines", "quadratic-cover", "rising-coverage"])
def test_the_dashed_line_keeps_the_claimed_ratio(name):
    report = run(name)
    (lam_0, mu_0), (lam_1, mu_1) = Walkthrough(report).region.same_ratio
    middle = run(name, lam=(lam_0 + lam_1) / 2, mu=(mu_0 + mu_1) / 2, lp="off")
    assert middle.ratio.claimed == pytest.approx(report.ratio.claimed)


@pytest.mark.slow
def test_a_plug_in_gets_a_region_only_if_its_duals_scale_as_the_papers():
    def region(algorithm):
        return Walkthrough(run("two-machines", algorithm, lam=3, mu="1/2")).region

    assert region(Copy) == region("greedy")
    assert "do not depend on λ and μ" in region(Unscaled)
    assert "no pair" in region(Overcharging)
