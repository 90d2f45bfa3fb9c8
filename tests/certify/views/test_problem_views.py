"""The views know a problem only through its ``ProblemView``, and load only what they show."""

import subprocess
import sys
from fractions import Fraction

import pytest

import instances
from certify import AllocationDuals
from certify.views.problems import view_of
from certify.views.problems.covering import CoveringView
from certify.views.symbols import Term
from certify.views.walkthrough import walkthrough_of
from lp_models.solving.linear_program import Label
from tests.certify.views.walkthrough.players import run


@pytest.mark.slow
def test_a_report_as_text_loads_no_other_view_and_no_slow_library():
    script = (
        "import atexit, sys; from certify.cli import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr));"
        "sys.argv[1:] = ['run', 'two-machines']; main()"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    loaded = set(done.stderr.split())
    assert done.stdout.startswith("CERTIFIED") and "certify.views.summary.text" in loaded
    others = {"certify.views.page", "certify.views.walkthrough", "jinja2", "matplotlib", "networkx"}
    assert not loaded & others


def test_a_problem_without_constants_has_its_steps_and_no_region(monkeypatch):
    report = run("quadratic-cover", lam=1, mu=0)
    monkeypatch.setattr(CoveringView, "has_constants", False)
    page = report.to_html()
    assert 'id="slacks"' in page and 'id="region"' not in page and 'href="#region"' not in page
    assert walkthrough_of(report).region == "This problem has no λ and μ."
    assert float(walkthrough_of(report).trace.steps[-1].dual) == report.dual.value


@pytest.mark.parametrize(
    ("relation", "slacks"), [("<=", [1, 0, -1]), (">=", [-1, 0, 1]), ("=", [-1, 0, -1])]
)
def test_a_constraint_is_judged_by_its_own_relation(relation, slacks):
    instance = instances.load("two-machines")
    dual = view_of(instance).dual(instance, AllocationDuals({}, {}))
    for left, slack in zip((-3, -2, -1), slacks, strict=True):
        sides = ([Term(Label("y"), Fraction(value))] for value in (left, -2))
        found = dual.judged("variable", "x", *sides, relation)
        assert (found.slack, found.status) == (slack, ["tight", "slack", "violated"][slack])
