"""Checks of section 3. L is ln(1 + 2d²), and a load is Σ b·α."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from certify.algorithms.protocol import CoveringSetup
from certify.kernel.violation import braces
from certify.running.judgement import TOLERANCE
from certify.smoothness.frontier import Point
from certify.smoothness.proved import proved_parameters
from certify.studies.audit.comparisons import (
    Comparisons,
    at_most,
    dual_feasible,
    duals_feasible,
    named,
    primal_feasible,
    smooth,
)
from certify.studies.audit.study import Step, Study
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ZERO, round_significant
from instances.costs.plateau import Plateau
from instances.costs.weighted import Weighted
from instances.problems.cover_rows import separate
from instances.problems.row_duals import CoveringDuals, row_loads
from instances.problems.row_problems import Covering


class _Loaded(NamedTuple):
    """A resource with a positive load, after an arrival."""

    step: Step
    name: str
    x: Fraction
    load: Fraction
    beta: Fraction
    largest_b: Fraction


def _setup(study: Study) -> CoveringSetup:
    if not isinstance(study.setup, CoveringSetup):
        raise TypeError("these checks are for covering")
    return study.setup


def _loaded(study: Study) -> Iterator[_Loaded]:
    for step in study.steps():
        instance, duals, x = step.instance, step.duals, step.solution
        if isinstance(instance, Covering) and isinstance(duals, CoveringDuals):
            rows = [(alpha, b) for alpha, b in duals.rows(instance) if alpha > 0]
            for e, load in row_loads(instance, rows).items():
                if load and isinstance(x, Mapping):
                    largest = max(b.get(e, ZERO) for _, b in rows)
                    yield _Loaded(step, e, x[e], load, duals.beta.get(e, ZERO), largest)


def alpha_is_never_lowered(study: Study) -> Comparisons:
    setup = _setup(study)
    share = Fraction(math.log1p(setup.d) / setup.log_factor)
    for e in _loaded(study):
        yield at_most(e.step, f"the load of {e.name} exceeds β·ln(1 + d)/L", e.load, e.beta * share)


def lemma_8(study: Study) -> Comparisons:
    setup = _setup(study)
    for e in _loaded(study):
        share = e.load / e.beta if e.load < 2 * e.beta else 2  # past 1, no x is large enough
        bound = Fraction(math.expm1(setup.log_factor * share)) / (e.largest_b * setup.d)
        yield at_most(e.step, f"the lemma's bound exceeds x of {e.name}", bound, e.x)


def _printed_hypothesis(study: Study) -> tuple[Point, Fraction] | None:
    """The best (λ, μ/L) with μ < 1 for which F is smooth, and λL/(1 − μ)."""
    log = Fraction(_setup(study).log_factor)

    def ratio(lam: Fraction, own_mu: Fraction) -> Fraction | None:
        return lam * log / (1 - log * own_mu) if log * own_mu < 1 else None

    pair = study.frontier.best(ratio)
    return (pair, value) if pair and (value := ratio(*pair)) else None


def printed_proof_of_theorem_4(study: Study) -> Comparisons:
    """The theorem assumes μ/L, and its dual has γ = −μ/(4λL)·F."""
    if found := _printed_hypothesis(study):
        lam, own_mu = found[0]
        start = f"F is {named(found[0])}-smooth, but the printed γ takes a quarter of that μ: "
        yield from duals_feasible(study, (lam, own_mu / 4), start)


def theorem_4(study: Study) -> Comparisons:
    """With its printed hypothesis, by the dual whose α is L/ln(1 + d) times the printed one."""
    if (found := _printed_hypothesis(study)) is None:
        return
    (pair, ratio), setup = found, _setup(study)
    stretch = Fraction(setup.log_factor / math.log1p(setup.d))
    for step in study.steps(pair):
        yield primal_feasible(step)
        allowed = ratio * study.optimum(step)
        yield at_most(step, "F exceeds λL/(1 − μ) times the optimum", step.value, allowed)
        if setup.d > 1 and isinstance(own := step.duals, CoveringDuals):
            alpha = {key: value * stretch for key, value in own.alpha.items()}
            duals = CoveringDuals(alpha, own.beta, own.gamma)
            yield dual_feasible(step, duals)
            allowed = ratio * duals.value
            yield at_most(step, "F exceeds λL/(1 − μ) times the dual", step.value, allowed)


def x_solves_the_lp(study: Study) -> Comparisons:
    for step in study.steps():
        if isinstance(step.instance, Covering) and isinstance(x := step.solution, Mapping):
            row = step.instance.rows[-1]  # x never falls, so earlier rows need no second look
            found = separate(row, x, TOLERANCE)
            if found.given is None and not found.complete:
                raise UnfinishedError("a row has too many knapsack-cover rows to decide")
            given = frozenset(found.given or ())
            covered = sum((b * x[e] for e, b in row.cover(given).items()), ZERO)
            what = f"1 exceeds Σ b·x in row {row.name} given A = {braces(sorted(given))}"
            yield at_most(step, what, 1, covered)


def _printed_constants(study: Study, k: Fraction | None) -> Comparisons:
    """((k ln k)^(k−1), (k − 1)/(k ln d)), rounded up. They need k ≥ 2 and d ≥ 2 to mean much."""
    if k is not None and k >= 2 and (d := _setup(study).d) >= 2:
        printed = (k * math.log(k)) ** float(k - 1), (k - 1) / (k * math.log(d))
        lam, mu = (round_significant(Fraction(value), 7, up=True) for value in printed)
        yield smooth(study, (lam, mu))


def polynomials_are_smooth(study: Study) -> Comparisons:
    f = _setup(study).objective
    return _printed_constants(study, f.degree if isinstance(f, Weighted) and not f.error else None)


def plateaus_are_smooth(study: Study) -> Comparisons:
    f = _setup(study).objective
    if isinstance(f, Weighted) and isinstance(f.curve, Plateau):
        yield from _printed_constants(study, f.curve.power.degree)


def repaired_polynomials(study: Study) -> Comparisons:
    proved = proved_parameters(study.instance, study.setup)
    if proved and proved.mu:
        yield smooth(study, (proved.lam, proved.mu))
