"""How fast a search judges. Each function gives (baseline, ours), in trials a second."""

import time

import certify

ALGORITHMS = {"allocation": "greedy", "covering": "covering", "packing": "packing-guarded"}
RECORDED = {"allocation": 298, "covering": 151, "packing": 292}
"""Trials a second on the machine that docs/performance.md names."""


def search_rate(problem, trials=3200):
    """The recorded rate, and that of a hunt for every claim in one process, at six resources."""
    _rate(problem, 32, jobs=1, resources=(6, 6))  # imports are not timed
    return RECORDED[problem], _rate(problem, trials, jobs=1, resources=(6, 6))


def two_jobs(trials=12_800):
    """The default search of greedy in one job and in two, their start-up included."""
    _rate("allocation", 32, jobs=1)
    return tuple(_rate("allocation", trials, jobs=jobs) for jobs in (1, 2))


def _rate(problem, trials, **options):
    started = time.perf_counter()
    result = certify.search(problem, ALGORITHMS[problem], trials=trials, time_limit=None, **options)
    assert (result.verdict, result.trials, result.undecided) == ("survived", trials, 0)
    return trials / (time.perf_counter() - started)
