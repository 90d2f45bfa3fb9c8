"""Large files: how narrow an interval a time limit leaves, and how closely the limit is kept."""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from functools import cache
from pathlib import Path

import highspy
import numpy as np

import instances
from lp_models.offline import head_start
from tests.benchmarks import reading
from tests.benchmarks.measures import seconds

RAIL = "setcover/rail516.txt.gz"
INTERVALS = {
    "rail516": (RAIL, 30, 182, 1.3),
    "capb": ("uflp/capb.txt.gz", 20, 12979071.58143, 1.1),
    "Kcapmo1": ("uflp/Kcapmo1.txt", 10, 1156.909, 1.1),
}
"""The file, its time limit, its published optimum, and the widest interval allowed."""


def public(file):
    folder = os.environ.get("LP_CERTIFY_DATA")
    return folder and Path(folder, file)


def plain_lp(instance):
    highs, count = highspy.Highs(), len(instance.resources)
    highs.setOptionValue("output_flag", False)
    costs = [float(instance.objective.structure.linear[e]) for e in instance.resources]
    highs.addCols(count, costs, np.zeros(count), np.ones(count), 0, [], [], [])
    for row in instance.rows:
        columns = [instance.position[e] for e in row.coefficients]
        highs.addRow(1, np.inf, len(columns), columns, np.ones(len(columns)))
    return highs


def rail_lp():
    """Ours gives the exact LP, with a proved dual and a cover; HiGHS has its model built."""
    if not (path := public(RAIL)):
        return None
    fresh = [instances.load(path) for _ in range(3)]
    solvers = [plain_lp(instance) for instance in fresh]
    baseline = min(seconds(highs.run, 1)[0] for highs in solvers)
    ours, ahead = seconds(lambda: head_start(fresh.pop()), 3)
    assert round(solvers[0].getObjectiveValue(), 6) == ahead.lp_value == ahead.proof.bound == 182
    return baseline, ours


def command(*words, limit):
    started = time.monotonic()
    line = [sys.executable, "-m", "certify", *map(str, words), "--time-limit", str(limit)]
    done = subprocess.run(line, capture_output=True, text=True)
    return time.monotonic() - started, done


@cache
def _run(name):
    file, limit, optimum, _ = INTERVALS[name]
    spent, done = command("run", public(file), "--json", limit=limit)
    report = json.loads(done.stdout)
    if done.returncode == 3 or report["optimum"]["bound"] is None:
        return (optimum, math.inf), (allowed(limit), spent)
    lower, upper = report["optimum"]["bound"], report["optimum"]["value"]
    assert report["verdict"] == "certified" and lower <= optimum <= upper
    return (lower, upper), (allowed(limit), spent)


def interval(name):
    return _run(name)[0] if public(RAIL) else None


def duration(name):
    return _run(name)[1] if public(RAIL) else None


def allowed(limit):
    return 1.1 * limit + 1


def _keeps_five_seconds(path):
    spent, done = command("run", path, "--json", limit=5)
    report = json.loads(done.stdout)
    assert done.returncode == 0 or (done.returncode == 3 and "time limit" in report["reason"])
    return allowed(5), spent


def brain():
    return _keeps_five_seconds(path) if (path := public("routing/sndlib/brain.txt.gz")) else None


def huge_knapsack():
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "knapsack.txt")).write_text(reading.knapsack(4_000_000))
        return _keeps_five_seconds(path)
