"""The whole audit: its verdicts, its witnesses and the commands that it prints."""

import json
import math
import os
import shlex
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from certify.cli import app

REFUTED = {
    "covering-lp",
    "theorem-4-proof",
    "polynomials",
    "plateau",
    "plateau-ratio",
    "lemma-10",
    "packing-feasible",
    "theorem-6",
    "theorem-6-any",
    "lemma-12",
    "proposition-13",
}


def certify(line):
    """A pipeline of ``echo`` and ``certify``, without a shell."""
    given = None
    for part in line.split(" | "):
        program, *words = shlex.split(part)
        result = None if program == "echo" else CliRunner().invoke(app, words, input=given)
        given = words[0] if result is None else result.stdout
    return result


@pytest.fixture(scope="module")
def rows():
    result = certify("certify audit --json")
    assert result.exit_code == 0
    return {row["statement"]: row for row in json.loads(result.stdout)["statements"]}


@pytest.mark.slow
def test_the_false_statements_are_refuted_and_the_others_hold_on_several_runs(rows):
    assert {name for name, row in rows.items() if row["verdict"] == "refuted"} == REFUTED
    for name in rows.keys() - REFUTED:
        assert rows[name]["verdict"] == "held" and rows[name]["runs"] >= 5


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(REFUTED))
def test_each_command_reproduces_its_refutation(rows, name):
    witness = rows[name]["witness"]
    result = certify(witness["command"])
    assert result.exit_code == 1
    if not rows[name]["family"]:
        sides = witness["text"].rpartition(": ")[2]
        assert sides in " ".join(result.stdout.split())


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(REFUTED))
def test_each_command_works_in_a_real_shell(rows, name, tmp_path):
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    line, env = rows[name]["witness"]["command"], os.environ | {"PATH": path}
    done = subprocess.run(line, shell=True, cwd=tmp_path, env=env, capture_output=True)
    assert (done.returncode, done.stderr) == (1, b"")


@pytest.mark.slow
def test_the_families_have_the_ratios_worked_out_by_hand(rows):
    by_hand = {
        "theorem-6": lambda n: math.log(2) / math.log1p(1 / (n + 1)),
        "theorem-6-any": lambda n: 1 + 0.9 * (n - 1),
        "plateau-ratio": lambda n: 1 / 2 + n**2 / 4,
    }
    for name, ratio in by_hand.items():
        members = rows[name]["family"]
        assert [m["ratio"] for m in members] == pytest.approx([ratio(m["size"]) for m in members])


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(1, 5))
def test_other_seeds_give_the_same_verdicts(seed):
    assert certify(f"certify audit --seed {seed}").exit_code == 0


def test_a_false_statement_is_refuted_by_a_command_that_can_be_run():
    (row,) = json.loads(certify("certify audit lemma-10 --json").stdout)["statements"]
    assert row["verdict"] == "refuted"
    assert certify(row["witness"]["command"]).exit_code == 1


def test_what_holds_is_not_called_proved():
    result = certify("certify audit --instance two-machines")
    assert result.exit_code == 0
    assert "held on 1 run" in result.stdout and "proved" not in result.stdout


@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("certify audit lemma10", 2, 'did you mean "lemma-10"'),
        ("certify audit lemma-8 --instance two-machines", 2, "one allocation instance"),
        ("certify audit theorem-6 --instance many-rows", 2, "one packing instance"),
        ("certify audit --instance two-machines --paths 2", 2, "--paths"),
        ("certify audit --seed -1", 2, "--seed"),
        ("certify audit plateau --instance saturating", 3, "untested"),
        ("certify audit lemma-7 theorem-6 --time-limit 1e-9", 3, "time limit"),
        (
            "certify generate covering --resources 30 --cost power:2 | "
            "certify audit lemma-8 lemma-9 --instance -",
            3,
            "1 held, 1 undecided",
        ),
    ],
)
def test_what_cannot_be_tested_never_passes(line, status, said):
    result = certify(line)
    assert result.exit_code == status and said in result.output
