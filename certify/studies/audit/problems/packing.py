"""Checks of section 4. L is ln(1 + dρ)."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import TypeAlias

from certify.algorithms.protocol import PackingSetup
from certify.smoothness.frontier import Point
from certify.studies.audit.cases import generated
from certify.studies.audit.comparisons import (
    Check,
    Comparisons,
    at_most,
    dual_feasible,
    dual_is_feasible,
    duals_feasible,
    primal_feasible,
    smooth,
)
from certify.studies.audit.growth import GrowingSequence, algorithms_ratio
from certify.studies.audit.rounding import rounds_within_its_factor
from certify.studies.audit.statements import Section, Statement, false_statement
from certify.studies.audit.study import Study
from certify.studies.hardness.solving import hardness
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ONE, ZERO
from instances.problems.row_problems import Packing

_Study: TypeAlias = Study[Packing, PackingSetup]

_PRINTED, _REPAIRED = (Fraction(1, 3), ONE), (Fraction(1, 3), Fraction(3))
"""λ and μ for a submodular objective that is not monotone."""
_SUBMODULAR = ("coverage", "concave", "facility_value", "cut", "directed_cut")


def lemma_10(study: _Study) -> Comparisons:
    """Read as kindly as can be: only for a resource that is raised, and only in its own rows."""
    instance, setup = study.instance, study.setup
    for step, e in zip(study.steps(), instance.resources, strict=True):
        x, duals = step.solution, step.duals
        if duals is not None and x[e] > 0:
            for row in (instance.row_named[name] for name in instance.columns[e]):
                grown = Fraction(math.expm1(min(setup.log_factor * row.load(x), 700)))
                bound = duals.beta.get(e, ZERO) / (max(row.normalised.values()) * setup.d) * grown
                alpha = duals.alpha.get(row.name, ZERO)
                yield at_most(step, f"the lemma's bound exceeds α of row {row.name}", bound, alpha)


def x_is_feasible(study: _Study) -> Comparisons:
    return (primal_feasible(step, "run FILE") for step in study.steps())


def _is_submodular(study: _Study, *, monotone: bool) -> bool:
    f = study.instance.configuration_sets[0].function
    return f.submodular and f.monotone == monotone


def lemma_12(pair: Point, *, monotone: bool = False) -> Check:
    return lambda study: [smooth(study, pair)] if _is_submodular(study, monotone=monotone) else []


def non_monotone_runs(study: _Study) -> Comparisons:
    if _is_submodular(study, monotone=False):
        yield from duals_feasible(study, _PRINTED)


def guarded_algorithm(study: _Study) -> Comparisons:
    for step in study.steps(study.pair, "packing-guarded") if study.pair else ():
        yield primal_feasible(step)
        if step.duals is not None:
            yield dual_feasible(step, step.duals)
        if step.claimed is not None:
            allowed = step.claimed * step.value
            yield at_most(step, "the optimum exceeds the claim", study.optimum(step), allowed)


def least_online_ratio(study: _Study) -> Fraction:
    """The best that any feasible algorithm can promise, if the values may turn to 0 at any time."""
    if (ratio := hardness([study.instance], time_limit=None).ratio.exact) is None:
        raise UnfinishedError(f"the best online ratio on {study.case.name} was not found")
    return ratio


def _theorem_6(study: _Study) -> float:
    """A linear objective has (λ, μ) = (1, 0)."""
    return float(study.setup.theorem_ratio(ONE, ZERO) or math.inf)


def _many_rows(bound: Callable[[_Study], float]) -> GrowingSequence:
    return GrowingSequence(
        "one resource in n rows",
        (4, 16, 64, 256),
        lambda rows: generated("many-rows", rows=rows),
        algorithms_ratio,
        bound,
        "run FILE",
    )


_MONOTONE = lemma_12((ONE, ONE), monotone=True)
PROPOSITION_13 = _many_rows(lambda study: study.setup.log_factor)
ANY_ALGORITHM = GrowingSequence(
    "the best online algorithm for n values 1, 10, 100, … in one row",
    (3, 9, 20, 40),
    lambda count: generated("rising-values", resources=count),
    least_online_ratio,
    _theorem_6,
)
_ROUNDS = rounds_within_its_factor("packing-guarded")


SECTION = Section(
    [
        false_statement("lemma-10", "α is exponential in its row's load", lemma_10),
        false_statement("packing-feasible", "Algorithm 2's x is feasible", x_is_feasible),
        Statement("lemma-11", "Algorithm 2's dual is feasible", dual_is_feasible),
        false_statement(
            "theorem-6", "Algorithm 2's ratio is O((2L + μ)/λ)", _many_rows(_theorem_6)
        ),
        false_statement("theorem-6-any", "some algorithm has that ratio", ANY_ALGORITHM),
        Statement(
            "theorem-6-repaired", "packing-guarded keeps its three claims", guarded_algorithm
        ),
        Statement("lemma-12-monotone", "monotone submodular is (1, 1)-smooth", _MONOTONE),
        false_statement("lemma-12", "non-monotone is (1/3, 1)-smooth", lemma_12(_PRINTED)),
        Statement("lemma-12-repaired", "non-monotone is (1/3, 3)-smooth", lemma_12(_REPAIRED)),
        Statement("lemma-12-runs", "(1/3, 1) gives its runs a feasible dual", non_monotone_runs),
        false_statement(
            "proposition-13", "O(ln(1 + dρ)) for submodular objectives", PROPOSITION_13
        ),
        Statement("rounding-packing", "a feasible x rounds, for knapsacks and matchings", _ROUNDS),
    ],
    costs=("linear", *_SUBMODULAR, "power:2", "table"),
)
