"""The exact proof of an optimum, against the time that HiGHS takes for its own MILP."""

import os
from pathlib import Path

import highspy

import instances
from lp_models.optimum.candidate import selected
from lp_models.problems import programs_of
from tests.benchmarks.measures import seconds

FILES = {
    "scp46": ("setcover/scp46.txt", None),
    "data.27": ("steiner/data.27", None),
    "mknap1 problem 7": ("mknap/mknap1.txt", 7),
}


def plain_milp(instance):
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "threads": 1}.items():
        highs.setOptionValue(option, value)
    costs = instance.objective.structure.linear
    x = {e: highs.addBinary(instance.sign * float(costs.get(e, 0))) for e in instance.resources}
    for row in instance.rows:
        load = highs.qsum(float(a) * x[e] for e, a in row.coefficients.items())
        highs.addConstr(load >= float(row.rhs) if instance.sign > 0 else load <= float(row.rhs))
    return highs


def proof(file, index):
    if not (folder := os.environ.get("LP_CERTIFY_DATA")):
        return None
    instance = instances.load(Path(folder, file), index=index)
    solvers = [plain_milp(instance) for _ in range(3)]
    highspy.Highs.resetGlobalScheduler(True)  # an earlier baseline may have fixed more threads
    baseline = min(seconds(highs.run, 1)[0] for highs in solvers)
    assert all(own.getModelStatus() == highspy.HighsModelStatus.kOptimal for own in solvers)
    x = solvers[0].getSolution().col_value
    best = selected(instance, [item for item, value in enumerate(x) if value > 0.5])
    ours, found = seconds(lambda: programs_of(instance).prove_optimum(best), 3)
    assert (found.reason, found.bound) == (None, best.value)
    return baseline, ours
