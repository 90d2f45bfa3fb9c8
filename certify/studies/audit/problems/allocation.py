"""Checks of sections 1.1 and 2: the gap example and Theorem 2."""

from fractions import Fraction
from typing import TypeAlias

from certify.algorithms.protocol import AllocationSetup
from certify.studies.audit.comparisons import (
    Comparisons,
    at_most,
    dual_is_feasible,
    primal_feasible,
)
from certify.studies.audit.statements import CURVES, Section, Statement
from certify.studies.audit.study import Study
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ZERO
from instances.costs.powers import Power
from instances.problems.allocation import Allocation
from lp_models.offline import solve_offline
from lp_models.problems import natural_relaxation

_Study: TypeAlias = Study[Allocation, AllocationSetup]


def _is_parallel_edges(instance: Allocation) -> bool:
    if len(instance.requests) != 1:
        return False
    strategies = instance.requests[0].strategies
    offered = [strategies.loads(choice) for choice in strategies.listing or ()]
    edges = [{edge: 1} for edge, cost in instance.resources.items() if cost == Power(2)]
    one_each = len(offered) == len(edges) == len(instance.resources)
    return one_each and all(edge in offered for edge in edges)


def gap_example(study: _Study) -> Comparisons:
    if not _is_parallel_edges(study.instance):
        return
    natural, (lp, _) = natural_relaxation(study.instance), solve_offline(study.instance, "explicit")
    if natural is None or lp.proof is None:
        raise UnfinishedError("a relaxation could not be solved")
    (step,) = study.steps()
    share = Fraction(1, len(study.instance.resources))
    yield at_most(step, "the natural relaxation exceeds 1/m", natural.lower, share)
    yield at_most(step, "1/m exceeds the natural relaxation", share, natural.upper)
    yield at_most(step, "1 exceeds the configuration LP", 1, lp.proof.bound)
    yield at_most(step, "the optimum exceeds 1", study.optimum(step), 1)


def theorem_2(study: _Study) -> Comparisons:
    if study.pair is None or (ratio := study.setup.theorem_ratio(*study.pair)) is None:
        return
    for step in study.steps(study.pair):
        yield primal_feasible(step)
        allowed = ratio * study.optimum(step)
        yield at_most(step, "the cost exceeds λ/(1 − μ) times the optimum", step.value, allowed)
        if step.duals is not None:
            allowed = ratio * step.duals.value
            yield at_most(step, "the cost exceeds λ/(1 − μ) times the dual", step.value, allowed)


SECTION = Section(
    [
        Statement("gap-example", "m edges: natural LP 1/m, configuration LP 1", gap_example),
        Statement("lemma-7", "greedy's dual is feasible", dual_is_feasible),
        Statement("theorem-2", "greedy is λ/(1 − μ)-competitive", theorem_2),
    ],
    costs=(*CURVES, "piecewise", "coverage", "table", "mixed"),
    parts=("requests", "resources"),
    tolerance=ZERO,
)
