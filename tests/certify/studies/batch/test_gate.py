"""An update loses no entry and hides no crash, and a strict batch lets nothing through."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

import certify
from certify.studies.batch.gate import Gate
from certify.studies.batch.row import BatchRow
from instances import InputError
from tests.certify.studies.workers.support import invoke, write_mood

GOOD = BatchRow("good", "certified", ratio_certified=2.0)
BAD = BatchRow("bad", "refuted", ["invariant"])
CRASH = BatchRow("good", "error", message="it crashed")


def through(rows, update=False, prune=False, accept_errors=False, strict=False):
    gate = Gate("b.json", update, prune, accept_errors, strict)
    gate.read([row.name for row in rows])
    result = gate.result(list(map(gate.compared, rows)), 0)
    gate.record(result)
    return result


def verdicts():
    entries = json.loads(Path("b.json").read_text())["baseline"]
    return {name: own["verdict"] for name, own in entries.items()}


def test_an_update_keeps_what_was_not_run_until_it_is_pruned():
    through([GOOD, BAD], update=True)
    assert through([GOOD], update=True).missing == ["bad"]
    assert verdicts() == {"bad": "refuted", "good": "certified"}
    pruned = through([GOOD], update=True, prune=True)
    assert pruned.pruned == ["bad"] and "Dropped from the baseline: bad." in str(pruned)
    assert verdicts() == {"good": "certified"}


def test_a_crash_is_accepted_only_when_asked_for():
    through([GOOD], update=True)
    assert through([CRASH, BAD], update=True, prune=True).failing == [CRASH]
    assert verdicts() == {"bad": "refuted", "good": "certified"}
    assert through([CRASH], update=True, accept_errors=True).failing == []
    assert verdicts() == {"bad": "refuted", "good": "error"}
    assert through([CRASH, BAD]).failing == through([CRASH, BAD], update=True).failing == []


def test_a_broken_baseline_is_replaced_only_with_prune():
    Path("b.json").write_text(broken := '<<<<<<< ours\n{"baseline": {')
    with pytest.raises(InputError, match="--prune"):
        through([GOOD], update=True)
    assert Path("b.json").read_text() == broken
    through([GOOD], update=True, prune=True)
    assert verdicts() == {"good": "certified"}


def test_strict_fails_on_unrun_accepted_and_unfinished_rows():
    slow = BatchRow("slow", "certified", _unfinished="Its LP was cut short.")
    through([GOOD, BAD, slow, BatchRow("gone", "certified")], update=True)
    assert through([GOOD, BAD, slow]).failing == []
    result = through([GOOD, BAD, slow], strict=True)
    failing = {row.name: row._fails_as for row in result.failing}
    assert failing == {"bad": "refuted", "slow": "undecided", "gone": "undecided"}
    assert all(f"STRICT: {name} fails." in str(result) for name in failing)


@pytest.mark.parametrize(
    "flags", ["--prune", "--accept-errors", "--strict --update-baseline --baseline b.json"]
)
def test_flags_that_would_do_nothing_are_refused(flags):
    result = invoke("batch", "crossing", *flags.split())
    assert result.exit_code == 2 and "--update-baseline" in result.stderr


@pytest.mark.slow
def test_the_flags_and_their_exit_statuses():
    write_mood("calm.json")
    write_mood("raise.json", "raise")
    both = ["batch", "raise.json", "calm.json"]
    flags = ["--algorithm", "moody.py:Moody", "--baseline", "b.json", "--jobs", 1]
    refused = invoke(*both, *flags, "--update-baseline")
    assert refused.exit_code == 2 and "--accept-errors" in refused.stderr
    assert verdicts() == {"calm.json": "certified"}
    assert invoke(*both, *flags, "--update-baseline", "--accept-errors").exit_code == 0
    assert invoke("batch", "calm.json", *flags, "--strict", "--junit", "j.xml").exit_code == 3
    assert ElementTree.parse("j.xml").find(".//error/..").get("name") == "raise.json"
    pruned = invoke("batch", "calm.json", *flags, "--update-baseline", "--prune", "--json")
    assert pruned.exit_code == 0 and "raise.json" in pruned.stderr


@pytest.mark.slow
def test_a_certified_row_whose_optimum_ran_out_of_time_is_unfinished():
    sweep = "allocation resources=30 requests=300 cost=power:3"
    result = certify.batch("two-machines", generate=sweep, time_limit=3, strict=True, jobs=1)
    assert [(row.optimum, row._fails_as) for row in result.failing] == [(None, "undecided")]
