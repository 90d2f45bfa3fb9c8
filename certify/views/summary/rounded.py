"""The rounded solution of a run, as figures and in words."""

from collections.abc import Callable, Iterator

from certify.kernel.violation import Violation
from certify.running.outcome import Outcome
from certify.views.summary import model
from instances.basics.json_numbers import nearest, outward
from instances.basics.numbers import competitive_ratio
from instances.basics.terminal import figure
from instances.problems.application import Description


def rounded_report(
    outcome: Outcome, violation_report: Callable[[Violation], model.ViolationReport]
) -> model.RoundedReport:
    run, best = outcome.judgement, outcome.optimum.best if outcome.optimum.optimal else None
    instance, rounded, proof = run.instance, run.rounded, outcome.strongest
    assert rounded is not None
    spread, told = rounded.spread, instance.describe(rounded.solution)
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
        application=None if told is None else _described(told),
    )


def _described(told: Description) -> model.DescriptionReport:
    return model.DescriptionReport(dict(told.facts), [dict(record) for record in told.records])


def rounded_rows(figures: model.Figures) -> Iterator[tuple[str, str]]:
    """Labels, and what stands beside each. Names in them are the user's raw text."""
    rounded, run = figures.rounded, figures._outcome.judgement
    assert rounded is not None
    yield "rounded", f"{figure(rounded.value)}, by {rounded.scheme} with seed {run.seed}"
    taken = [name for name, x in rounded.solution.items() if x]
    names = ", ".join(name[:40] for name in taken[:12]) + ", …" * (len(taken) > 12)
    yield "takes", f"{len(taken):,} of {len(rounded.solution):,}" + (names and f": {names}")
    ratios = [("certified", rounded.ratio, 1), ("actual", rounded.actual, 0)]
    known = [f"{name} {figure(value, way)}" for name, value, way in ratios if value is not None]
    if known:
        yield "its ratio", ", ".join(known)
    elif not rounded.value and run.instance.sign < 0:
        yield "its ratio", "none, since this draw is worth 0; another --seed draws again"
    if rounded.method == "enumeration":
        over = "the only outcome" if rounded.outcomes == 1 else f"all {rounded.outcomes:,} outcomes"
        yield "expected", f"{figure(rounded.expected)}, over {over}"
    elif rounded.method:
        yield "expected", f"about {figure(rounded.expected)}, from a sample of {rounded.outcomes:,}"
    if rounded.claimed is not None:
        factor = figure(rounded.claimed, 1)
        yield "guarantee", f"the expected value is within a factor {factor} of the fractional one"
    elif run.violations:
        yield "guarantee", "feasibility only, since the fractional x breaks a rule"
    else:
        yield "guarantee", "feasibility only: no factor is proved for this run"
