"""Measure every speed and memory target against its baseline, in one run.

python -m tests.benchmarks [WORD...]    only the rows whose name holds one of the words
"""

import logging
import sys
from functools import cache, partial

from tests.benchmarks import (
    exhausting,
    measures,
    online_lp,
    optimum,
    reading,
    real_sizes,
    rounding,
    routing,
    searching,
    worst_case,
)

scaling = cache(measures.run_and_check)
small_run = partial(measures.start_up, "numpy, highspy", "run", "two-machines")


def tenfold(problem, figure):
    return lambda: (scaling(problem, 1000)[figure], scaling(problem, 10_000)[figure])


# name, unit, measure giving (baseline, ours), how the two compare, target. A row whose baseline
# was not measured in this run has no target.
TARGETS = [
    ("run, 18 resources, in process", "s", measures.whole_run, "faster", 100),
    ("run, 18 resources, whole process", "s", measures.whole_process, "faster", 15),
    ("check 2^24 tabulated", "s", lambda: measures.tabulated(tight=False), "at most", 4),
    ("check 2^24 tabulated, all tight", "s", lambda: measures.tabulated(tight=True), "at most", 30),
    ("enumerate 2^28, against the limit", "MB", measures.enumeration_memory, "at most", 1),
    *(
        (f"tenfold {problem}, {what}", unit, tenfold(problem, figure), "at most", 15)
        for problem in ("allocation", "covering", "packing")
        for figure, (what, unit) in enumerate([("time", "s"), ("memory", "MB")])
    ),
    ("tenfold online LP, time", "s", partial(online_lp.tenfold, 0), "at most", 15),
    ("tenfold online LP, memory", "MB", partial(online_lp.tenfold, 1), "at most", 15),
    ("tenfold online LP, a rising variable", "s", online_lp.tenfold_rising, "at most", 15),
    *(
        (f"prove the optimum, {name}", "s", partial(optimum.proof, *file), "at most", 3)
        for name, file in optimum.FILES.items()
    ),
    *(
        (f"--round, {name}", "s", partial(rounding.with_and_without, *file), "at most", 2)
        for name, file in rounding.FILES.items()
    ),
    *(
        (f"routing, {name}", "s", partial(routing.whole_run, name), "at most", most)
        for name, most in routing.TARGETS.items()
    ),
    ("peak memory on Winnipeg", "MB", routing.memory, "at most", 1),
    ("large files, rail516's LP", "s", real_sizes.rail_lp, "at most", 3),
    *(
        (f"large files, {name} in {limit} s, {what}", unit, partial(measure, name), "at most", most)
        for name, (_, limit, _, widest) in real_sizes.INTERVALS.items()
        for what, unit, measure, most in [
            ("interval", "", real_sizes.interval, widest),
            ("time", "s", real_sizes.duration, 1),
        ]
    ),
    ("large files, brain in 5 s", "s", real_sizes.brain, "at most", 1),
    ("large files, 2,000,000 items in 5 s", "s", real_sizes.huge_knapsack, "at most", 1),
    *(
        (f"read {form}, {what}", "µs", partial(measure, form), "at most", most)
        for form in reading.FORMATS
        for what, measure, most in [
            ("a number", reading.against_fractions, 4),
            ("a number of tenfold", reading.tenfold, 1.5),
        ]
    ),
    ("certify --help", "s", partial(measures.start_up, "numpy", "--help"), "at most", 3),
    ("certify run two-machines", "s", small_run, "at most", 4.5),
    *(
        (f"search, {problem}", "/s", partial(searching.search_rate, problem), None, None)
        for problem in searching.RECORDED
    ),
    ("worst-case, y², 30 requests", "s", worst_case.squares, "at most", 1),
    ("search, two jobs", "/s", searching.two_jobs, "at least", 1.6),
    *(
        (f"exhaust, {name}", "s", partial(exhausting.against_a_loop, *case), "faster", 5)
        for name, case in exhausting.CASES.items()
    ),
    ("exhaust, tenfold memory", "MB", exhausting.tenfold_memory, "at most", 2),
]


def figure(number):
    return f"{number:,.0f}" if number >= 100 else f"{number:.3g}"


def main(words):
    logging.disable()  # the readers' notes would break up the table
    print("| work | baseline | ours | ratio | target | |\n|---|---|---|---|---|---|")
    missed = 0
    for name, unit, measure, kind, target in TARGETS:
        if words and not any(word in name for word in words):
            continue
        if (figures := measure()) is None:
            print(f"| {name} | | | | | needs LP_CERTIFY_DATA |")
            continue
        baseline, ours = figures
        ratio = baseline / ours if kind == "faster" else ours / baseline
        goal = result = ""
        if target is not None:
            met = ratio <= target if kind == "at most" else ratio >= target
            missed += not met
            goal = f"{target} times faster" if kind == "faster" else f"{kind} {target}"
            result = "met" if met else "MISSED"
        both = (f"{figure(own)} {unit}".strip() for own in figures)
        cells = name, *both, figure(ratio), goal, result
        print("|", " | ".join(cells), "|", flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
