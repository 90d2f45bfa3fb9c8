"""Checks of section 3. L is ln(1 + 2d²), and a load is Σ b·α."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from certify.algorithms.protocol import CoveringSetup
from certify.kernel.violation import braces
from certify.running.judgement import TOLERANCE
from certify.smoothness.frontier import Point
from certify.smoothness.problems import proved_parameters
from certify.studies.audit.cases import two_halves
from certify.studies.audit.comparisons import (
    Comparisons,
    at_most,
    dual_feasible,
    dual_is_feasible,
    duals_feasible,
    named,
    primal_feasible,
    smooth,
)
from certify.studies.audit.growth import GrowingSequence, algorithms_ratio
from certify.studies.audit.rounding import rounds_within_its_factor
from certify.studies.audit.statements import CURVES, Section, Statement, false_statement
from certify.studies.audit.study import Step, Study
from instances.basics.digits import round_significant
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ZERO
from instances.costs.plateau import Plateau
from instances.costs.weighted import Weighted
from instances.problems.cover_rows import separate
from instances.problems.row_duals import CoveringDuals, row_loads
from instances.problems.row_problems import Covering

_Study: TypeAlias = Study[Covering, CoveringSetup]


class _Loaded(NamedTuple):
    """A resource with a positive load, after an arrival."""

    step: Step
    name: str
    x: Fraction
    load: Fraction
    beta: Fraction
    largest_b: Fraction


def _loaded(study: _Study) -> Iterator[_Loaded]:
    for step in study.steps():
        if (duals := step.duals) is not None:
            rows = [(alpha, b) for alpha, b in duals.rows(step.instance) if alpha > 0]
            for e, load in row_loads(study.instance, rows).items():
                if load:
                    largest = max(b.get(e, ZERO) for _, b in rows)
                    yield _Loaded(step, e, step.solution[e], load, duals.beta.get(e, ZERO), largest)


def alpha_is_never_lowered(study: _Study) -> Comparisons:
    setup = study.setup
    share = Fraction(math.log1p(setup.d) / setup.log_factor)
    for e in _loaded(study):
        yield at_most(e.step, f"the load of {e.name} exceeds β·ln(1 + d)/L", e.load, e.beta * share)


def lemma_8(study: _Study) -> Comparisons:
    setup = study.setup
    for e in _loaded(study):
        share = e.load / e.beta if e.load < 2 * e.beta else 2  # past 1, no x is large enough
        bound = Fraction(math.expm1(setup.log_factor * share)) / (e.largest_b * setup.d)
        yield at_most(e.step, f"the lemma's bound exceeds x of {e.name}", bound, e.x)


def _printed_hypothesis(study: _Study) -> tuple[Point, Fraction] | None:
    """The best (λ, μ/L) with μ < 1 for which F is smooth, and λL/(1 − μ)."""
    log = Fraction(study.setup.log_factor)

    def ratio(lam: Fraction, own_mu: Fraction) -> Fraction | None:
        return lam * log / (1 - log * own_mu) if log * own_mu < 1 else None

    pair = study.frontier.best(ratio)
    return (pair, value) if pair and (value := ratio(*pair)) else None


def printed_proof_of_theorem_4(study: _Study) -> Comparisons:
    """The theorem assumes μ/L, and its dual has γ = −μ/(4λL)·F."""
    if found := _printed_hypothesis(study):
        lam, own_mu = found[0]
        start = f"F is {named(found[0])}-smooth, but the printed γ takes a quarter of that μ: "
        yield from duals_feasible(study, (lam, own_mu / 4), start)


def theorem_4(study: _Study) -> Comparisons:
    """With its printed hypothesis, by the dual whose α is L/ln(1 + d) times the printed one."""
    if (found := _printed_hypothesis(study)) is None:
        return
    (pair, ratio), setup = found, study.setup
    stretch = Fraction(setup.log_factor / math.log1p(setup.d))
    for step in study.steps(pair):
        yield primal_feasible(step)
        allowed = ratio * study.optimum(step)
        yield at_most(step, "F exceeds λL/(1 − μ) times the optimum", step.value, allowed)
        if setup.d > 1 and (own := step.duals) is not None:
            alpha = {key: value * stretch for key, value in own.alpha.items()}
            duals = CoveringDuals(alpha, own.beta, own.gamma)
            yield dual_feasible(step, duals)
            allowed = ratio * duals.value
            yield at_most(step, "F exceeds λL/(1 − μ) times the dual", step.value, allowed)


def x_solves_the_lp(study: _Study) -> Comparisons:
    # x never falls, so only the newest row needs a look.
    for step, row in zip(study.steps(), study.instance.rows, strict=True):
        found = separate(row, step.solution, TOLERANCE)
        if found.given is None and not found.complete:
            raise UnfinishedError("a row has too many knapsack-cover rows to decide")
        given = frozenset(found.given or ())
        covered = sum((b * step.solution[e] for e, b in row.cover(given).items()), ZERO)
        what = f"1 exceeds Σ b·x in row {row.name} given A = {braces(sorted(given))}"
        yield at_most(step, what, 1, covered)


def _printed_constants(study: _Study, k: Fraction | None) -> Comparisons:
    """((k ln k)^(k−1), (k − 1)/(k ln d)), rounded up. They need k ≥ 2 and d ≥ 2 to mean much."""
    if k is not None and k >= 2 and (d := study.setup.d) >= 2:
        printed = (k * math.log(k)) ** float(k - 1), (k - 1) / (k * math.log(d))
        lam, mu = (round_significant(Fraction(value), 7, up=True) for value in printed)
        yield smooth(study, (lam, mu))


def polynomials_are_smooth(study: _Study) -> Comparisons:
    f = study.setup.objective
    return _printed_constants(study, f.degree if isinstance(f, Weighted) and not f.error else None)


def plateaus_are_smooth(study: _Study) -> Comparisons:
    f = study.setup.objective
    if isinstance(f, Weighted) and isinstance(f.curve, Plateau):
        yield from _printed_constants(study, f.curve.power.degree)


def repaired_polynomials(study: _Study) -> Comparisons:
    proved = proved_parameters(study.instance, study.setup)
    if proved and proved.mu:
        yield smooth(study, (proved.lam, proved.mu))


PLATEAU = GrowingSequence(
    "one row of two loads n/2, with k = 2, M₁ = 1 and M₂ = n",
    (4, 16, 64, 256),
    two_halves,
    algorithms_ratio,
    lambda study: (2 * math.log(2)) ** 2,
)
_ROUNDS = rounds_within_its_factor("covering")


SECTION = Section(
    [
        Statement("steps-13-17", "Algorithm 1 never needs to lower α", alpha_is_never_lowered),
        Statement("lemma-8", "x is exponential in its load", lemma_8),
        Statement("lemma-9", "Algorithm 1's dual is feasible", dual_is_feasible),
        false_statement(
            "covering-lp", "Algorithm 1's x meets every row of the LP", x_solves_the_lp
        ),
        Statement("theorem-4", "the ratio is at most λL/(1 − μ)", theorem_4),
        false_statement(
            "theorem-4-proof", "its μ/L suffices for the printed γ", printed_proof_of_theorem_4
        ),
        false_statement("polynomials", "they have the printed λ and μ", polynomials_are_smooth),
        Statement("polynomials-repaired", "they are (Λ(k, μ), μ)-smooth", repaired_polynomials),
        false_statement("plateau", "it has the printed λ and μ", plateaus_are_smooth),
        false_statement("plateau-ratio", "O((k ln d)^k), whatever M₁ and M₂ are", PLATEAU),
        Statement("rounding-covering", "its x rounds online, for set cover", _ROUNDS),
    ],
    costs=(*CURVES, "piecewise", "coverage", "table", "sum"),
)
