"""Greedy's exact worst case against a float LP. Gives (baseline, ours), in CPU seconds."""

import time

import certify
from tests.brute_force.best_ratios import compact_worst_ratio


def squares(requests=30):
    started = time.process_time()
    rough = compact_worst_ratio(lambda load: load**2, requests)
    between = time.process_time()
    exact = certify.worst_case("power:2", requests, time_limit=None).ratio.exact
    assert abs(exact - rough) < 1e-5
    return between - started, time.process_time() - between
