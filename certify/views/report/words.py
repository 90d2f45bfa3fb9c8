"""The sentences of a report, shared by every view of it. Names in them are the user's raw text."""

import math
from collections.abc import Mapping

from certify.views.report.counting import total_constraints
from certify.views.report.model import Report, ViolationReport
from instances.basics.errors import shorten
from instances.basics.json_numbers import nearest, outward
from instances.basics.numbers import competitive_ratio, show, show_apart
from instances.basics.terminal import figure
from instances.problems.pricing import margin

_LONGEST_NAME = 160


def violation_sentence(violation: ViolationReport) -> str:
    where = violation.where
    where = shorten(where, _LONGEST_NAME)
    when = "" if violation.arrival is None else f" (after arrival {violation.arrival})"
    if violation.family in ("request", "decision") and "request" in violation.names:
        return where + when
    lhs, rhs = show_apart(violation.exact["lhs"], violation.exact["rhs"])
    excess = show(violation.exact["excess"], 7)
    return f"{where}{when}: {lhs} {'>' if violation.relation == '<=' else '<'} {rhs}, by {excess}"


def subject(report: Report) -> str:
    """What the verdict is about, admitting where there was no proof to check."""
    bare = report.dual.value is None and report.ratio.claimed is None
    caveat = " (only feasibility was checked)" if bare and report.verdict == "certified" else ""
    return f"{report.algorithm} on this {report.problem} instance{caveat}"


def summary(report: Report) -> list[str]:
    """What stands under the headline: the best proved ratio, unless a failure comes before it."""
    if report.ratio.best is None:
        return findings(report)
    outcome = report._outcome
    source = "the run's own prices" if outcome.strongest is outcome.proof else "the LP"
    best = f"The best proved ratio is {figure(report.ratio.best, 1)}, from {source}."
    return [best, *findings(report)] if report.verdict == "certified" else [*findings(report), best]


def findings(report: Report) -> list[str]:
    """The verdict's grounds: one sentence, or one for each claim that fails."""
    if report.verdict == "undecided":
        return [f"The check could not finish: {report.reason}."]
    if report.verdict == "certified":
        dual = "the algorithm has no duals to check"
        if report.dual.constraints is not None:
            dual = f"{constraints_phrase(report)} hold"
        ratio = "no ratio is claimed"
        if report.ratio.claimed is not None:
            ratio = f"the ratio is within the claimed {figure(report.ratio.claimed)}"
        return [f"The solution is feasible, {dual}, and {ratio}."]
    sentences = []
    if "primal" in report.failed:
        sentences.append(
            f"The online solution fails at {violation_sentence(report.online.violations[0])}."
        )
    if "dual" in report.failed:
        count, worst = report.dual.violated, violation_sentence(report.dual.violations[0])
        many = (
            "A dual constraint fails"
            if count in (None, 1)
            else f"{count:,} dual constraints fail, worst"
        )
        sentences.append(f"{many} at {worst}.")
    if "ratio" in report.failed:
        sentences.append(_ratio_failure(report))
    return sentences


def _ratio_failure(report: Report) -> str:
    run = report._outcome.judgement
    assert run.claimed is not None
    other = "an offline value" if run.duals is None else "its dual"
    found = competitive_ratio(run.value, run.refuting, run.instance.sign)
    if found is None:
        claimed = show(run.claimed, 7)
        return f"The online value and {other} are further apart than the claimed {claimed}."
    factor, claimed = show_apart(found, run.claimed)
    return f"The online value and {other} are a factor {factor} apart, over the claimed {claimed}."


def constraints_phrase(report: Report) -> str:
    count = report.dual.constraints
    if isinstance(count, str) and len(count) > 40:
        total = total_constraints(report._outcome.judgement.instance)
        return f"all of about 2^{math.log2(total):.0f} dual constraints"
    return (
        f"all {count:,} dual constraints"
        if isinstance(count, int)
        else f"all {count} dual constraints"
    )


def advice(report: Report) -> str | None:
    """What to try next."""
    if report.verdict == "undecided":
        if "time limit" in (report.reason or ""):
            return "Allow more time with --time-limit."
        if "λ" in (report.reason or ""):
            return (
                "Give --lambda and --mu to see which constraint fails. The bound holds regardless."
            )
        return (
            "Try a smaller instance, or a cost with an oracle." if report.dual.constraints else None
        )
    if report.verdict == "certified":
        return None
    if report.algorithm == "packing" and report.failed != ["dual"]:
        return (
            "Algorithm 2 as printed can overfill a row or miss its ratio: "
            "try --algorithm packing-guarded."
        )
    if "dual" not in report.failed or not report._outcome.judgement.player.scales_duals:
        return "Follow the run with certify explain."
    if report.parameters.source == "given":
        return (
            "Leave out --lambda and --mu to use constants that are proved, or fitted to this run."
        )
    if report.dual.violations[0].arrival is not None:
        return "Follow the run with certify explain."
    return "Follow the run with certify explain, or find the first failure with --every-step."


def parameters_sentence(report: Report) -> str | None:
    pair = report.parameters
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
    if pair.source == "fitted" and not report._outcome.judgement.dual_by_construction:
        source = "fitted to this run; the duals do not follow them, so the check was real"
    elif pair.source == "fitted" and ("dual" in report.failed or report.dual.violated is None):
        source = "fitted to this run's prices"
    return f"λ = {lam}, μ = {mu}, {source}"


def chain(report: Report) -> list[tuple[str, str, str]]:
    """Dual, bound, LP and optimum: a label, a number, and how it is known."""
    safe = 1 if report.problem == "packing" else -1
    lp, optimum, dual = report.lp, report.optimum, report.dual
    how = f"checked by {dual.method}, " + (
        f"within {dual.tolerance:g}" if dual.tolerance else "exactly"
    )
    if dual.violations or dual.value is None or dual.violated is None:
        how = "infeasible, so it bounds nothing" if dual.violations else "not checked"
    relaxed = ", from a relaxation" if report.bound_method == "relaxation" else ""
    rows = [
        ("dual", _dual_figure(dual.value, report.bound, safe), how),
        (
            "bound",
            figure(report.bound, safe),
            "rigorous, along the run's prices" + relaxed if report.bound is not None else "",
        ),
    ]
    if lp.status == "optimal":
        exact = lp.exact is not None and 1 < lp.exact.denominator < 10**9
        note = (
            f"exactly {lp.exact}" if exact else "exact" if lp.exact is not None else "to 9 digits"
        )
        made = "explicit" if lp.method == "explicit" else "generated"
        rows.append(
            ("LP", figure(lp.value), f"{note}; {made}, {lp.rows:,} rows × {lp.columns:,} columns")
        )
    elif lp.status == "bounded":
        rows.append(("LP", _interval(lp.bound, lp.primal_bound, safe), f"bounded: {lp.reason}"))
    else:
        rows.append(("LP", "skipped", lp.reason or ""))
    if optimum.status == "optimal":
        milp = "by MILP, and proved exactly" if optimum.proof == "exact" else "by MILP"
        note = "by enumeration" if optimum.method == "enumeration" else milp
        rows.append(("optimum", figure(optimum.value), note))
    else:
        note = f"bounded: {optimum.reason}" if optimum.reason else "bounded"
        if optimum.proof == "solver":
            note += "; HiGHS calls the best solution optimal, which is not proved"
        rows.append(("optimum", _interval(optimum.bound, optimum.value, safe), note))
    return rows


def online_note(report: Report) -> str:
    """What kind of number the online value is."""
    solution = report._outcome.judgement.solution
    if report.online.violations:
        return "infeasible"
    if report.online.value is None:
        return "the run did not finish"
    if not isinstance(solution, Mapping):
        return ""
    note = "a 0/1 solution" if set(solution.values()) <= {0, 1} else "F(x), fractional"
    return note + "; x misses a knapsack-cover row of the LP" * (report.online.in_lp is False)


def actual_interval(report: Report) -> str | None:
    """Where the ratio to the optimum lies, while only an interval is known for the optimum."""
    run, optimum = report._outcome.judgement, report._outcome.optimum
    if optimum.optimal or run.violations:
        return None
    bound = None if optimum.bound is None else optimum.bound * margin(run.instance)
    least, most = (
        competitive_ratio(run.value, reference, run.instance.sign)
        for reference in (optimum.best.value if optimum.best else None, bound)
    )
    if least is None and most is None:
        return None
    return "in " + _interval(outward(least, -1), outward(most, 1), -1)


def _dual_figure(dual: float | None, bound: float | None, safe: int) -> str:
    """The nearest figure, unless rounding would put it beyond that of the bound."""
    if dual is None or bound is None or not math.isclose(dual, bound, rel_tol=2e-6):
        return figure(dual)
    beyond = safe * (float(figure(bound, safe)) - float(figure(dual))) > 0
    return figure(dual, safe if beyond else 0)


def gap_phrase(report: Report) -> str | None:
    """The distance from the online value to the best bound that the run proved."""
    outcome = report._outcome
    value, proof = outcome.judgement.value, outcome.strongest
    if value is None or proof is None or report.online.violations:
        return None
    gap = abs(value - proof.bound)
    share = nearest(gap / value) if value else None
    noise = report.online.exact is None and share and share < 1e-13
    size = "0, to rounding" if noise else figure(outward(gap, 1), 1)
    relative = "" if share is None else f" ({share:.1%} of the online value)"
    return size + relative + ("" if proof is outcome.proof else ", to the LP's bound")


def _interval(bound: float | None, reached: float | None, safe: int) -> str:
    ends = [
        "?" if bound is None else figure(bound, safe),
        "?" if reached is None else figure(reached, -safe),
    ]
    return "[{}, {}]".format(*(ends if safe < 0 else ends[::-1]))
