"""``certify explain``."""

import pytest
from typer.testing import CliRunner

import instances
from certify.cli import app
from certify.views.walkthrough import Walkthrough
from certify.views.walkthrough.text import walkthrough_text
from tests.certify.views.walkthrough.players import KINDS, ODD, SHOWN, named


def certify(*words):
    return CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["two-machines"], 0),
        (["rising-values"], 1),
        (["rising-values", "--algorithm", "packing-guarded", "--lp", "off"], 0),
        (["two-machines", "--lambda", "1", "--mu", "0", "--every-step"], 1),
        (["two-machines", "--lambda", "1"], 2),
        (["no-such-file"], 2),
        (["two-machines", "--time-limit", "0"], 2),
        (["two-machines", "--time-limit", "1e-9"], 3),
    ],
)
def test_explain_exits_and_ends_as_run_does(words, status):
    told, ran = certify("explain", *words), certify("run", *words)
    assert told.exit_code == ran.exit_code == status
    assert told.output.endswith(ran.output)


def test_the_tight_constraints_include_those_of_an_optimal_schedule():
    # By complementary slackness, whichever optimal dual the solver finds.
    tight = certify("explain", "two-machines").output.split("Tight at the LP's optimum")[1]
    assert "f[m1]({j3})" in tight and "f[m2]({j1, j2})" in tight


@pytest.mark.quick_cases("covering")
@pytest.mark.parametrize("kind", KINDS)
def test_names_stay_text(kind, tmp_path):
    instances.save(named(kind), tmp_path / "names.json")
    output = certify("explain", tmp_path / "names.json").output
    assert all(line.isprintable() for line in output.split("\n"))
    assert [name for name in SHOWN if name not in output] == []


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize("case", ODD)
def test_every_kind_of_report_is_told(case):
    report = ODD[case]()
    text = walkthrough_text(Walkthrough(report))
    assert text.endswith(str(report)) and "None" not in text
    assert ("VIOLATED" in text) == ("dual" in report.failed)
