"""A report's charts, as matplotlib figures. None touches pyplot, and a name is never mathtext."""

import io
import textwrap
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from certify.studies.worst_case.result import WorstCase
from certify.views.report.model import Report
from certify.views.summary.number_line import marks
from certify.views.symbols import number
from certify.views.walkthrough import walkthrough_of
from instances.basics.errors import InputError, printable, quote, shorten
from instances.basics.json_numbers import nearest

__all__ = ["chain", "objectives", "region", "slacks", "worst_case"]

_DUAL, _ONLINE, _OFFLINE, _BAD = "#1f6fc4", "#c2570c", "#6b7280", "#b3211e"
_STYLES = {
    "proof": (_DUAL, "D"),
    "offline": (_OFFLINE, "s"),
    "online": (_ONLINE, "o"),
    "failed": (_BAD, "X"),
}
_LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
_MOST_BARS = 25


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows other figures only once pyplot has been set up."""
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def chain(report: Report) -> Figure:
    """The dual, the bound, the LP, the optimum and the online value, on one scale."""
    figure, axes = _start(report, "From the dual to the online value", height=3)
    found = marks(report)
    for level, mark in enumerate(found):
        colour, shape = _STYLES[mark.kind]
        axes.plot([mark.low, mark.high], [level, level], color=colour, marker=shape, markersize=8)
    _name_rows(axes, [f"{mark.label}  {mark.text}" for mark in found])
    axes.axvline(0, color=_OFFLINE, linewidth=0.8)
    axes.grid(axis="y", linestyle=":")
    return figure


def objectives(report: Report) -> Figure:
    """The online value and the dual objective after each arrival. The run is played again."""
    figure, axes = _start(report, "The objectives after each arrival")
    walkthrough = walkthrough_of(report)
    trace, drawn = walkthrough.trace, " of this draw" * bool(report.random)
    online, dual = trace.objectives()
    axes.plot(*_floats(online), color=_ONLINE, label="online value" + drawn)
    if dual:
        axes.plot(*_floats(dual), "--", color=_DUAL, label="dual objective" + drawn)
    if (expected := nearest(walkthrough.expected)) is not None:
        axes.axhline(expected, color=_ONLINE, ls="-.", label="final expected online value")
    if report.optimum.status == "optimal" and report.optimum.value is not None:
        axes.axhline(report.optimum.value, color=_OFFLINE, ls=":", label="final offline optimum")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_xlabel("arrival")
    axes.legend()
    return _noted(figure, [trace.warning, *trace.notes])


def slacks(report: Report) -> Figure:
    """The dual constraints of least slack at the run's dual, violated ones first."""
    figure, axes = _start(report, "The dual's constraints, by slack")
    if (found := walkthrough_of(report).slacks) is None:
        return _instead(figure, "The run has no dual that was checked.")
    shown = found.constraints[:_MOST_BARS]
    figure.set_size_inches(9, 1.8 + 0.24 * len(shown))
    levels, widths = _floats(enumerate(own.slack for own in shown))
    bars = axes.barh(levels, widths, color=_DUAL)
    labels = [own.state if own.status == "tight" else number(own.slack) for own in shown]
    for place, own in enumerate(shown):
        if own.status == "violated":
            bars[place].set(facecolor="white", edgecolor=_BAD, hatch="////")
            labels[place] += " violated"
    _name_rows(axes, [shorten(own.where, 52) for own in shown])
    _name_rows(axes.twinx(), labels)
    axes.axvline(0, color=_OFFLINE, linewidth=0.8)
    axes.set_xlabel("slack")
    cut = f"Only the first {len(shown)} are drawn." * (len(shown) < len(found.constraints))
    return _noted(figure, [*found.notes, cut])


def region(report: Report) -> Figure:
    """The pairs (λ, μ) at which the run's dual is feasible, with the run's own pair."""
    figure, axes = _start(report, "Which λ and μ would do")
    if isinstance(found := walkthrough_of(report).region, str):
        return _instead(figure, found)
    if found.outline:
        axes.fill(*_floats(found.outline), color=_DUAL, alpha=0.2, label="feasible")
    if found.same_ratio:
        axes.plot(*_floats(found.same_ratio), "--", color=_ONLINE, label="the same ratio")
    if found.pivot > 0:
        axes.axhline(float(found.pivot), color=_OFFLINE, ls=":", label="no ratio from here up")
    if found.best:
        axes.plot(*_floats([found.best]), "D", color="black", mfc="w", clip_on=False, label="best")
    label = "this run: infeasible" if report.dual.violations else "this run"
    axes.plot(*_floats([found.chosen]), "o", color=_ONLINE, clip_on=False, label=label)
    across, up = _floats([(0, found.floor), (found.width, found.height)])
    axes.set(xlim=across, ylim=up, xlabel="λ", ylabel="μ")
    axes.legend()
    return _noted(figure, found.notes)


def worst_case(result: WorstCase) -> Figure:
    """Greedy's worst ratio against the number of requests, beside the paper's λ/(1 − μ)."""
    if not isinstance(result, WorstCase):
        raise InputError(f"expected what certify.worst_case() gives, got {quote(result)}")
    figure, axes = _titled("Greedy's worst ratio")
    known = [own for own in result.sizes if own.ratio.value is not None]
    ratios = [own.ratio.value or 0 for own in known]
    axes.plot([own.requests for own in known], ratios, "o-", color=_ONLINE, label="the worst case")
    if rest := [own for own in result.sizes if own.status == "undecided"]:
        least = [own.ratio.lower or 1 for own in rest]
        axes.plot([own.requests for own in rest], least, "^", color=_OFFLINE, label="at least")
    notes = []
    if result.theorem_ratio is None:
        notes.append("No pair λ, μ is known for these costs and loads.")
    else:
        axes.axhline(result.theorem_ratio, color=_DUAL, ls="--", label="the paper's λ/(1 − μ)")
    if endless := [own.requests for own in result.sizes if own.status == "unbounded"]:
        notes.append(f"With {endless[0]} requests or more, the ratio has no bound.")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="requests", ylabel="ratio", xlim=(0.5, result.requests + 0.5))
    axes.legend()
    return _noted(figure, notes)


def _start(report: Report, title: str, height: float = 4.5) -> tuple[Figure, Axes]:
    if not isinstance(report, Report):
        raise InputError(f"expected a report, such as certify.run() gives, got {quote(report)}")
    return _titled(f"{title}: {shorten(report.algorithm, 24)}", height)


def _titled(title: str, height: float = 4.5) -> tuple[Figure, Axes]:
    figure = _Figure(figsize=(7, height), layout="constrained")
    figure.suptitle(printable(title), **_LITERAL)
    axes = figure.add_subplot()
    axes.spines[["top", "right"]].set_visible(False)
    return figure, axes


def _floats(points: Iterable[tuple[Fraction | int, Fraction | int]]) -> list[list[float]]:
    """The x and the y of some points. A number too large for a float is not drawn."""
    listed = [[nearest(Fraction(value)) for value in point] for point in points]
    return [[float("nan" if own[k] is None else own[k] or 0) for own in listed] for k in (0, 1)]


def _name_rows(axes: Axes, names: list[str]) -> None:
    axes.set_yticks(range(len(names)), map(printable, names), **_LITERAL)
    axes.set_ylim(max(1, len(names)) - 0.5, -0.5)


def _noted(figure: Figure, notes: Iterable[str | None]) -> Figure:
    if text := " ".join(filter(None, notes)):
        figure.supxlabel(textwrap.fill(printable(text), 100), fontsize="small", **_LITERAL)
    return figure


def _instead(figure: Figure, reason: str) -> Figure:
    """A figure that says why there is nothing to draw."""
    figure.axes[0].set_axis_off()
    figure.text(0.5, 0.5, textwrap.fill(printable(reason), 60), ha="center", **_LITERAL)
    return figure
