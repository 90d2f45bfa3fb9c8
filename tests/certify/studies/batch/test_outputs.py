"""Names stay text in every file."""

import csv
import json
from xml.etree import ElementTree

import pytest

import certify
from certify.studies.batch.formats import csv_line, json_line, junit
from certify.studies.batch.result import BatchResult
from certify.studies.batch.row import BatchRow

AWKWARD = ['<&"]]>', "a\x00\x1b[2Jb", "two\nlines\r", "größe,1", "\ufffe", "\udcff"]


def first_cell(name):
    (cells,) = csv.reader([csv_line(BatchRow(name, "error"))])
    return cells[0]


@pytest.mark.parametrize(
    "name", ["=1+1", "+a", "-a", "@SUM(A1)", " =a", "007", "1e5", "1/2", "3-Mar", "TRUE", "'a"]
)
def test_what_a_spreadsheet_would_evaluate_is_marked_as_text(name):
    assert first_cell(name) == "'" + name


@pytest.mark.parametrize("name", ["scp41.txt", "2.json", 'a,"b"', "größe", "covering seed=1"])
def test_other_names_are_unchanged(name):
    assert first_cell(name) == name


def test_a_formula_cannot_hide_behind_a_separator():
    assert [first_cell(name) for name in ("a;=b", "\t=b", "a\n=b")] == ["a;'=b", "\\t=b", "a\\n=b"]


def test_numbers_stay_numbers():
    assert ",-1.5," in csv_line(BatchRow("a", "refuted", dual=-1.5))


@pytest.mark.parametrize("name", AWKWARD)
def test_every_output_survives_any_name(name):
    row = BatchRow(name, "refuted", ["dual"], message=name)
    assert json.loads(json_line(row).encode())["name"] == name
    assert len(csv_line(row).encode().splitlines()) == 1
    (case,) = ElementTree.fromstring(junit([row], [row]).encode()).iter("testcase")
    assert case.find("failure") is not None and case.get("name").isprintable()
    assert str(BatchResult([row], [row], 0, [], [])).replace("\n", "").isprintable()


def test_junit_counts_failures_errors_and_accepted_rows():
    verdicts = ["certified", "refuted", "undecided", "error", "refuted", "undecided"]
    rows = [BatchRow(str(k), verdict, message="why") for k, verdict in enumerate(verdicts)]
    suite = ElementTree.fromstring(junit(rows, rows[1:4]).encode()).find("testsuite")
    counts = [suite.get(key) for key in ("tests", "failures", "errors", "skipped")]
    assert counts == ["6", "1", "2", "1"]
    tags = ["system-out", "failure", "error", "error", "system-out", "skipped"]
    assert [case[0].tag for case in suite] == tags


def test_junit_has_only_the_attributes_that_jenkins_allows():
    """As in junit-10.xsd of the xUnit plug-in."""
    counts = {"name", "time", "tests", "failures", "errors"}
    allowed = {"testsuites": counts, "testsuite": counts | {"skipped"}, "system-out": set()}
    allowed |= {"testcase": {"name", "time", "classname"}}
    allowed |= {tag: {"type", "message"} for tag in ("failure", "error", "skipped")}
    verdicts = ["certified", "refuted", "error", "undecided"]
    rows = [BatchRow(verdict, verdict, message="why") for verdict in verdicts]
    elements = list(ElementTree.fromstring(junit(rows, rows[1:3]).encode()).iter())
    assert {element.tag for element in elements} == set(allowed)
    assert [own.tag for own in elements if set(own.attrib) - allowed[own.tag]] == []


@pytest.mark.slow
def test_a_row_marks_a_sample_and_an_additive_term():
    class Rents:
        def __init__(self, coins):
            self.coins = coins

        def start(self, setup):
            self.random = setup.random

        def arrive(self, day):
            for _ in range(self.coins):
                self.random.coin()
            return {day.variables[0].name: 1}

        def claimed_ratio(self):
            return 1

        def additive(self):
            return 5

    sampled, played = (certify.batch("ski-rental", Rents(n), jobs=1, time_limit=2) for n in (9, 0))
    assert sampled.rows[0].random == "sampling" and "(a sample's mean)" in str(sampled)
    assert (played.rows[0].random, played.rows[0].additive) == (None, 5)
    assert "1, additive 5" in str(played) and "sample" not in str(played)
