"""A real Dask scheduler and two workers, on loopback, in a folder that has none of our files."""

import json
import os
import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import pytest

import certify
from tests.certify.studies.workers.support import (
    MOODY,
    finish,
    gone,
    invoke,
    posix,
    rows_in,
    start,
    until,
    waiting_pids,
    write_mood,
)

distributed = pytest.importorskip("distributed")
pytestmark = [pytest.mark.slow, posix]

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
PLUGIN = ["--algorithm", "mine.py:Mine"]


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    far, near = tmp_path / "far", tmp_path / "near"
    far.mkdir()
    (near / "moods").mkdir(parents=True)
    monkeypatch.chdir(near)
    Path("moods/__init__.py").write_text(MOODY)
    Path("mine.py").write_text("from moods import Moody\nclass Mine(Moody): pass")
    with ExitStack() as stack:

        def dask(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
            quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            process = stack.enter_context(subprocess.Popen(command, cwd=far, **quiet))
            stack.callback(process.kill)
            return process

        scheduler, file = (
            dask("scheduler", "--port", "0", "--scheduler-file", "s.json"),
            far / "s.json",
        )
        until(lambda: file.exists() and file.read_text().rstrip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        workers = [dask("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        with distributed.Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=90)
        yield SimpleNamespace(
            address=address, scheduler=scheduler, workers={w.pid: w for w in workers}, near=near
        )


def test_a_cluster_gives_the_results_of_a_serial_run(cluster):
    Path("cases").mkdir()
    for mood in ("calm", "raise", "exit"):
        write_mood(f"cases/{mood}.json", mood)
    Path("cases/cut.json").write_text("{")
    command = ["batch", "cases", "two-machines", "--generate", "allocation seed=1..6", *PLUGIN]
    serial = invoke(*command, "--jobs", 1, "--out", "serial.jsonl")
    spread = invoke(*command, "--scheduler", cluster.address, "--out", "cluster.jsonl")
    assert rows_in("cluster.jsonl") == rows_in("serial.jsonl")
    assert spread.stdout == serial.stdout and "8 certified, 3 error" in spread.stdout
    assert [worker.poll() for worker in cluster.workers.values()] == [None, None]
    for options in (
        {"algorithm": "packing", "claim": "primal"},
        {"algorithm": "mine.py:Mine", "worst": True},
    ):
        options |= {"trials": 200, "time_limit": None, "resources": 3}
        found = certify.search(**options, scheduler=cluster.address)
        assert found.instance and found.to_json() == certify.search(**options, jobs=1).to_json()


def test_a_killed_worker_changes_no_row(cluster):
    write_mood("wait.json", f"wait {cluster.near}")
    command = ["batch", "wait.json", "--generate", "allocation seed=1..8", *PLUGIN]
    with start(*command, "--scheduler", cluster.address, "--out", "cluster.jsonl") as process:
        worker, *pids = waiting_pids(cluster.near)
        cluster.workers[worker].kill()
        until(lambda: all(map(gone, pids)))
        Path("go").touch()
        process.communicate(timeout=120)
    assert (
        process.returncode == invoke(*command, "--jobs", 1, "--out", "serial.jsonl").exit_code == 0
    )
    assert rows_in("cluster.jsonl") == rows_in("serial.jsonl")


def test_a_killed_worker_changes_no_search(cluster):
    # The plug-in waits in its 40th run within one process, so part-way through the search.
    Path("mine.py").write_text(
        "import dataclasses, itertools\nfrom moods import Moody\nruns = itertools.count()\n"
        "class Mine(Moody):\n"
        "    def start(self, setup):\n"
        "        super().start(setup)\n"
        "        self.late = next(runs) == 40\n"
        "    def arrive(self, request):\n"
        "        if self.late:\n"
        "            other = Moody()\n"
        "            other.start(type('Setup', (), {'resources': [e for e, _ in request.uses]}))\n"
        f"            other.arrive(dataclasses.replace(request, name='wait {cluster.near}'))\n"
        "        return super().arrive(request)\n"
    )
    command = ["search", *PLUGIN, "--worst", "--trials", 256, "--time-limit", 600, "--json"]
    with start(*command, "--scheduler", cluster.address) as process:
        cluster.workers[waiting_pids(cluster.near)[0]].kill()
        Path("go").touch()
        output = process.communicate(timeout=120)[0]
    assert output == invoke(*command, "--jobs", 1).stdout and json.loads(output)["trials"] == 256


@pytest.mark.parametrize(("victim", "status"), [("client", 130), ("scheduler", 3)])
def test_a_batch_that_is_cut_off_stops_and_resumes(cluster, victim, status):
    write_mood("calm.json")
    write_mood("wait.json", f"wait {cluster.near}")
    command = ["batch", "calm.json", "wait.json", *PLUGIN, "--out", "rows.jsonl"]
    with start(*command, "--scheduler", cluster.address) as process:
        _, *pids = waiting_pids(cluster.near)
        until(lambda: rows_in("rows.jsonl"))
        process.send_signal(2) if victim == "client" else cluster.scheduler.kill()
        errors = process.communicate(timeout=120)[1]
    assert process.returncode == status and "Traceback" not in errors
    assert [row["name"] for row in rows_in("rows.jsonl")] == ["calm.json"]
    if victim == "client":
        until(lambda: all(map(gone, pids)))
    Path("go").touch()
    assert "Kept from an interrupted batch: 1." in finish(*command)


def test_a_scheduler_that_does_not_answer_is_bad_usage(tmp_path, monkeypatch):
    monkeypatch.setattr("certify.studies.workers.cluster._CONNECTING", 1)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))  # held, and never listening
        address = "tcp://{}:{}".format(*ours.getsockname())
        result = invoke("batch", "crossing", "--scheduler", address, "--out", tmp_path / "o.csv")
    assert result.exit_code == 2 and "cannot connect" in result.stderr and not os.listdir(tmp_path)


def test_tls_without_settings_is_one_line():
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = "tls://{}:{}".format(*ours.getsockname())
        result = invoke("batch", "crossing", "--scheduler", address)
    assert result.exit_code == 2 and "TLS needs" in result.stderr and result.stderr.count("\n") == 1


@pytest.mark.parametrize("who", ["scheduler", "worker"])
def test_another_version_of_dask_is_one_line(who):
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
    with distributed.LocalCluster(n_workers=1, processes=False, **local) as ours:
        older = ours.scheduler if who == "scheduler" else ours.workers[0]
        older.handlers["versions"] = lambda: {"packages": {"distributed": "2020.1.0"}}
        result = invoke("batch", "crossing", "--scheduler", ours.scheduler_address)
    assert result.exit_code == 2 and result.stderr.count("\n") == 1
    assert f"the {who} " in result.stderr and "has Dask 2020.1.0" in result.stderr


def test_a_plug_in_in_a_package_travels(cluster):
    Path("moods/algo.py").write_text("import moods\nfrom . import Moody\nclass Mine(Moody): pass")
    for spec in ("moods/algo.py:Mine", "moods.algo:Mine"):
        (row,) = certify.batch("two-machines", spec, scheduler=cluster.address).rows
        assert (row.verdict, row.algorithm) == ("certified", spec)
