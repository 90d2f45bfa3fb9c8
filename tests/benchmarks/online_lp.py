"""A whole run on an online LP, for its growth with the number of arrivals."""

import time
import tracemalloc
from fractions import Fraction
from functools import cache

import certify
from certify.running.judge import judge
from tests.certify.running.classroom import BreakEven, scripted, ski


def whole_run(days):
    report = certify.run(ski(days // 2, days), BreakEven, time_limit=None)
    assert (report.verdict, report.lp.exact) == ("certified", days // 2)


@cache
def seconds_and_megabytes(days):
    """Short runs are timed ten together: the best single one would miss every full collection."""
    whole_run(4)
    times, runs = [], 10_000 // days
    for _ in range(3):
        started = time.process_time()
        for _ in range(runs):
            whole_run(days)
        times.append((time.process_time() - started) / runs)
    tracemalloc.start()
    whole_run(days)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return min(times), peak / 1e6


def tenfold_rising():
    """Seconds to judge a run in which the variable that is in every row rises at every arrival."""

    def seconds(days):
        steps = [{"buy": Fraction(day, days), f"rent{day}": 1} for day in range(1, days + 1)]
        lp, started = ski(days, days), time.process_time()
        assert judge(lp, scripted(*steps)).verdict == "certified"
        return time.process_time() - started

    return tuple(min(seconds(days) for _ in range(3)) for days in (1000, 10_000))


def tenfold(figure):
    return seconds_and_megabytes(1000)[figure], seconds_and_megabytes(10_000)[figure]
