"""What the report, explain and the page say of online LPs, of lemmas and of chance."""

import html
import json
import re
from fractions import Fraction
from itertools import pairwise

import pytest
from typer.testing import CliRunner

import certify
import instances
from certify.algorithms.greedy import GreedyAlgorithm
from certify.cli import app
from certify.running import replays
from certify.views.walkthrough import Walkthrough
from certify.views.walkthrough.text import walkthrough_text
from tests.certify.views.online_lps import (
    BreakEven,
    RandomOrder,
    row,
    ski,
    triangle,
    variant,
    with_known_value,
)


def flat(text):
    return " ".join(str(text).split())


def told(report):
    """The text of explain, and that of the page."""
    page = re.sub(r"(?s)<(style|script).*?</\1>|<[^>]*>", "", report.to_html())
    return flat(walkthrough_text(Walkthrough(report))), flat(html.unescape(page))


def test_nothing_speaks_of_what_an_online_lp_lacks():
    for text in told(certify.run(ski(), BreakEven)):
        assert "asks buy + rent1 ≥ 1" in text
        assert not re.search(r"(?i)[λμαβγ]|configuration|knapsack", text)


@pytest.mark.parametrize(
    ("multiplier", "where", "hint"),
    [(2, "variable buy: 6 > 3", "divided by 2"), (-1, "multiplier of row ski1", "negated")],
)
def test_a_failed_dual_is_named_with_its_hint(multiplier, where, hint):
    report = certify.run(ski(), variant(multiplier=multiplier))
    assert hint in report.to_dict()["dual"]["hint"] and where in flat(report)
    assert all(hint in text for text in told(report))
    assert report.ratio.dual == (1 if multiplier > 0 else None)


def test_every_step_names_the_arrival():
    report = certify.run(ski(), variant(multiplier=2), every_step=True)
    assert "FAILS: variable rent1 (after arrival 1): 2 > 1" in told(report)[0]


@pytest.mark.parametrize("seed", range(6))
def test_weak_duality_is_a_chain_of_true_steps(seed):
    instance, value = with_known_value(seed)
    walkthrough = Walkthrough(certify.run(instance))
    assert [line.value for line in walkthrough.duality.lines] == [value] * 3
    assert walkthrough.trace.faithful and walkthrough.trace.steps[-1].dual == value
    assert walkthrough.slacks.whole and not walkthrough.slacks.having("violated")
    assert "é<b>" not in walkthrough.figures.to_html()


def test_the_chain_falls_from_a_loose_dual_to_the_optimum():
    lines = Walkthrough(certify.run(triangle(3), RandomOrder)).duality.lines
    assert (lines[0].value, lines[-1].value) == (Fraction(13, 3), 3)
    assert all(a.value >= b.value for a, b in pairwise(lines))


def test_a_negative_value_has_no_ratio_and_a_fraction_stays_one():
    lp = instances.OnlineLP("min", [{"name": "x", "cost": -1}], [row("half", {"x": 2}, "<=", 1)])
    report = certify.run(lp)
    assert (report.optimum.solution, report.lp.dual_value) == ({"x": 0.5}, -0.5)
    assert set(report.to_dict()["ratio"].values()) == {None}
    assert "no ratio is proved" in flat(report)


def test_a_bound_that_is_the_lps_says_so(tmp_path):
    free = [{"name": "x", "cost": 1, "lower": None}]
    lp = instances.OnlineLP("min", free, [row("least", {"x": 1}, ">=", 2)])
    (path := tmp_path / "run.json").write_text('{"solution": {"x": 3}, "duals": {"rows": {}}}')
    report = certify.run(lp, solution=path)
    assert (report.bound, report.bound_method, report.certificate()["source"]) == (2, "lp", "lp")
    assert "ratio is 1.5, from the LP" in flat(report)


def test_an_additive_term_is_never_left_out():
    report = certify.run(ski(), variant(claimed_ratio=lambda self: 1, additive=lambda self: 3))
    assert (report.verdict, report.ratio.claimed, report.ratio.additive) == ("certified", 1, 3)
    for text in told(report):
        assert "online ≤ 1 × dual + 3 holds" in text and "within the claimed" not in text
    short = certify.run(ski(), variant(claimed_ratio=lambda self: 1, additive=lambda self: 2))
    assert "The claim online ≤ 1 × dual + 2 fails: 6 > 5." in flat(short)


def test_a_failed_step_names_its_arrival():
    report = certify.run(ski(), variant(stepwise=True))
    assert (report.failed, report.failed_step.arrival) == (["ratio"], 4)
    for text in told(report):
        assert "fails at arrival 4 (day4): the online value rises by 3" in text
        assert "at day4 (after arrival 4): 3 > 0" in text


def test_invariants_are_told_for_a_problem_with_configurations():
    lemmas = variant(GreedyAlgorithm, invariants=lambda self: {"true": (0, 1), "false": (2, 1)})
    report = certify.run(instances.load("two-machines"), lemmas)
    assert (report.failed, report.invariants.held, report.random) == (["invariant"], ["true"], None)
    for text in told(report):
        assert "invariant false (after arrival 1): 2 > 1" in text
        assert "held after each arrival: true" in text


def test_one_draw_stands_beside_the_expectation():
    reports = [certify.run(triangle(3), RandomOrder, seed=seed) for seed in range(4)]
    assert len({str(report.online.solution) for report in reports}) > 1
    for report in reports:
        trace = Walkthrough(report).trace
        assert trace.faithful and trace.steps[-1].value == sum(report.online.solution.values())
    found = report.random
    assert (found.method, found.outcomes, found.best, found.worst) == ("enumeration", 6, 3, 2)
    for text in told(report):
        assert "seed 3" in text and "expected value is 13/6" in text and "expected dual" in text


def test_a_certificate_holds_the_expected_dual():
    report = certify.run(triangle(3), RandomOrder)
    certificate = report.certificate()
    rows = {name: Fraction(y) for name, y in certificate["duals"]["rows"].items()}
    assert len({y / report.duals().rows[name] for name, y in rows.items()}) == 1
    found = certify.verify(certificate)
    assert (found.verdict, found.bound) == ("certified", report.exact)


def test_a_sample_proves_nothing(monkeypatch):
    monkeypatch.setattr(replays, "SAMPLES", 20)
    report = certify.run(triangle(12), RandomOrder)
    assert (report.verdict, report.random.method) == ("undecided", "sampling")
    assert report.random.interval[0] < report.online.value < report.random.interval[1]
    assert (report.online.exact, report.gap.absolute, report.ratio.best) == (None, None, None)
    for text in told(report):
        assert "proves nothing" in text and "proved ratio" not in text and " gap " not in text


def test_the_seed_reaches_the_run_from_the_command_line(tmp_path):
    instances.save(triangle(3), path := tmp_path / "triangle.json")
    plugin = "from tests.certify.views.online_lps import RandomOrder"
    (tmp_path / "mine.py").write_text(plugin)
    words = [str(path), "--algorithm", f"{tmp_path / 'mine.py'}:RandomOrder", "--seed", "5"]
    report = json.loads(CliRunner().invoke(app, ["run", *words, "--json"]).stdout)
    assert report == certify.run(triangle(3), RandomOrder, seed=5).to_dict() | {
        "algorithm": report["algorithm"]
    }
    assert "seed 5" in flat(CliRunner().invoke(app, ["explain", *words]).stdout)


@pytest.mark.slow
def test_the_plots_show_the_expectation_beside_the_draw():
    from certify import plots

    report = certify.run(triangle(3), RandomOrder)
    heights = {
        own.get_label(): own.get_ydata()[-1] for own in plots.objectives(report).axes[0].lines
    }
    assert heights["final expected online value"] == pytest.approx(13 / 6)
    assert all(draw(report)._repr_png_() for draw in (plots.chain, plots.slacks, plots.region))
