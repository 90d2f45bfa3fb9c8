"""Each target, measured against its baseline. Both sides of a ratio must give the same answer."""

import json
import math
import random
import subprocess
import sys
import tempfile
import time
import tracemalloc
from fractions import Fraction
from functools import partial
from pathlib import Path

import numpy as np

import certify
import instances
from certify.running.judge import judge
from tests.benchmarks import plain_pulp


def seconds(work, repeats=5):
    """The least wall time of several calls, and the last result."""
    best = math.inf
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        best = min(best, time.perf_counter() - start)
    return best, result


def output(*arguments):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def squared_covering():
    rng, names = random.Random(0), [f"e{k}" for k in range(18)]
    weights = {name: rng.randint(1, 20) for name in names}
    rows = [{"coefficients": dict.fromkeys(rng.sample(names, 5), 1)} for _ in range(12)]
    objective = {"type": "power", "exponent": 2, "weights": weights}
    return {
        "format": 1,
        "problem": "covering",
        "resources": names,
        "objective": objective,
        "rows": rows,
    }


def require_same(plain, report):
    violated, lp, optimum = plain
    assert violated == report["dual"]["violated"] == 0
    assert math.isclose(lp, report["lp"]["value"], rel_tol=1e-6)
    assert optimum == report["optimum"]["value"]


def whole_run():
    data = squared_covering()
    baseline, plain = seconds(lambda: plain_pulp.certify_by_hand(data), 1)
    ours, report = seconds(lambda: certify.run(instances.from_json(data)))
    require_same(plain, report.to_dict())
    return baseline, ours


def whole_process():
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "squared.json")
        file.write_text(json.dumps(squared_covering()))
        baseline, plain = seconds(lambda: output(plain_pulp.__file__, file), 1)
        ours, report = seconds(lambda: output("-m", "certify", "run", file, "--json"))
    require_same(json.loads(plain), json.loads(report))
    return baseline, ours


def subset_sums(values):
    totals = np.zeros(1, dtype=values.dtype)
    for value in values:
        totals = np.concatenate((totals, totals + value))
    return totals


def tabulated(tight):
    """2^24 constraints. The prices have a denominator that takes every sum past 64 bits."""
    rng, names = np.random.default_rng(0), [f"e{k}" for k in range(24)]
    weights = rng.integers(1, 1000, len(names))
    table = subset_sums(weights) ** (1 if tight else 2)
    instance = instances.Packing(names, instances.Table.from_array(names, table), [])
    hair = Fraction(1, 3**40)
    if tight:  # every constraint holds with equality, or by less than floats can see
        beta = [int(w) + hair * (k % 2) for k, w in enumerate(weights)]
    else:
        beta = [int(w) * int(weights.sum()) + 1 + hair for w in weights]
    prices = dict(zip(names, beta, strict=True))
    duals = certify.PackingDuals({}, prices, box=prices)
    floats, rounded = table.astype(float), np.array(beta, dtype=float)

    def unproven():
        inner, outer = subset_sums(rounded[:15]), subset_sums(rounded[15:])
        blocks = floats.reshape(len(outer), -1)
        return max((block - inner).max() - rest for block, rest in zip(blocks, outer, strict=True))

    baseline, excess = seconds(unproven)
    ours, check = seconds(lambda: certify.check_dual(instance, duals))
    assert excess <= 0 and check.holds and check.methods == {"enumeration"}
    return baseline, ours


def two_curves():
    """Enumerate 2^28 constraints, and print this process's peak memory in MB."""
    from instances.basics.vectors import RationalVector
    from instances.costs.oracles.enumeration import Enumeration

    rng, names = random.Random(0), [f"e{k}" for k in range(28)]
    first, second = ({name: rng.randint(1, 999) for name in names} for _ in range(2))
    cost = instances.Sum([instances.Power(2).of(first), instances.Plateau(2, 900, 4000).of(second)])
    configurations = instances.Covering(names, cost, []).configuration_sets[0]
    prices = RationalVector.of(Fraction(rng.randint(1, 10**9), 997) for _ in names)
    slack, index = Enumeration(configurations.layout, configurations.tabulation, prices, 1).least()
    items = configurations.layout.items(index)
    assert slack == configurations.value(items) - prices.total(items)
    print(peak_megabytes())


def peak_megabytes():
    """Of this process alone: ``getrusage`` would count its parent's peak too."""
    return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1000


def enumeration_memory():
    return 500, float(output("-c", "from tests.benchmarks.measures import *; two_curves()"))


def linear_instance(problem, size):
    rng = random.Random(0)
    if problem == "allocation":
        machines = {f"m{k}": instances.Linear(rng.randint(1, 9)) for k in range(10)}
        jobs = [[{m: rng.randint(1, 20)} for m in rng.sample([*machines], 4)] for _ in range(size)]
        return instances.Allocation(machines, jobs)
    names = [f"e{k}" for k in range(size)]
    objective = instances.Linear().of({name: rng.randint(1, 100) for name in names})
    rows = [dict.fromkeys(rng.sample(names, 5), 1) for _ in range(size)]
    kind = instances.Covering if problem == "covering" else instances.Packing
    return kind(names, objective, rows)


def run_and_check(problem, size):
    """Seconds and peak bytes for the run and its check, the instance being built already."""
    algorithm = "packing-guarded" if problem == "packing" else None
    fresh = [linear_instance(problem, size) for _ in range(6)]
    spent, judgement = seconds(lambda: judge(fresh.pop(), algorithm))
    assert judgement.verdict == "certified"
    tracemalloc.start()
    judge(fresh.pop(), algorithm)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return spent, peak / 1e6


def start_up(libraries, *arguments):
    """A command as a process, against one that only imports the libraries. They take turns."""
    commands = ("-c", f"import {libraries}"), ("-m", "certify", *arguments)
    rounds = [[seconds(partial(output, *own), 1)[0] for own in commands] for _ in range(10)]
    return tuple(map(min, zip(*rounds, strict=True)))
