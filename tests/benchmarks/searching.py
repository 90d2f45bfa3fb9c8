"""How fast a search judges. Each function gives (baseline, ours), in instances a second."""

import time
from random import Random

import certify
from certify.studies.search.hunt import search
from certify.studies.search.space import read_space

ALGORITHMS = {"allocation": "greedy", "covering": "covering", "packing": "packing-guarded"}


def search_rate(problem="allocation", runs=150, trials=3200, clock=time.perf_counter):
    """A loop of full runs with explicit LPs, and a search in one process.

    Both draw from the search's own default instances, at exactly six resources, and pay for
    building them. The search hunts every claim.
    """
    algorithm, rng = ALGORITHMS[problem], Random(0)
    space = read_space(problem, None, (6, 6), None, None)

    def loop(count):
        for _ in range(count):
            assert certify.run(space.draw(rng), algorithm, lp="explicit").verdict == "certified"

    def hunt(count):
        _search(problem, count, jobs=1, resources=(6, 6))

    loop(5)  # imports are not timed
    hunt(32)
    return _rate(loop, runs, clock), _rate(hunt, trials, clock)


def two_jobs(trials=12_800):
    """The default search of greedy in one job and in two, their start-up included."""
    _search("allocation", 32, jobs=1)
    return tuple(
        _rate(lambda count, jobs=jobs: _search("allocation", count, jobs=jobs), trials)
        for jobs in (1, 2)
    )


def _search(problem, trials, **options):
    result = search(problem, ALGORITHMS[problem], trials=trials, time_limit=None, **options)
    assert (result.verdict, result.trials, result.undecided) == ("survived", trials, 0)


def _rate(work, count, clock=time.perf_counter):
    started = clock()
    work(count)
    return count / (clock() - started)
