"""The numbers of a report, from the dual to the online value, each with a note on what it is."""

import math

from certify.views.problems import view_of
from certify.views.summary.model import Figures, LPReport, OptimumReport
from instances.basics.json_numbers import nearest, outward
from instances.basics.notes import counted
from instances.basics.terminal import figure
from instances.problems.pricing import margin


def chain(figures: Figures) -> list[tuple[str, str, str]]:
    """Dual, bound, LP and optimum: a label, a number, and what it is and how it is known."""
    safe = -figures._run.instance.sign
    return [
        ("dual", _dual_figure(figures.dual.value, figures.bound, safe), _dual_note(figures)),
        ("bound", figure(figures.bound, safe), _bound_note(figures)),
        ("LP", *_lp_entry(figures.lp, safe)),
        ("optimum", *_optimum_entry(figures.optimum, safe)),
    ]


def _dual_note(figures: Figures) -> str:
    dual = figures.dual
    if not figures._run.player.has_duals:
        return "the algorithm gives no duals"
    if dual.value is None:
        return "the run's duals were not checked"
    whose = f"objective of the run's {'expected ' * bool(figures.random)}duals"
    if dual.violations:
        return f"{whose}: infeasible, so it bounds nothing"
    if dual.violated is None:
        return f"{whose}, which were not fully checked"
    within = f"feasible within {dual.tolerance:g}" if dual.tolerance else "exactly feasible"
    unlisted = " (checked without listing every constraint)" * (dual.method != "enumeration")
    return f"{whose}, which are {within}{unlisted}"


def _bound_note(figures: Figures) -> str:
    if figures.bound is None:
        return ""
    if figures.bound_method == "lp":
        return "proved by the LP's duals, not by the run's own"
    if figures.bound_method == "relaxation":
        return "proved by rescaling those duals; a longer search might prove more"
    return "proved by rescaling those duals"


def _lp_entry(lp: LPReport, safe: int) -> tuple[str, str]:
    what = "best possible with fractions"
    if lp.status == "skipped":
        return "skipped", lp.reason or ""
    if lp.status == "bounded":
        ends = _interval(lp.bound, lp.primal_bound, safe)
        return ends, f"the {what} is in this range: {lp.reason}"
    note = "to 9 digits" if lp.exact is None else "exact"
    if lp.exact is not None and 1 < lp.exact.denominator < 10**9:
        note = f"exactly {lp.exact}"
    if lp.method == "prices":
        return figure(lp.value), f"{what}, {note} (by a price on each link)"
    size = f"{counted(lp.rows or 0, 'row')} × {counted(lp.columns or 0, 'column')}"
    size += " were needed" * (lp.method != "explicit")
    return figure(lp.value), f"{what}, {note} ({size})"


def _optimum_entry(optimum: OptimumReport, safe: int) -> tuple[str, str]:
    what = "best possible in hindsight"
    if optimum.status == "optimal":
        how = {"enumeration": "from a complete search", "lp": "which the LP attains"}
        return figure(optimum.value), f"{what}, {how.get(optimum.method, 'proved exactly')}"
    note = f"the {what} is in this range" + f": {optimum.reason}" * bool(optimum.reason)
    if optimum.proof == "solver":
        note += "; the solver HiGHS calls the best one found optimal, which is not proved"
    return _interval(optimum.bound, optimum.value, safe), note


def online_note(figures: Figures) -> str:
    """What kind of number the online value is."""
    run = figures._run
    if figures.online.violations:
        return "infeasible on some outcome" if figures.random else "infeasible"
    if figures.online.value is None:
        return "the run did not finish"
    if figures.random and run.is_sampled:
        ends = figures.random.interval
        within = ends and f"; 95% confidence interval [{figure(ends[0])}, {figure(ends[1])}]"
        return f"a sample's mean, which proves nothing{within or ''}"
    if figures.random:
        exact = figures.online.exact
        short = exact is not None and 1 < exact.denominator < 10**9
        return "the expectation over the algorithm's draws" + f", exactly {exact}" * short
    note = "the algorithm's " + ("cost" if run.instance.sign > 0 else "value")
    note += view_of(run.instance).solution_note(run.solution)
    return note + "; x misses a knapsack-cover row of the LP" * (figures.online.in_lp is False)


def solution_heading(figures: Figures) -> str:
    """What the online solution is called where it is described."""
    return f"online, seed {figures.random.seed}" if figures.random else "online"


def actual_interval(figures: Figures) -> str | None:
    """Where the ratio to the optimum lies, while only an interval is known for the optimum."""
    run, optimum = figures._run, figures._outcome.optimum
    if optimum.optimal or run.violations:
        return None
    bound = None if optimum.bound is None else optimum.bound * margin(run.instance)
    least = figures._outcome.ratio_to(optimum.best.value if optimum.best else None)
    most = figures._outcome.ratio_to(bound)
    if least is None and most is None:
        return None
    return "in " + _interval(outward(least, -1), outward(most, 1), -1)


def _dual_figure(dual: float | None, bound: float | None, safe: int) -> str:
    """The nearest figure, unless rounding would put it beyond that of the bound."""
    if dual is None or bound is None or not math.isclose(dual, bound, rel_tol=2e-6):
        return figure(dual)
    beyond = safe * (float(figure(bound, safe)) - float(figure(dual))) > 0
    return figure(dual, safe if beyond else 0)


def gap_phrase(figures: Figures) -> str | None:
    """The distance from the online value to the best bound that the run proved."""
    outcome = figures._outcome
    value, proof = outcome.judgement.value, outcome.strongest
    if value is None or proof is None or figures.online.violations or outcome.judgement.is_sampled:
        return None
    gap = abs(value - proof.bound)
    share = nearest(gap / abs(value)) if value else None
    noise = figures.online.exact is None and share and share < 1e-13
    size = "0, but for rounding," if noise else figure(outward(gap, 1), 1)
    relative = "" if share is None else f" ({share:.1%} of the online value)"
    own = proof is outcome.proof and not outcome.borrowed
    return f"{size}{relative} between online and the {'bound' if own else 'LP'}"


def _interval(bound: float | None, reached: float | None, safe: int) -> str:
    ends = [(bound, safe), (reached, -safe)]
    texts = ["?" if end is None else figure(end, direction) for end, direction in ends]
    return "[{}, {}]".format(*(texts if safe < 0 else texts[::-1]))
