"""The reader as the prover, in headless Chromium."""

import json
from fractions import Fraction

import pytest
from typer.testing import CliRunner

import certify
import instances
from certify.cli import app
from certify.views.problems import view_of
from certify.views.walkthrough.checked_dual import checked_dual
from tests.certify.views.walkthrough.players import ODD, jobs, named, run
from tests.certify.views.walkthrough.small_duals import SMALL, edits

pytestmark = pytest.mark.slow

_TYPE_ALL = """texts => {
  const inputs = [...document.querySelectorAll("#bench input")];
  inputs.forEach((input, k) => (input.value = texts[k]));
  inputs[0].dispatchEvent(new Event("input", { bubbles: true }));
  const broken = document.querySelectorAll("li.violated, [aria-invalid=true]").length;
  return [document.getElementById("proved").dataset.state, broken];
}"""


def proved(page):
    return " ".join(page.inner_text("#proved").split())


def saved(page, folder):
    with page.expect_download() as download:
        page.press("#save", "Enter")
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def judged(path):
    words = ["run", "two-machines", "--solution", str(path), "--json"]
    result = CliRunner().invoke(app, words, catch_exceptions=False)
    return result.exit_code, json.loads(result.stdout)["dual"]


@pytest.mark.parametrize("width", [1280, 375])
def test_a_dual_is_broken_repaired_saved_and_certified(show, tmp_path, width):
    # At λ = 3, α of j1 and its two β are 1/3, and γ of m1 and m2 are −3/2 and −1/6.
    page = show(run("two-machines", lam=3, mu="1/2"), width=width)
    assert "than 5/3. That is 19/3 from the LP's 8. It proves the ratio 6 " in proved(page)
    page.get_by_label("α[j1]").focus()
    page.keyboard.press("Control+A")
    page.keyboard.type("0.5")
    assert "2 constraints break" in proved(page)
    assert page.locator("li.violated .sides").all_inner_texts() == ["1/2 > 1/3"] * 2
    assert page.locator("li.violated .status").all_inner_texts() == ["✗ breaks by 1/6"] * 2
    box = page.locator("#proved").bounding_box()
    assert 0 <= box["y"] <= 800 - box["height"] and box["x"] + box["width"] <= width
    page.select_option("#wanted", "violated")
    assert page.locator(".tried li:visible").count() == 2
    status, dual = judged(saved(page, tmp_path))
    assert (status, dual["violated"]) == (1, 2)
    for name in ("β[j1, m1]", "β[j1, m2]"):
        page.get_by_label(name).fill("1/2")
    assert "Proved: no solution costs less than 11/6." in proved(page)
    status, dual = judged(saved(page, tmp_path))
    assert (status, dual["exact"], dual["tolerance"]) == (0, "11/6", 0)
    page.press("[data-preset=zero]", "Enter")
    assert "than 0. That is 8 from" in proved(page)
    page.press("[data-preset=optimal]", "Enter")
    assert "than 8. That is the LP's value" in proved(page)
    assert set(page.locator(".lost").all_text_contents()) == {"✓"}
    page.press("[data-preset=run]", "Enter")
    assert "than 5/3." in proved(page)


@pytest.mark.parametrize("case", SMALL)
def test_the_page_the_checker_and_the_saved_file_agree(show, tmp_path, case):
    view = view_of(instance := SMALL[case]())
    page, dual = show(certify.run(instance)), checked_dual(view)
    last = {}
    for values in edits(dual.solve().duals, 12):
        duals = view.duals_from(dict(zip(dual.labels, values, strict=True))).against(instance)
        check = certify.check_dual(instance, duals)
        state, broken = page.evaluate(_TYPE_ALL, list(map(str, values)))
        assert (state == "feasible", broken) == (check.holds, check.violated)
        assert not check.holds or str(duals.value).replace("-", "−") in proved(page)
        last[check.holds] = values, duals.value
    for holds, (values, objective) in last.items():
        page.evaluate(_TYPE_ALL, list(map(str, values)))
        report = certify.run(instance, solution=saved(page, tmp_path), lp="off")
        assert (report.failed, report.dual.exact) == ([] if holds else ["dual"], objective)


NAMED = {kind: lambda kind=kind: certify.run(named(kind)) for kind in ("allocation", "packing")}
AT = {"at signs": lambda: certify.run(instances.load_balancing(["@0"], {"@@1": {"@0": 1}}))}
DRAWN = {"drawn": lambda: run("ranking", "ranking")}
UNUSUAL = NAMED | AT | DRAWN | {key: ODD[key] for key in ("no duals, no lp", "stuck", "unserved")}


@pytest.mark.parametrize("case", UNUSUAL)
def test_any_names_and_any_run_give_a_file_that_is_certified(show, tmp_path, case):
    page = show(report := UNUSUAL[case]())
    page.click("[data-preset=optimal]")
    instance = report._outcome.judgement.instance
    again = certify.run(instance, solution=saved(page, tmp_path))
    assert (again.verdict, again.dual.exact) == ("certified", again.lp.exact)


def test_numbers_are_read_exactly_and_a_mistake_is_named(show):
    page = show(run("two-machines"))
    for text in ["", " -.5 ", "−2 / 6", "1e-30", "+3.", "12345678901234567890.1"]:
        exact = Fraction(text.replace("−", "-").replace(" ", "") or 0)
        assert Fraction(page.evaluate("text => Fraction.read(text).ratio", text)) == exact
    for text, digits in [("-2/3", "−0.6666666…"), ("1/8000", "0.000125"), ("1e30", "1e30")]:
        assert page.evaluate("text => Fraction.read(text).decimal", text) == digits
    for text in ["1/0", "1,5", ".", "-", "1e999", "<b>"]:
        page.get_by_label("γ[m1]").fill(text)
        assert "γ[m1] is not a number" in proved(page) and page.is_disabled("#save")


def test_a_page_says_when_its_instance_is_too_large(show):
    page = show(certify.run(jobs(12), lp="off"))
    assert "not for this instance: its dual has over 400" in page.inner_text("#prover")
