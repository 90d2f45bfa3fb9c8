"""A baseline fails a batch when a row has got worse, and only then."""

from pathlib import Path

import pytest

import certify
from certify.studies.batch.baseline import Accepted, regression
from certify.studies.batch.row import BatchRow
from tests.certify.studies.workers.support import invoke

# Users have committed files like this one. It is never edited: a new format gets a new file.
FORMAT_1 = Path(__file__).with_name("baseline-format-1.json")

WASTEFUL = """
class Mine:
    def start(self, setup): pass
    def arrive(self, request): return {request.name: %d}
"""
CHOICE = """{"format": 1, "problem": "allocation", "resources": {"m": {"type": "linear"}},
"requests": [{"strategies": [{"m": 1}, {"m": 2}]}]}"""


def test_a_baseline_of_format_1_is_read_for_good():
    result = certify.batch(["many-rows", "two-machines", "crossing"], baseline=FORMAT_1, jobs=1)
    assert (result.failing, result.new, result.missing) == ([], ["crossing"], ["rising-values"])


@pytest.mark.slow
def test_a_worse_ratio_turns_ci_red_until_it_is_accepted():
    Path("choice.json").write_text(CHOICE)
    command = ["batch", "choice.json", "--algorithm", "mine.py:Mine", "--baseline", "b.json"]
    Path("mine.py").write_text(WASTEFUL % 0)
    assert invoke(*command, "--update-baseline").exit_code == 0
    before = Path("b.json").read_text()
    Path("mine.py").write_text(WASTEFUL % 1)
    worse = invoke(*command, "--junit", "j.xml")
    assert worse.exit_code == 1 and "rose from 1 to 2" in worse.stdout
    assert '<failure type="regression"' in Path("j.xml").read_text()
    assert Path("b.json").read_text() == before
    assert invoke(*command, "--update-baseline").exit_code == 0
    assert '"ratio": 2.0' in Path("b.json").read_text()


@pytest.mark.parametrize(
    ("before", "now", "worse"),
    [
        (("certified", [], 2), ("certified", [], 2 + 1e-9), False),
        (("certified", [], 2), ("certified", [], 1.5), False),
        (("certified", [], 2), ("certified", [], 2.0001), True),
        (("certified", [], 2), ("certified", [], None), True),
        (("certified", [], 2), ("refuted", ["dual"], 2), True),
        (("certified", [], 2), ("undecided", [], 2), True),
        (("certified", [], 2), ("error", [], None), True),
        (("undecided", [], None), ("refuted", ["dual"], 2), True),
        (("refuted", ["dual"], 2), ("refuted", ["dual", "ratio"], 2), True),
        (("refuted", ["dual", "ratio"], 2), ("refuted", ["dual"], 2), False),
        (("refuted", ["primal"], None), ("certified", [], 9), False),
        (("refuted", ["primal"], None), ("error", [], None), True),
        (None, ("certified", [], 9), False),
        (None, ("refuted", ["dual"], 1), True),
    ],
)
def test_what_counts_as_worse(before, now, worse):
    accepted = before and Accepted(verdict=before[0], failed=before[1], ratio=before[2])
    row = BatchRow("a", now[0], now[1], ratio_certified=now[2])
    assert (regression(row, accepted) is not None) == worse


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "--update-baseline writes it"),
        ("<<<<<<< ours", "not valid JSON"),
        (CHOICE, "not a baseline"),
        ('{"format": 2, "baseline": {}}', "reads 1, got 2"),
        ('{"format": 1, "baseline": {"crossing": {"verdict": "fine"}}}', "verdict"),
        ('{"format": 1, "baseline": {"crossing": {"verdict": "error", "ratio": "x"}}}', "ratio"),
        (FORMAT_1.read_text(), "has none of these instances"),
    ],
)
def test_a_baseline_that_cannot_be_compared_is_refused(text, message):
    if text:
        Path("b.json").write_text(text)
    result = invoke("batch", "crossing", "--baseline", "b.json")
    assert result.exit_code == 2 and "b.json: " in result.stderr and message in result.stderr


@pytest.mark.parametrize(("source", "text"), [("crossing", CHOICE), ("typo", FORMAT_1.read_text())])
def test_an_update_by_mistake_loses_nothing(source, text):
    Path("b.json").write_text(text)
    assert invoke("batch", source, "--baseline", "b.json", "--update-baseline").exit_code == 2
    assert Path("b.json").read_text() == text
