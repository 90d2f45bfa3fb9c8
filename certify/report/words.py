"""The sentences of a report, shared by every view of it. Names in them are the user's raw text."""

import math

from certify.report.counting import total_constraints
from certify.report.model import Report, ViolationReport
from certify.terminal import figure
from instances.errors import shorten
from instances.numbers import show

_LONGEST_NAME = 160


def violation_sentence(violation: ViolationReport) -> str:
    where = violation.where
    where = shorten(where, _LONGEST_NAME)
    when = "" if violation.arrival is None else f" (after arrival {violation.arrival})"
    if violation.family in ("request", "decision") and "request" in violation.names:
        return where + when
    lhs, rhs, excess = (show(violation.exact[side], 7) for side in ("lhs", "rhs", "excess"))
    return f"{where}{when}: {lhs} {'>' if violation.relation == '<=' else '<'} {rhs}, by {excess}"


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
        own = report.dual.value is not None
        found = report.ratio.dual if own else report.ratio.lp or report.ratio.actual
        factor = "further apart than" if found is None else f"a factor {figure(found)} apart, over"
        sentences.append(
            f"The online value and {'its dual' if own else 'the offline bound'} are {factor} "
            f"the claimed {figure(report.ratio.claimed)}."
        )
    return sentences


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
    if "dual" in report.failed and report.parameters.source == "given":
        return (
            "Leave out --lambda and --mu to use constants that are proved, or fitted to this run."
        )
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
    if pair.source == "fitted" and "dual" in report.failed:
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
        ("dual", figure(dual.value, safe if _same(dual.value, report.bound) else 0), how),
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
    by = "the solver" if optimum.proof == "solver" else "the bound above"
    if optimum.status == "optimal":
        note = "by enumeration" if optimum.method == "enumeration" else f"by MILP; proved by {by}"
        rows.append(("optimum", figure(optimum.value), note))
    else:
        note = f"bounded{' by the solver' if optimum.proof == 'solver' else ''}: {optimum.reason}"
        rows.append(("optimum", _interval(optimum.bound, optimum.value, safe), note))
    return rows


def _same(first: float | None, second: float | None) -> bool:
    """Whether two figures are so close that rounding them differently could swap their order."""
    return first is not None and second is not None and math.isclose(first, second, rel_tol=2e-6)


def gap_figure(report: Report) -> str:
    noise = (
        report.online.exact is None and report.gap.absolute and (report.gap.relative or 1) < 1e-13
    )
    return "0, to rounding" if noise else figure(report.gap.absolute, 1)


def _interval(bound: float | None, reached: float | None, safe: int) -> str:
    ends = [
        "?" if bound is None else figure(bound, safe),
        "?" if reached is None else figure(reached, -safe),
    ]
    return "[{}, {}]".format(*(ends if safe < 0 else ends[::-1]))
