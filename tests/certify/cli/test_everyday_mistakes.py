"""Slips and mishaps at the command line lose nothing, and never pass for a refutation."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

import instances
from certify.cli import app

COMMAND = [sys.executable, "-m", "certify"]
NOISY = """
import os

class Noisy:
    problem = "allocation"

    def start(self, setup):
        os.write(1, b"noise")

    def arrive(self, request):
        return {request.name: 0}
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("noisy.py").write_text(NOISY)


def certify(line):
    return CliRunner().invoke(app, shlex.split(line))


@pytest.mark.parametrize("words", ["run two-machines", "search --trials 1 --jobs 1"])
@pytest.mark.slow
def test_json_stands_alone_when_a_plugin_writes_past_python(words):
    line = [*COMMAND, *words.split(), "--algorithm", "noisy.py:Noisy", "--json"]
    result = subprocess.run(line, capture_output=True, text=True, check=True)
    assert json.loads(result.stdout)["problem"] == "allocation"
    assert "noise" in result.stderr


@pytest.mark.quick_cases(1)
@pytest.mark.skipif(os.name != "posix", reason="needs a broken pipe")
@pytest.mark.parametrize("words", ["run missing", "run --misspelt", "--help"])
@pytest.mark.slow
def test_a_message_that_nobody_reads_is_no_refutation(words):
    reading, writing = os.pipe()
    os.close(reading)
    status = subprocess.call([*COMMAND, *words.split()], stdout=writing, stderr=writing)
    os.close(writing)
    assert status == 141


def test_an_output_never_replaces_the_plugin():
    assert certify("run two-machines --algorithm noisy.py:Noisy --html noisy.py").exit_code == 2
    assert Path("noisy.py").read_text() == NOISY


def test_a_folder_that_is_not_writable_is_refused_before_the_run(monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)
    result = certify("run two-machines --certificate proof.json")
    assert result.exit_code == 2
    assert "not writable" in result.output
    assert "CERTIFIED" not in result.output


@pytest.mark.parametrize("name", ["mine", "mine.jsn"])
def test_a_mistyped_ending_suggests_the_file(name):
    Path("mine.json").touch()
    assert 'did you mean "mine.json"?' in certify(f"run {name}").output


def test_an_audit_s_witness_keeps_the_options_that_read_the_instance():
    result = certify("audit packing-feasible --instance rising-values --cost linear:2 --json")
    command = json.loads(result.stdout)["statements"][0]["witness"]["command"]
    assert command == "certify run rising-values --cost linear:2"
    assert certify(command.removeprefix("certify")).exit_code == 1
    assert certify("audit --cost linear:2").exit_code == 2


@pytest.mark.parametrize(
    ("cost", "cause"),
    [(lambda load: load**2, "subclass Curve"), (instances.Power, "the class itself")],
)
def test_a_cost_of_the_wrong_kind_gets_a_hint(cost, cause):
    with pytest.raises(instances.InputError, match=cause):
        instances.Allocation({"m": cost}, [[{"m": 1}]])
