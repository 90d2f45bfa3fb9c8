"""The sentences of a report, shared by every view of it. Names in them are the user's raw text."""

import math
from collections.abc import Iterator
from fractions import Fraction

from certify.running.replays import OtherChanceError
from certify.views.problems import view_of
from certify.views.summary.model import Figures, RatioReport, ViolationReport
from instances.basics.errors import shorten
from instances.basics.notes import counted
from instances.basics.numbers import competitive_ratio, show
from instances.basics.terminal import figure, show_apart

NATURAL = "from a simpler LP that applies each cost to its average load"
_LONGEST_NAME = 160
_MOST_INVARIANTS = 8


def violation_sentence(violation: ViolationReport) -> str:
    where = shorten(violation.where, _LONGEST_NAME)
    when = "" if violation.arrival is None else f" (after arrival {violation.arrival})"
    if violation.family in ("request", "decision") and "request" in violation.names:
        return where + when
    lhs, rhs = show_apart(violation.exact["lhs"], violation.exact["rhs"])
    excess = show(violation.exact["excess"], 7)
    return f"{where}{when}: {lhs} {'>' if violation.relation == '<=' else '<'} {rhs}, by {excess}"


def subject(figures: Figures) -> str:
    """What the verdict is about, admitting where there was no proof to check."""
    bare = figures.dual.value is None and figures.ratio.claimed is None
    caveat = " (only feasibility was checked)" if bare and figures.verdict == "certified" else ""
    if caveat and figures.invariants.held:
        caveat = " (only feasibility and invariants were checked)"
    if figures.ratio.additive and figures.verdict == "certified":
        caveat = " (with an additive term)"
    return f"{figures.algorithm} on this {figures.problem} instance{caveat}"


def _expected(figures: Figures) -> str:
    return " in expectation" if figures.random else ""


def summary(figures: Figures) -> list[str]:
    """What stands under the headline: the best proved ratio, unless a failure comes before it."""
    if figures.ratio.best is None:
        return findings(figures)
    outcome = figures._outcome
    own = outcome.strongest is outcome.proof and not outcome.borrowed
    one_draw = not figures.random and figures.reason == str(OtherChanceError())
    source = "the run's own duals" if own else "the LP"
    best = f"The best proved ratio is {figure(figures.ratio.best, 1)}{_expected(figures)}"
    best += f"{' for this one draw' * one_draw}, from {source}."
    grounds = findings(figures)
    return [best, *grounds] if figures.verdict == "certified" else [*grounds, best]


def findings(figures: Figures) -> list[str]:
    """The verdict's grounds: one sentence, or one for each claim that fails."""
    if figures.verdict == "undecided":
        if figures._run.is_sampled:
            return [f"No sampled outcome breaks a rule, but {figures.reason}."]
        return [f"The check could not finish: {figures.reason}."]
    if figures.verdict == "certified":
        return _what_holds(figures)
    sentences = []
    if "primal" in figures.failed:
        first = violation_sentence(figures.online.violations[0])
        sentences.append(f"The online solution fails at {first}.")
    if "dual" in figures.failed:
        count, worst = figures.dual.violated, violation_sentence(figures.dual.violations[0])
        if count in (None, 1):
            sentences.append(f"A dual constraint fails{_expected(figures)} at {worst}.")
        else:
            fail = f"fail{_expected(figures)}"
            sentences.append(f"{count:,} dual constraints {fail}, worst at {worst}.")
        sentences += filter(None, [figures.dual.hint])
    if figures._run.refuting is not None:
        sentences.append(_ratio_failure(figures))
    if figures.failed_step:
        sentences.append(f"The stepwise claim fails {_step_failure(figures)}.")
    if broken := figures.invariants.violations:
        more = f" {counted(len(broken) - 1, 'other')} failed too." * (len(broken) > 1)
        sentences.append(f"A lemma fails at {violation_sentence(broken[0])}.{more}")
    if figures.rounded and figures.rounded.violations:
        first = violation_sentence(figures.rounded.violations[0])
        sentences.append(f"The rounding fails at {first}.")
    return sentences


def _what_holds(figures: Figures) -> list[str]:
    run = figures._run
    primal = "feasible and integral" if figures.integral else "feasible"
    primal += " on every outcome" * bool(figures.random)
    dual = "the algorithm has no duals to check"
    if figures.dual.constraints is not None:
        dual = f"{_constraints_phrase(figures)} hold{_expected(figures)}"
    if run.claimed is None:
        return [f"The solution is {primal}, {dual}, and no ratio is claimed."]
    ratio = f"the ratio is within the claimed {claimed_figure(figures.ratio)}"
    if run.additive or (run.value or 0) < 0:
        ratio = f"the claim {_claim(figures)} holds"
    sentences = [f"The solution is {primal}, {dual}, and {ratio}{_expected(figures)}."]
    if run.additive > 0:
        sentences.append(f"The ratio {figure(figures.ratio.claimed)} alone is not claimed.")
    if figures.stepwise:
        increases = "expected increases" if figures.random else "increases"
        sentences.append(f"The {increases} at each arrival are within the claimed ratio too.")
    return sentences


def claimed_figure(ratio: RatioReport) -> str:
    """The nearest figure, unless a proved ratio that equals the claim would then seem to exceed it.

    Proved ratios are rounded up, so such a claim is too.
    """
    best, claimed = ratio.best, ratio.claimed
    met = best is not None and claimed is not None and math.isclose(best, claimed, rel_tol=1e-15)
    return figure(claimed, 1 if met else 0)


def _additive_text(additive: float | None) -> str:
    """What follows a claimed ratio that has an additive term, such as " + 3"."""
    return f" {'+' if additive > 0 else '−'} {figure(abs(additive))}" if additive else ""


def _claim(figures: Figures) -> str:
    """The claim as an inequality, which holds its meaning whatever the signs."""
    run = figures._run
    sides = "online", "dual" if run.player.has_duals else "LP"
    worse, better = sides[:: run.instance.sign]
    factor, additive = figure(figures.ratio.claimed), _additive_text(figures.ratio.additive)
    return f"{worse} ≤ {factor} × {better}{additive}"


def _step_failure(figures: Figures) -> str:
    """Where and how a stepwise claim fails."""
    step, sign = figures.failed_step, figures._run.instance.sign
    assert step is not None
    worse, better = ("online value", "dual objective")[::sign]
    rise, allowed = show_apart(step.exact["lhs"], step.exact["rhs"])
    return (
        f"at arrival {step.arrival} ({shorten(step.names['arrival'], _LONGEST_NAME)}): the {worse} "
        f"rises by {rise}{_expected(figures)}, and {figure(figures.ratio.claimed)} times the rise "
        f"of the {better} is only {allowed}"
    )


def _ratio_failure(figures: Figures) -> str:
    run = figures._run
    assert run.claimed is not None and run.value is not None and run.refuting is not None
    other = "an offline value" if run.duals is None else "its dual"
    if run.additive or run.value < 0 or (run.refuting < 0 and figures.parameters.source is None):
        worse, better = (run.value, run.refuting)[:: run.instance.sign]
        left, right = show_apart(worse, run.claimed * better + run.additive)
        return f"The claim {_claim(figures)} fails{_expected(figures)}: {left} > {right}."
    both = f"The {'expected ' * bool(figures.random)}online value and {other}"
    found = competitive_ratio(run.value, run.refuting, run.instance.sign)
    if found is None:
        return f"{both} are further apart than the claimed {show(run.claimed, 7)}."
    factor, claimed = show_apart(found, run.claimed)
    return f"{both} are a factor {factor} apart, over the claimed {claimed}."


def remarks(figures: Figures) -> list[tuple[str, str]]:
    """Labelled sentences that follow the ratios: on chance, invariants and missing ratios."""
    outcome, rows = figures._outcome, []
    run, best = outcome.judgement, outcome.optimum.best
    values = [run.value, best and best.value, outcome.strongest and outcome.strongest.bound]
    known = [own for own in values if isinstance(own, Fraction)]
    meant = run.value is not None and not (run.violations or run.is_sampled)
    if meant and figures.ratio.best is None and outcome.strongest and min(known) <= 0:
        rows.append(("no ratio", "is proved: a ratio needs an online value and a bound above 0"))
    if chance := figures.random:
        outcomes = counted(chance.outcomes, "outcome")
        how = f"a sample of {outcomes}" if run.is_sampled else f"{outcomes}, all played"
        spread = f"best {figure(chance.best)}, worst {figure(chance.worst)}"
        rows.append(("chance", f"{how}: {spread}. The solution is the draw of seed {chance.seed}"))
    if held := figures.invariants.held:
        names = "; ".join(map(shorten, held[:_MOST_INVARIANTS]))
        more = f" and {len(held) - _MOST_INVARIANTS:,} more" * (len(held) > _MOST_INVARIANTS)
        where = f" of every {'sampled ' * run.is_sampled}outcome" if chance else ""
        if run.value is None:
            where = " that was played"
        rows.append(("invariants", f"held after each arrival{where}: {names}{more}"))
    return rows


def _constraints_phrase(figures: Figures) -> str:
    count = figures.dual.constraints
    if isinstance(count, str) and len(count) > 40:
        total = figures._run.instance.total_dual_constraints()
        return f"all of about 2^{math.log2(total):.0f} dual constraints"
    shown = f"{count:,}" if isinstance(count, int) else count
    return f"all {shown} dual constraints"


def advice(figures: Figures) -> str | None:
    """What to try next."""
    if figures.verdict == "undecided":
        if figures._run.is_sampled:
            return "Try a smaller instance, or a longer --time-limit, to play every outcome."
        if "time limit" in (figures.reason or ""):
            return "Allow more time with --time-limit."
        if "λ" in (figures.reason or ""):
            return (
                "Give --lambda and --mu to see which constraint fails. The bound holds regardless."
            )
        if figures.dual.constraints:
            return "Try a smaller instance, or one of the built-in kinds of cost."
    if figures.verdict != "refuted":
        return None
    run = figures._run
    if known := view_of(run.instance).advice(figures.algorithm, figures.failed):
        return known
    scaled_dual_fails = "dual" in figures.failed and run.player.scales_duals
    if scaled_dual_fails and figures.parameters.source == "given":
        return (
            "Leave out --lambda and --mu to use constants that are proved, or fitted to this run."
        )
    if scaled_dual_fails and figures.dual.violations[0].arrival is None:
        return "Follow the run with certify explain, or find the first failure with --every-step."
    return "Follow the run with certify explain."


def parameters_sentence(figures: Figures) -> str | None:
    pair = figures.parameters
    if pair.exact is None:
        return None
    lam, mu = (
        str(value) if value.denominator < 100 and abs(value) < 10**9 else show(value, 10)
        for value in pair.exact.values()
    )
    source = {
        "given": "as given",
        "proved": "proved for this class of costs",
        "fitted": "fitted to this run, so the dual check passes by construction",
    }[pair.source or "given"]
    if pair.source == "fitted" and not figures._run.dual_by_construction:
        source = "fitted to this run; the duals do not follow them, so the check was real"
    elif pair.source == "fitted" and ("dual" in figures.failed or figures.dual.violated is None):
        source = "fitted to this run"
    return f"λ = {lam}, μ = {mu}, {source}"


def rounded_rows(figures: Figures) -> Iterator[tuple[str, str]]:
    """Labelled sentences on the solution that ``--round`` made."""
    rounded, run = figures.rounded, figures._run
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
