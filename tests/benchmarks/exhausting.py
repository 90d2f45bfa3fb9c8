"""What going through a family costs. Each function gives (baseline, ours)."""

import time
import tracemalloc

import certify
from certify.studies.families import read_family
from tests.certify.studies.families.matchers import Greedy

CASES = {
    "90 allocations": ("greedy", "allocation"),
    "448 coverings": ("covering", "covering"),
    "a plug-in on 3,375 graphs": (Greedy, "matching offline=4 online=3"),
    "a plug-in on 343 graphs": (Greedy, "matching offline=3 online=3"),
    "water-filling on 343 graphs": ("water-filling", "matching offline=3 online=3"),
}


def against_a_loop(algorithm, family):
    """CPU seconds, at best of five, for a loop of ``certify.run`` and for ``exhaust``."""
    loops, ours = [], []
    for _ in range(5):
        started = time.process_time()
        worst = max(certify.run(own, algorithm).ratio.actual for own in read_family(family))
        between = time.process_time()
        result = certify.exhaust(family, algorithm, jobs=1)
        assert result.verdict == "certified" and abs(result.ratio.value - worst) < 1e-9
        loops.append(between - started)
        ours.append(time.process_time() - between)
    return min(loops), min(ours)


def tenfold_memory():
    """Peak megabytes for 500 graphs that come from an iterator, and for 5,000 of the same sizes."""
    return tuple(_peak(count) for count in (10, 500, 5000))[1:]


def _peak(count):
    family = read_family("matching offline=4 online=4")
    graphs = (family.member(k * 50_625 // count) for k in range(count))
    tracemalloc.start()
    result = certify.exhaust(graphs, Greedy, jobs=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (result.verdict, result.instances) == ("certified", count)
    return peak / 1e6
