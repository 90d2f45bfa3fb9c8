"""The page and ``explain`` open by stating the instance."""

import json

import pytest

import certify
import instances
from certify.views.problems import view_of
from certify.views.problems.cost_words import curve_text, function_text
from certify.views.walkthrough import Walkthrough
from certify.views.walkthrough.text import walkthrough_text
from instances.costs.cost_spec import parse_cost
from tests.certify.views.page.test_markup import Parsed
from tests.certify.views.walkthrough.players import NAMES, SHOWN, jobs


def explained(report):
    return " ".join(walkthrough_text(Walkthrough(report)).split())


def test_a_description_is_kept_but_is_neither_compared_nor_written():
    plain = instances.to_json(jobs(2))
    data = plain | {"description": "Two jobs"}
    for read in (instances.from_json(data), instances.loads(json.dumps(data))):
        assert read.description == "Two jobs"
        assert read == jobs(2) and instances.to_json(read) == plain
    assert "--cost replaced" in instances.load("two-machines", cost="power:3").description


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("name", "algorithm", "facts"),
    [
        ("two-machines", None, ["load²", "{m1: 2} or {m2: 3}"]),
        ("quadratic-cover", None, ["{a: 10, b: 25, c: 1}", "x[b] + x[c] ≥ 1"]),
        ("rising-values", None, ["{a: 1, b: 10}", "x[a] + x[b] ≤ 1"]),
        ("random-ski-rental", "random-ski-rental", ["cost 4, whole", "buy + rent6 ≥ 1"]),
    ],
)
def test_the_description_the_costs_and_the_arrivals_come_first(name, algorithm, facts):
    report = certify.run(instances.load(name), algorithm)
    for told in (explained(report), Parsed(report.to_html()).words):
        opening = told.partition("Arrival 1 of")[0]
        assert [own for own in [instances.examples()[name], *facts] if own not in opening] == []
        assert ("are expectations" in opening) == bool(report.random)


@pytest.mark.slow
def test_a_description_stays_text():
    data = instances.to_json(jobs(1)) | {"description": " ".join(NAMES)}
    report = certify.run(instances.from_json(data))
    assert (
        " ".join(SHOWN) in explained(report) and " ".join(SHOWN) in Parsed(report.to_html()).words
    )


def test_a_large_instance_is_stated_in_short():
    arrivals = view_of(jobs(400)).statement().parts[-1]
    assert (len(arrivals.lines), arrivals.more) == (5, 395)


@pytest.mark.parametrize(
    ("spec", "text"),
    [
        ("linear:3", "3·load"),
        ("polynomial:1,0,2", "load + 2·load³"),
        ("power:1.5", "load^(3/2)"),
        ("plateau:2,3,7", "load², but flat from load 3 to just below 7"),
        ("fixed_charge:5", "5 if it is used at all"),
        ("fixed_charge:5,2", "5 if it is used at all, plus 2·load"),
        ("piecewise:1,4,2,5", "straight lines through 0 at load 0, 4 at load 1, 5 at load 2"),
    ],
)
def test_a_curve_in_words(spec, text):
    assert curve_text(parse_cost(spec)) == text


def test_a_python_function_is_told_by_its_values():
    instance = instances.Covering(["a", "b"], lambda chosen: 3 * len(chosen), [{"a": 1}])
    assert function_text(instance.objective, instance.resources).endswith("a: 3, b: 3")


COVERED_ROW = "8 8\n" + "1 " * 8 + "\n8 1 2 3 4 5 6 7 8" * 8


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("options", [{}, {"arrivals": "rows", "relax": True}])
def test_a_step_in_which_nothing_changes_names_none_that_change_most(options, tmp_path):
    (path := tmp_path / "covered-row.txt").write_text(COVERED_ROW)
    told = explained(certify.run(instances.load(path, format="scp", **options), lp="off"))
    second = told.partition("Arrival 2 of 8")[2].partition("Arrival 3")[0]
    assert "Nothing" in second and "These are 6 of the 8." in second and "most" not in second
