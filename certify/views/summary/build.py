"""From the exact outcome of a run to its figures."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, cast

from certify.kernel.violation import KEPT, Violation
from certify.running.judgement import Judgement
from certify.running.outcome import Outcome
from certify.views.problems import view_of
from certify.views.summary import model
from instances.basics.json_numbers import nearest, outward
from instances.basics.numbers import competitive_ratio, to_json
from instances.costs.fractional_powers import ERROR
from instances.costs.powers import power
from instances.problems.any_problem import Instance, Solution
from instances.problems.pricing import Proof, margin

_AGREEMENT = Fraction(1, 10**6)


def figures_of(outcome: Outcome) -> model.Figures:
    run, proof = outcome.judgement, outcome.proof
    instance, ratio = run.instance, _ratios(outcome)
    return model.Figures(
        format=1,
        problem=instance.problem,
        algorithm=run.player.name,
        verdict=run.verdict,
        failed=run.failed,
        reason=run.unfinished,
        parameters=_parameters(run),
        online=_online(run, outcome.in_lp),
        dual=_dual(run),
        bound=outward(_bound(proof), -instance.sign),
        exact=_bound(proof),
        bound_method=_bound_method(outcome),
        lp=_lp(outcome),
        optimum=_optimum(outcome),
        gap=_gap(outcome),
        ratio=ratio,
        application=_application(outcome, ratio),
        random=_random(run),
        stepwise=run.player.stepwise,
        failed_step=violation_report(run.failed_step) if run.failed_step else None,
        invariants=_invariants(run),
        integral=run.player.integral,
        rounded=_rounded(outcome),
        _outcome=outcome,
    )


def _bound(proof: Proof | None) -> Fraction | None:
    return None if proof is None else proof.bound


def _bound_method(outcome: Outcome) -> str | None:
    if outcome.proof is None:
        return None
    return "lp" if outcome.borrowed else "relaxation" if outcome.proof.relaxed else "exact"


def _random(run: Judgement) -> model.RandomReport | None:
    if (spread := run.random) is None:
        return None
    best, worst = (spread.least, spread.most)[:: run.instance.sign]
    return model.RandomReport(
        spread.method,
        spread.outcomes,
        nearest(best),
        nearest(worst),
        list(spread.interval) if spread.interval else None,
        run.seed,
        {"best": best, "worst": worst} if run.value_is_exact else None,
    )


def _invariants(run: Judgement) -> model.InvariantsReport:
    broken = {own.names["invariant"] for own in run.broken_invariants}
    return model.InvariantsReport(
        [name for name in run.invariants if name not in broken],
        [violation_report(own) for own in run.broken_invariants[:KEPT]],
    )


def _parameters(run: Judgement) -> model.ParametersReport:
    if (pair := run.parameters) is None:
        return model.ParametersReport(None, None, None, None)
    exact = {"lambda": pair.lam, "mu": pair.mu}
    return model.ParametersReport(nearest(pair.lam), nearest(pair.mu), pair.source, exact)


def violation_report(violation: Violation) -> model.ViolationReport:
    def plain(value: Any) -> Any:
        if isinstance(value, Mapping):
            return {key: plain(inner) for key, inner in value.items()}
        return to_json(value) if isinstance(value, Fraction) else value

    return model.ViolationReport(
        violation.family,
        violation.where,
        plain(violation.names),
        nearest(violation.lhs),
        violation.relation,
        nearest(violation.rhs),
        nearest(violation.excess),
        {"lhs": violation.lhs, "rhs": violation.rhs, "excess": violation.excess},
        violation.arrival,
    )


def _online(run: Judgement, in_lp: bool | None) -> model.OnlineReport:
    return model.OnlineReport(
        nearest(run.value),
        run.value if run.value_is_exact else None,
        None if run.solution is None else run.instance.solution_to_json(run.solution, nearest),
        [violation_report(violation) for violation in run.violations[:KEPT]],
        in_lp,
    )


def _dual(run: Judgement) -> model.DualReport:
    duals, check = run.duals, run.check
    if check is None:
        return model.DualReport(None, None, None, None, float(run.tolerance), None, [], None)
    view = view_of(run.instance)
    value = view.dual(run.instance, duals).objective if duals else None
    return model.DualReport(
        nearest(value),
        value if duals and run.are_exact(duals) else None,
        run.instance.count_dual_constraints(),
        ", ".join(sorted(check.methods)) or "enumeration",
        float(run.tolerance),
        check.violated,
        [violation_report(violation) for violation in check.violations],
        cast(Any, view.variable_lister(duals)) if duals else None,
        check.hint,
    )


def _lp(outcome: Outcome) -> model.LPReport:
    lp, sign = outcome.lp, outcome.judgement.instance.sign
    optimal, explicit = lp.status == "optimal", None
    if lp.solved:
        values = [*lp.solved, *([lp.value] if optimal and lp.value is not None else [])]
        agree = max(values) - min(values) <= _AGREEMENT * max(map(abs, values)) or not values[-1]
        explicit = model.ExplicitReport(nearest(lp.solved[0]), nearest(lp.solved[1]), agree)
    return model.LPReport(
        status=lp.status,
        value=nearest(lp.value) if optimal else None,
        exact=lp.value if lp.exact else None,
        dual_value=nearest(lp.proof.computed) if optimal and lp.proof else None,
        bound=outward(_bound(lp.proof), -sign),
        primal_bound=outward(lp.value, sign),
        method=lp.method,
        rows=lp.size[0] if lp.size else None,
        columns=lp.size[1] if lp.size else None,
        explicit=explicit,
        natural=lp.natural.value if lp.natural else None,
        reason=lp.reason,
    )


def _optimum(outcome: Outcome) -> model.OptimumReport:
    optimum, instance = outcome.optimum, outcome.judgement.instance
    best = optimum.best
    value = None if best is None else best.value
    bound = None if optimum.bound is None else optimum.bound * margin(instance)
    return model.OptimumReport(
        status="optimal" if optimum.optimal else "bounded",
        value=nearest(value),
        exact=None if instance.error else value,
        bound=outward(bound, -instance.sign),
        method=optimum.method,
        proof="exact" if optimum.optimal else "solver" if optimum.by_solver else None,
        reason=optimum.reason,
        solution=best and instance.solution_to_json(best.solution, _whole_or_nearest),
    )


def _whole_or_nearest(value: Fraction) -> int | float | None:
    return int(value) if value.denominator == 1 else nearest(value)


def _gap(outcome: Outcome) -> model.GapReport:
    run, value = outcome.judgement, outcome.judgement.value
    proof = outcome.proof if run.player.has_duals else outcome.lp.proof
    if value is None or run.violations or run.is_sampled or proof is None:
        return model.GapReport(None, None)
    distance = abs(value - proof.bound)
    relative = distance / abs(value) if value else None if distance else distance
    return model.GapReport(outward(distance, 1), outward(relative, 1))


def _ratios(outcome: Outcome) -> model.RatioReport:
    exact, run = outcome.ratios, outcome.judgement
    return model.RatioReport(
        claimed=nearest(run.claimed),
        dual=nearest(exact.dual),
        certified=outward(exact.certified, 1),
        lp=outward(exact.lp, 1),
        actual=nearest(exact.actual),
        best=outward(exact.best, 1),
        additive=None if run.claimed is None else nearest(run.additive),
    )


def _application(outcome: Outcome, ratio: model.RatioReport) -> model.ApplicationReport | None:
    run, instance = outcome.judgement, outcome.judgement.instance
    if (application := instance.application) is None or outcome.optimum.best is None:
        return None
    unserved = run.violations and not view_of(instance).describes_infeasible
    return model.ApplicationReport(
        application.kind,
        None if run.solution is None or unserved else _described(instance, run.solution),
        _described(instance, outcome.optimum.best.solution),
        nearest(application.norm),
        _norm_ratios(outcome, ratio, application.norm) if application.norm else None,
    )


def _norm_ratios(outcome: Outcome, ratio: model.RatioReport, q: Fraction) -> model.RatioReport:
    """The q-th roots, the proved ones rounded up. A claim with an additive term has no root."""

    def root(value: float | None) -> float | None:
        return None if value is None or value < 0 else value ** (1 / float(q))

    def proved(value: Fraction | None) -> float | None:
        if value is None:
            return None
        near = power(value, 1 / q)
        is_above = q.denominator == 1 and near**q.numerator >= value
        return outward(near if is_above else near * (1 + ERROR), 1)

    exact = outcome.ratios
    return model.RatioReport(
        claimed=None if outcome.judgement.additive else root(ratio.claimed),
        dual=root(ratio.dual),
        certified=proved(exact.certified),
        lp=proved(exact.lp),
        actual=root(ratio.actual),
        best=proved(exact.best),
    )


def _described(instance: Instance, solution: Solution) -> model.DescriptionReport:
    told = instance.describe(solution)
    assert told is not None
    return model.DescriptionReport(dict(told.facts), [dict(record) for record in told.records])


def _rounded(outcome: Outcome) -> model.RoundedReport | None:
    if (rounded := outcome.judgement.rounded) is None:
        return None
    instance, spread, proof = outcome.judgement.instance, rounded.spread, outcome.strongest
    best = outcome.optimum.best if outcome.optimum.optimal else None
    is_feasible = all(own.family == "rounding" for own in rounded.violations)
    value = rounded.value if is_feasible else None
    is_exact = spread is not None and spread.method == "enumeration" and not instance.error
    return model.RoundedReport(
        scheme=rounded.scheme,
        solution=instance.solution_to_json(rounded.solution, int),
        value=nearest(rounded.value),
        exact=None if instance.error else rounded.value,
        ratio=outward(competitive_ratio(value, proof.bound if proof else None, instance.sign), 1),
        actual=nearest(competitive_ratio(value, best.value if best else None, instance.sign)),
        expected=nearest(spread.mean if spread else None),
        expected_exact=spread.mean if spread and is_exact else None,
        method=spread.method if spread else None,
        outcomes=spread.outcomes if spread else None,
        interval=list(spread.interval) if spread and spread.interval else None,
        claimed=outward(rounded.claimed, 1),
        violations=list(map(violation_report, rounded.violations)),
        application=_described(instance, rounded.solution) if instance.application else None,
    )
