"""`certify run` as a script meets it: exit codes, streams, limits and interrupts."""

import json
import os
import random
import signal
import subprocess
import sys
from fractions import Fraction

import pytest
from typer.testing import CliRunner

import certify
import instances
from certify.cli import COMMANDS, app
from certify.kernel import bound

COMMAND = [sys.executable, "-m", "certify", "run"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and pseudo-terminals")


def run(*arguments):
    return CliRunner().invoke(app, ["run", *map(str, arguments)])


@pytest.fixture
def hard_file(tmp_path):
    """A set cover that is checked at once, and whose optimum takes hours."""
    rng, names = random.Random(0), [f"e{k}" for k in range(150)]
    rows = [dict.fromkeys(rng.sample(names, 3), 1) for _ in range(600)]
    instance = instances.Covering(names, instances.Linear().of(dict.fromkeys(names, 1)), rows)
    instances.save(instance, tmp_path / "hard.json")
    return tmp_path / "hard.json"


@pytest.mark.parametrize(
    ("arguments", "status", "verdict"),
    [
        (["two-machines"], 0, "certified"),
        (["two-machines", "--lambda", "1", "--mu", "0"], 1, "refuted"),
        (["two-machines", "--time-limit", "1e-9"], 3, "undecided"),
    ],
)
def test_the_exit_status_is_the_verdict(arguments, status, verdict):
    text, data = run(*arguments), run(*arguments, "--json")
    assert (text.exit_code, data.exit_code) == (status, status)
    assert text.stdout.startswith(verdict.upper())
    assert json.loads(data.stdout)["verdict"] == verdict


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--lambda", "3"], "both"),
        (["--lambda", "0", "--mu", "0"], "lambda: must be positive"),
        (["--lambda", "3", "--mu", "nan"], "mu: expected a finite number"),
        (["--lp", "fast"], "lp: expected one of"),
        (["--time-limit", "0"], "time limit"),
        (["--time-limit", "nan"], "time limit"),
        (["--tolerance", "-1"], "tolerance: must not be negative"),
        (["--tolerance", "0.5"], "tolerance: must be at most"),
        (["--algorithm", "best"], "file.py:Name"),
        (["--algorithm", "packing"], "this instance is allocation"),
        (["--html", "no/such/folder/page.html"], "folder does not exist"),
    ],
)
def test_bad_usage_exits_2_with_its_cause(arguments, cause):
    result = run("two-machines", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr


def test_an_output_never_replaces_the_input(tmp_path):
    file = tmp_path / "mine.json"
    instances.save(instances.load("two-machines"), file)
    before = file.read_bytes()
    assert run(file, "--certificate", file).exit_code == 2
    assert file.read_bytes() == before


def test_a_crash_is_not_a_refutation(monkeypatch):
    monkeypatch.setattr(bound, "best_bound", lambda pricing: 1 / 0)
    assert run("two-machines").exit_code == 70


@pytest.mark.slow
def test_the_same_input_gives_the_same_bytes_in_every_process():
    outputs = {
        subprocess.run(
            [*COMMAND, "falling-gradient", "--json"],
            capture_output=True,
            env=os.environ | {"PYTHONHASHSEED": seed},
            check=True,
        ).stdout
        for seed in "12"
    }
    assert len(outputs) == 1


def modules_loaded_by(*words):
    probe = (
        "import atexit, sys; from certify.cli import main;"
        "atexit.register(lambda: print(*sys.modules, file=sys.stderr)); main()"
    )
    command = [sys.executable, "-c", probe, *words]
    return set(subprocess.run(command, capture_output=True, text=True, check=True).stderr.split())


def test_help_loads_no_numerical_library():
    loaded = modules_loaded_by("--help")
    assert "certify.cli.run" in loaded and not loaded & {"numpy", "rich.console"}


def test_a_run_loads_no_other_command_and_no_study():
    loaded = modules_loaded_by("run", "two-machines")
    assert loaded & {place.partition(":")[0] for place in COMMANDS.values()} == {"certify.cli.run"}
    assert not loaded & {"certify.studies", "certify.views.page", "certify.views.walkthrough"}


def test_a_misspelt_command_is_refused():
    result = CliRunner().invoke(app, ["serch"])
    assert result.exit_code == 2 and "No such command 'serch'" in result.stderr


def test_names_cannot_steer_the_terminal():
    name = "[red]\x1b[2J\n$x_1$ é"
    instance = instances.Allocation({name: instances.Power(2)}, [[{name: 1}], [{name: 1}]])
    text = str(certify.run(instance, lam=1, mu=0))
    assert "\x1b" not in text
    assert "[red]\\x1b[2J\\n$x_1$" in text


def test_attributes_are_the_keys_of_the_json():
    report = certify.run(instances.load("two-machines"), lam=3, mu="1/2")
    data = json.loads(report.to_json())
    assert getattr(report.parameters, "lambda") == data["parameters"]["lambda"] == 3
    assert (report.exact, data["exact"]) == (Fraction(26, 5), "26/5")
    assert Fraction(report.bound) <= report.exact
    assert Fraction(report.ratio.certified) >= Fraction(100, 52)


@pytest.mark.slow
def test_what_is_unfinished_is_bounded_and_still_certified(hard_file):
    result = run(hard_file, "--time-limit", "6", "--json")
    optimum = json.loads(result.stdout)["optimum"]
    assert (result.exit_code, optimum["status"]) == (0, "bounded")
    assert optimum["bound"] < optimum["value"]


def test_an_explicit_lp_that_is_too_large_is_skipped_with_its_reason():
    names = [f"e{k}" for k in range(60)]
    instance = instances.Covering(names, instances.Linear().of({"e0": 1}), [{"e0": 1}])
    report = certify.run(instance, lp="explicit")
    assert (report.verdict, report.lp.status) == ("certified", "skipped")
    assert "2^60 configurations" in report.lp.reason


def test_a_large_opaque_cost_is_undecided():
    instance = instances.Allocation({"m": lambda users: len(users) ** 2}, [[{"m": 1}]] * 40)
    report = certify.run(instance, lam=3, mu="1/2")
    assert (report.verdict, report.online.value) == ("undecided", 1600)
    assert "40 elements" in report.reason


@pytest.mark.slow
@posix
def test_progress_shows_on_a_terminal_and_ctrl_c_leaves_no_file(hard_file, tmp_path):
    import pty

    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, hard_file, "--certificate", tmp_path / "out.json", "--time-limit", "600"],
        stdout=subprocess.PIPE,
        stderr=theirs,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "120", "TTY_INTERACTIVE": "1"},
    )
    os.close(theirs)
    try:
        shown = b""
        while shown.count(b"best so far") < 5:
            shown += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate(timeout=60)
    finally:
        process.kill()
        os.close(ours)
    assert (process.returncode, output) == (130, b"")
    assert [path.name for path in tmp_path.iterdir()] == ["hard.json"]
