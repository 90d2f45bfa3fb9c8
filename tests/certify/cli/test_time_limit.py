"""``--time-limit`` holds for a whole command. How closely it is kept is for the benchmarks."""

import json
import subprocess
import sys
import time

import pytest
from typer.testing import CliRunner

import instances
from certify.cli import app, deadline
from certify.kernel.checker import checker_of
from certify.running.judge import judge
from instances.basics import clock
from instances.basics.errors import OutOfTimeError

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")

PROCESS = """
import sys, time, instances
from certify.cli import main
from instances.basics.files import write_whole

def asleep():
    time.sleep(100)

def busy():
    while True:
        sum(range(100_000))

def deaf(work=asleep):
    while True:
        try:
            work()
        except Exception:
            pass

def half(work):
    yield "half"
    deaf(work)

{}
main()
"""


def process(change, *words):
    command = [sys.executable, "-c", PROCESS.format(change), *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, timeout=60)


@posix
@pytest.mark.parametrize(
    "words",
    [
        "run FILE --json",
        "explain FILE",
        "lp FILE",
        "convert FILE",
        "smoothness FILE --json",
        "audit --instance FILE",
    ],
)
@pytest.mark.quick_cases(2)
def test_reading_that_never_ends_is_cut_short(words, monkeypatch):
    monkeypatch.setattr(deadline, "_LEAST", 0.01)
    monkeypatch.setattr(instances, "load", lambda *_, **__: time.sleep(30))
    result = CliRunner().invoke(app, [*words.split(), "--time-limit", "0.01"])
    reason = "the time limit of 0.01 s was reached; the last step was: reading FILE"
    assert (result.exit_code, result.stderr) == (3, f"undecided: {reason}\n")
    if "--json" in words:
        assert json.loads(result.stdout) == {"format": 1, "verdict": "undecided", "reason": reason}
    else:
        assert result.stdout == ""


@pytest.mark.parametrize("command", ["lp", "convert"])
def test_a_command_that_only_writes_has_no_limit_by_default(command, monkeypatch):
    seen, instance = [], instances.load("two-machines")
    monkeypatch.setattr(
        instances, "load", lambda *_, **__: seen.append(clock.remaining()) or instance
    )
    assert CliRunner().invoke(app, [command, "FILE"]).exit_code == 0
    assert seen == [float("inf")]


def test_a_run_that_is_cut_short_says_how_many_arrivals_it_decided(tmp_path):
    (tmp_path / "slow.py").write_text(
        "from instances.basics.errors import OutOfTimeError\n"
        "class Slow:\n"
        "    name, problem, seen = 'slow', 'allocation', 0\n"
        "    def start(self, setup): pass\n"
        "    def arrive(self, request):\n"
        "        self.seen += 1\n"
        "        if self.seen == 2: raise OutOfTimeError('the time limit was reached')\n"
        "        return {request.name: 0}\n"
        "    def claimed_ratio(self, lam, mu): return 9\n"
    )
    words = ["run", "two-machines", "--json", "--algorithm", f"{tmp_path / 'slow.py'}:Slow"]
    report = json.loads(CliRunner().invoke(app, words).stdout)
    count = len(instances.load("two-machines").requests)
    assert report["reason"] == f"the time limit was reached, after 1 of {count} arrivals"


def test_a_run_that_is_too_short_for_a_certificate_still_gets_its_page(tmp_path, monkeypatch):
    def too_slow(*_):
        raise OutOfTimeError

    monkeypatch.setattr("certify.algorithms.greedy.GreedyAlgorithm.arrive", too_slow)
    files = ["--certificate", str(tmp_path / "proof.json"), "--html", str(tmp_path / "page.html")]
    result = CliRunner().invoke(app, ["run", "two-machines", *files])
    assert result.exit_code == 3 and "there is no certificate" in result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["page.html"]


def test_a_check_that_is_cut_short_says_that_the_run_was_over(monkeypatch):
    def too_slow(*_):
        monkeypatch.setattr(clock, "remaining", lambda: 0)
        clock.tick()

    checker = type(checker_of(instances.load("two-machines")))
    monkeypatch.setattr(checker, "check_constraints", too_slow)
    run = judge(instances.load("two-machines"))
    assert (run.verdict, run.value) == ("undecided", 10)
    assert run.unfinished.endswith("after the last arrival, in the check of the dual")


def test_a_report_whose_variables_take_too_long_is_printed_without_them(monkeypatch):
    def too_slow(*_):
        raise OutOfTimeError

    monkeypatch.setattr("instances.problems.allocation_duals.AllocationDuals.to_json", too_slow)
    result = CliRunner().invoke(app, ["run", "two-machines", "--json"])
    report = json.loads(result.stdout)
    assert (result.exit_code, report["verdict"], report["dual"]["variables"]) == (
        3,
        "certified",
        None,
    )


@pytest.mark.slow
@pytest.mark.parametrize("work", ["asleep", "busy"])
def test_the_watchdog_leaves_the_old_file_and_no_draft(work, tmp_path):
    (out := tmp_path / "out.json").write_text("old")
    change = f"instances.save = lambda _, path: write_whole(path, half({work}))"
    done = process(change, "convert", "two-machines", "--out", out, "--time-limit", 5)
    assert done.returncode == 3 and "the last step was: writing the instance" in done.stderr
    assert list(tmp_path.iterdir()) == [out] and out.read_text() == "old"


@pytest.mark.slow
@pytest.mark.parametrize("work", ["asleep", "busy"])
def test_the_watchdog_answers_in_json(work):
    change = f"instances.load = lambda *_, **__: deaf({work})"
    done = process(change, "run", "FILE", "--json", "--time-limit", 1)
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (3, "undecided")
    assert "compiled code" not in done.stderr


@pytest.mark.slow
def test_the_watchdog_prints_the_report_whose_variables_are_still_being_listed():
    change = (
        "from instances.problems.allocation_duals import AllocationDuals\n"
        "AllocationDuals.to_json = lambda *_: deaf(busy)"
    )
    done = process(change, "run", "two-machines", "--json", "--time-limit", 5)
    report = json.loads(done.stdout)
    assert (done.returncode, report["verdict"]) == (3, "certified")
    assert report["dual"]["variables"] is None


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs the C library's timers")
def test_compiled_code_that_never_yields_is_ended():
    change = (
        "import ctypes; instances.load = lambda *_, **__: ctypes.PyDLL(None).system(b'sleep 9')"
    )
    done = process(change, "convert", "FILE", "--time-limit", 3)
    assert done.returncode == 3 and "in compiled code" in done.stderr


@pytest.mark.slow
def test_an_exit_that_hangs_keeps_the_answer_and_its_status():
    change = "import threading; threading.Thread(target=deaf).start()"
    done = process(change, "convert", "two-machines", "--time-limit", 5)
    assert (done.returncode, done.stderr) == (0, "")
    assert instances.loads(done.stdout) == instances.load("two-machines")


@pytest.mark.slow
def test_a_slow_reader_still_gets_the_whole_text():
    change = "instances.dumps = lambda _: 'x' * 10**6"
    command = [sys.executable, "-c", PROCESS.format(change), "convert", "two-machines"]
    with subprocess.Popen([*command, "--time-limit", "5"], stdout=subprocess.PIPE) as running:
        first = running.stdout.read(1)
        time.sleep(7)
        assert len(first + running.stdout.read()) == 10**6 + 1
    assert running.returncode == 0
