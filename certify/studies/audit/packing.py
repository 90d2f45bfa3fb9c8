"""Checks of section 4. L is ln(1 + dρ)."""

import math
from collections.abc import Mapping
from fractions import Fraction

from certify.algorithms.protocol import PackingSetup
from certify.studies.audit.comparisons import (
    Comparisons,
    at_most,
    dual_feasible,
    duals_feasible,
    primal_feasible,
    smooth,
)
from certify.studies.audit.study import Study
from instances.basics.numbers import ONE, ZERO
from instances.problems.row_duals import PackingDuals
from instances.problems.row_problems import Packing

_THIRD = Fraction(1, 3)


def lemma_10(study: Study) -> Comparisons:
    """Read as kindly as can be: only for a resource that is raised, and only in its own rows."""
    instance, setup = study.instance, study.setup
    if not isinstance(instance, Packing) or not isinstance(setup, PackingSetup):
        return
    for step, e in zip(study.steps(), instance.resources, strict=True):
        x, duals = step.solution, step.duals
        if isinstance(x, Mapping) and isinstance(duals, PackingDuals) and x[e] > 0:
            for row in (instance.row_named[name] for name in instance.columns[e]):
                grown = Fraction(math.expm1(min(setup.log_factor * row.load(x), 700)))
                bound = duals.beta.get(e, ZERO) / (max(row.normalised.values()) * setup.d) * grown
                alpha = duals.alpha.get(row.name, ZERO)
                yield at_most(step, f"the lemma's bound exceeds α of row {row.name}", bound, alpha)


def x_is_feasible(study: Study) -> Comparisons:
    return (primal_feasible(step, "run FILE") for step in study.steps())


def _is_submodular(study: Study, *, monotone: bool) -> bool:
    f = study.instance.configuration_sets[0].function
    return f.submodular and f.monotone == monotone


def lemma_12_monotone(study: Study) -> Comparisons:
    if _is_submodular(study, monotone=True):
        yield smooth(study, (ONE, ONE))


def lemma_12_non_monotone(study: Study) -> Comparisons:
    if _is_submodular(study, monotone=False):
        yield smooth(study, (_THIRD, ONE))


def repaired_lemma_12(study: Study) -> Comparisons:
    if _is_submodular(study, monotone=False):
        yield smooth(study, (_THIRD, Fraction(3)))


def non_monotone_runs(study: Study) -> Comparisons:
    if _is_submodular(study, monotone=False):
        yield from duals_feasible(study, (_THIRD, ONE))


def guarded_algorithm(study: Study) -> Comparisons:
    for step in study.steps(study.pair, "packing-guarded") if study.pair else ():
        yield primal_feasible(step)
        if step.duals is not None:
            yield dual_feasible(step, step.duals)
        if step.claimed is not None:
            allowed = step.claimed * step.value
            yield at_most(step, "the optimum exceeds the claim", study.optimum(step), allowed)
