"""Whole runs on road networks, against a float script that proves nothing."""

import math
import os
import tempfile
import time
from pathlib import Path
from random import Random

import certify
import instances
from tests.benchmarks.measures import output
from tests.benchmarks.plain_routing import greedy_and_bound

TARGETS = {"EMA": 20, "friedrichshain-center": 20, "grid": 40, "Winnipeg": 40}
_PEAK = """
import certify, instances, sys
from tests.benchmarks.measures import peak_megabytes
assert certify.run(instances.load(sys.argv[1]), time_limit=None).verdict == "certified"
print(peak_megabytes())
"""


def write_grid(folder, side=15, demands=1200):
    """840 one-way links, which join each node of a square to its neighbours."""
    rng, nodes = Random(0), range(1, side * side + 1)
    ends = [(v, v + 1) for v in nodes if v % side] + [(v, v + side) for v in nodes[:-side]]
    links = [
        f"{u} {v} {rng.randint(40, 120)} 1 {rng.randint(1, 9)} 0.15 4 ;"
        for pair in ends
        for u, v in (pair, pair[::-1])
    ]
    pairs = rng.sample([(u, v) for u in nodes for v in nodes if u != v], demands)
    trips = [
        f"Origin {origin}\n"
        + " ".join(f"{v} : {rng.randint(1, 10)};" for u, v in pairs if u == origin)
        for origin in sorted({u for u, _ in pairs})
    ]
    tags = f"<NUMBER OF NODES> {len(nodes)}\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> {len(links)}"
    Path(folder, "grid_trips.tntp").write_text("\n".join(["<END OF METADATA>", *trips, ""]))
    (net := Path(folder, "grid_net.tntp")).write_text(
        "\n".join([tags, "<END OF METADATA>", *links, ""])
    )
    return net


def _public(name):
    folder = os.environ.get("LP_CERTIFY_DATA")
    return Path(folder, f"routing/tntp/{name}_net.tntp") if folder else None


def _cpu_seconds(work, repeats):
    best = math.inf
    for _ in range(repeats):
        start = time.process_time()
        result = work()
        best = min(best, time.process_time() - start)
    return best, result


def whole_run(name):
    with tempfile.TemporaryDirectory() as folder:
        if (net := write_grid(folder) if name == "grid" else _public(name)) is None:
            return None
        repeats = 1 if name == "Winnipeg" else 2
        baseline, (greedy, bound) = _cpu_seconds(lambda: greedy_and_bound(net), repeats)
        # No stage needs the limit to end, and on a busy machine it would cut the work short.
        ours, report = _cpu_seconds(
            lambda: certify.run(instances.load(net), time_limit=None), repeats
        )
    assert report.verdict == "certified"
    assert math.isclose(report.online.value, greedy, rel_tol=0.02)  # floats break ties otherwise
    assert report.lp.bound >= 0.99 * bound / 0.998
    assert name == "grid" or report.ratio.best < 1.1
    return baseline, ours


def memory():
    net = _public("Winnipeg")
    return net and (2000, float(output("-c", _PEAK, net)))
