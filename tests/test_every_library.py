"""Each command and each library, once. .ci/lowest runs this on the lowest versions allowed."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import jsonschema
import openpyxl
import pytest
from hypothesis import given, settings

import certify
import instances
import lp_models
from certify.cli import COMMANDS
from certify.testing import assert_certified
from certify.testing.strategies import packings
from tests.certify.studies.workers.support import invoke

pytestmark = pytest.mark.slow

# Each command, and words that it must print.
LINES = {
    "run two-machines --html run.html --certificate proof.json --vipr proof.vipr": "CERTIFIED",
    "verify proof.json": "CERTIFIED",
    "run routing --html routes.html": "CERTIFIED",
    "run polynomial-covering": "CERTIFIED",
    "run directed-cut --algorithm packing-guarded --json": '"verdict"',
    "run jobs.xlsx --as load-balancing": "CERTIFIED",
    "run net.gml --demands 2": "CERTIFIED",
    "run net.graphml --demands 2": "CERTIFIED",
    "examples": "two-machines",
    "proofs": "ski-rental",
    "families": "matching",
    "explain two-machines": "j1",
    "lp knapsack-cover --primal primal.lp --dual dual.mps": "",
    "smoothness --cost power:2": "λ",
    "audit --instance two-machines": "",
    "search --algorithm packing-guarded --trials 5 --jobs 1": "NONE FOUND",
    "hardness --family 'ski-rental price=2'": "1.33333",
    "worst-case --cost power:2 --requests 2": "",
    "exhaust --family 'matching offline=2 online=2' --algorithm water-filling --jobs 1": "",
    "batch two-machines --jobs 1 --baseline b.json --update-baseline": "1 certified",
    "convert two-machines": '"allocation"',
    "generate covering": '"covering"',
    "schema": '"properties"',
}


def test_each_command(tmp_path, monkeypatch):
    import networkx

    monkeypatch.chdir(tmp_path)
    book = openpyxl.Workbook()
    for row in (["job", "m1", "m2"], ["a", 1, 2], ["b", 3, 1]):
        book.active.append(row)
    book.save("jobs.xlsx")
    networkx.write_gml(networkx.cycle_graph("abcd"), "net.gml")
    networkx.write_graphml(networkx.cycle_graph("abcd"), "net.graphml")
    assert {line.split()[0] for line in LINES} == set(COMMANDS)
    for line, words in LINES.items():
        result = invoke(*shlex.split(line))
        allowed = (0, 1) if "directed-cut" in line else (0,)
        assert result.exit_code in allowed and words in result.stdout, (line, result.output)
        assert "Usage:" in invoke(line.split()[0], "--help").stdout
    assert "<svg" in Path("run.html").read_text(encoding="utf-8")
    schema, instance = invoke("schema").stdout, invoke("convert", "two-machines").stdout
    jsonschema.validate(json.loads(instance), json.loads(schema))


@pytest.mark.parametrize(
    ("line", "status"),
    [("run rising-values", 1), ("run", 2), ("rnu", 2), ("run a --seed b", 2), ("--help", 0)],
)
def test_exit_statuses(line, status):
    done = subprocess.run([sys.executable, "-m", "certify", *line.split()], capture_output=True)
    assert done.returncode == status and b"Traceback" not in done.stderr, done.stderr


def test_a_bad_file_is_named_with_its_place():
    with pytest.raises(instances.InputError, match="requests"):
        instances.loads('{"format": 1, "problem": "allocation", "resources": {}, "requests": 3}')


def test_progress_on_a_terminal(capsys, monkeypatch):
    from certify.cli.console import working
    from instances.basics import clock

    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    with working():
        clock.progress("thinking")
    assert "thinking" in capsys.readouterr().err


def test_pulp_both_ways():
    problem = lp_models.to_pulp(lp_models.primal_program(instances.load("two-machines")))
    assert certify.run(instances.load(problem, arrivals="none")).lp.value == pytest.approx(8)


@settings(max_examples=3)
@given(packings(max_resources=3))
def test_the_strategies(instance):
    assert_certified(instance, "packing-guarded")


def test_an_object_on_a_cluster():
    distributed = pytest.importorskip("distributed")

    class First:
        def start(self, setup):
            pass

        def arrive(self, request):
            return {request.name: 0}

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
    with distributed.LocalCluster(n_workers=1, processes=False, **local) as cluster:
        result = certify.batch("two-machines", First, scheduler=cluster.scheduler_address)
    assert [row.verdict for row in result.rows] == ["certified"]
