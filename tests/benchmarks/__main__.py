"""Measure every speed and memory target against its baseline, in one run.

python -m tests.benchmarks [WORD...]    only the rows whose name holds one of the words
"""

import sys
from functools import cache, partial

from tests.benchmarks import measures, optimum, searching

scaling = cache(measures.run_and_check)


def tenfold(problem, figure):
    return lambda: (scaling(problem, 1000)[figure], scaling(problem, 10_000)[figure])


# name, unit, measure giving (baseline, ours), how the two compare, target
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
    *(
        (f"prove the optimum, {name}", "s", partial(optimum.proof, *file), "at most", 3)
        for name, file in optimum.FILES.items()
    ),
    ("certify --help", "s", measures.start_up, "at most", 3),
    *(
        (f"search, {problem}", "/s", partial(searching.search_rate, problem), "at least", 20)
        for problem in ("allocation", "covering", "packing")
    ),
    ("search, two jobs", "/s", searching.two_jobs, "at least", 1.6),
]


def main(words):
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
        met = ratio <= target if kind == "at most" else ratio >= target
        missed += not met
        goal = f"{target} times faster" if kind == "faster" else f"{kind} {target}"
        cells = name, f"{baseline:.3g} {unit}", f"{ours:.3g} {unit}", f"{ratio:.3g}", goal
        print("|", " | ".join(cells), "| met |" if met else "| MISSED |", flush=True)
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
