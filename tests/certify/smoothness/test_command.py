"""``certify smoothness``."""

import json

import pytest
from typer.testing import CliRunner

import instances
from certify.cli import app


def smoothness(words, given=None):
    return CliRunner().invoke(app, ["smoothness", *words.split()], input=given)


@pytest.mark.parametrize("words", ["--cost power:2 --unit-loads", "two-machines"])
def test_json_has_the_pair_and_its_ratio_at_the_top(words):
    found = json.loads(smoothness(words + " --json").stdout)
    assert [found[key] for key in ("lambda", "mu", "ratio")] == [3.4, 0.4, 17 / 3]


def test_a_failing_pair_exits_1_with_its_sets():
    result = smoothness("two-machines --lambda 1 --mu 0 --json")
    witness = json.loads(result.stdout)["witness"]
    assert (result.exit_code, witness["lhs"], witness["rhs"]) == (1, 5**2 - 2**2, 3**2)
    assert smoothness("two-machines --lambda 3 --mu 1/2").exit_code == 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "give a FILE"),
        ("two-machines --unit-loads", "--unit-loads"),
        ("--cost power:2 --index 0", "--index: needs a FILE"),
        ("--cost power:2 --run-only", "needs a FILE"),
        ("--cost cubic", "expected one of"),
        ("two-machines --lambda 3", "both"),
        ("two-machines --lambda 3 --mu -1", "mu: must not be negative"),
        ("two-machines --lambda 3 --mu 1 --run-only", "certify run"),
        ("two-machines --algorithm packing", "allocation"),
    ],
)
def test_bad_usage_exits_2(words, cause):
    result = smoothness(words)
    assert result.exit_code == 2 and cause in result.stderr


def test_too_large_exits_3_and_says_what_to_try():
    large = instances.dumps(instances.generate("covering", resources=30, cost="power:2"))
    result = smoothness("-", large)
    assert result.exit_code == 3 and "--run-only" in result.stderr


def test_names_cannot_steer_the_terminal():
    odd = instances.Covering(["\x1b[2J", "b"], lambda s: len(s) ** 2, [{"b": 1}])
    result = smoothness("- --lambda 1 --mu 0", instances.dumps(odd))
    assert "\\x1b[2J" in result.stdout and "\x1b" not in result.stdout
