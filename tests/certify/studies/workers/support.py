"""Plug-ins that misbehave on request, and ways to watch the command line as a process."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest
from typer.testing import CliRunner

import instances
from certify.cli import app

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals")

# The name of an instance's first request says what the plug-in does on it.
MOODY = """
import os, signal, subprocess, sys, time
from pathlib import Path
from certify.algorithms.greedy import GreedyAlgorithm

class Moody(GreedyAlgorithm):
    def arrive(self, request):
        mood, _, where = request.name.partition(" ")
        if mood == "raise":
            raise KeyError("mine")
        if mood == "exit":
            os._exit(1)
        if mood == "killed":
            os.kill(os.getpid(), signal.SIGKILL)
        if mood == "talk":
            print("chatter")
            os.write(1, b"raw chatter")
            assert sys.stdin.read() == ""
        if mood == "deaf":
            signal.signal(signal.SIGALRM, signal.SIG_IGN)
        if mood == "wait" and not Path(where, "go").exists():
            child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(90)"])
            Path(where, "draft").write_text(f"{os.getppid()} {os.getpid()} {child.pid}")
            Path(where, "draft").replace(Path(where, "pids"))
        while mood in ("slow", "deaf") or (mood == "wait" and not Path(where, "go").exists()):
            time.sleep(0.02)
        return super().arrive(request)
"""


def write_mood(path, mood="calm", load=2):
    """One request with one strategy, so that the online value is the load squared."""
    request = instances.Request([{"m": load}], mood)
    instances.save(instances.Allocation({"m": instances.Power(2)}, [request]), path)


def invoke(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def start(*arguments):
    command = [sys.executable, "-m", "certify", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def finish(*arguments):
    """The standard output of a command that must succeed."""
    with start(*arguments) as process:
        output, errors = process.communicate(timeout=120)
    assert process.returncode == 0, errors
    return output


def rows_in(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


def until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


def waiting_pids(folder):
    """The parent, the process and the child of a plug-in that has begun to wait."""
    until((folder / "pids").exists)
    return [int(pid) for pid in (folder / "pids").read_text().split()]


def gone(pid):
    found = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return found.stdout.strip()[:1] in ("", "Z")
