"""The report on one screen, as plain text."""

from collections.abc import Iterator, Sequence
from typing import Any

from certify.views.summary import numbers, words
from certify.views.summary.model import ApplicationReport, DescriptionReport, Figures, RatioReport
from instances.basics.errors import printable, shorten
from instances.basics.terminal import figure, table, wrapped

_RECORDS = 6
_CELL = 48


def report_text(figures: Figures) -> str:
    blocks = [_verdict(figures), _numbers(figures), _ratios(figures)]
    if figures.rounded:
        blocks.append(wrapped_table(list(words.rounded_rows(figures))))
    if figures.application:
        rounded = figures.rounded.application if figures.rounded else None
        blocks.append(_application(figures.application, numbers.solution_heading(figures), rounded))
    filled = filter(None, ("\n".join(line.rstrip() for line in block) for block in blocks))
    return "\n\n".join(filled)


def _verdict(figures: Figures) -> Iterator[str]:
    yield printable(f"{figures.verdict.upper()}: {words.subject(figures)}")
    for sentence in words.summary(figures):
        yield from wrapped(sentence)
    if advice := words.advice(figures):
        yield from wrapped(advice)


def _numbers(figures: Figures) -> Iterator[str]:
    order = "≥" if figures._run.instance.sign < 0 else "≤"
    rows = [
        ("  " + label if label == "dual" else f"{order} {label}", value, note)
        for label, value, note in numbers.chain(figures)
    ]
    rows.append(("  online", figure(figures.online.value), numbers.online_note(figures)))
    yield from wrapped_table(rows)


def wrapped_table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """A table whose last column runs on over several lines."""
    indent = " " * len(table([(*row[:-1], "|") for row in rows])[0][:-1]) if rows else ""
    for line in table(rows):
        yield from wrapped(line, indent)


def ratio_phrase(ratio: RatioReport, interval: str | None = None) -> str:
    """The known ratios, the proved ones rounded up. ``interval`` stands in for the actual one."""
    added = f" with the additive term {figure(ratio.additive)}" if ratio.additive else ""
    main = [
        ratio.best is not None and f"proved {figure(ratio.best, 1)}",
        ratio.claimed is not None and f"claimed {words.claimed_figure(ratio)}{added}",
        f"actual {figure(ratio.actual)}" if ratio.actual is not None else None,
        interval and f"actual {interval}",
    ]
    others = [("dual", ratio.dual, 0), ("bound", ratio.certified, 1), ("LP", ratio.lp, 1)]
    against = [
        f"{figure(value, way)} against the {name}"
        for name, value, way in others
        if value is not None
    ]
    return "; ".join(filter(None, [", ".join(own for own in main if own), ", ".join(against)]))


def _ratios(figures: Figures) -> Iterator[str]:
    rows = []
    if phrase := ratio_phrase(figures.ratio, numbers.actual_interval(figures)):
        rows.append(("ratio", phrase))
    if gap := numbers.gap_phrase(figures):
        rows.append(("gap", gap))
    rows += words.remarks(figures)
    application = figures.application
    if application and application.norm_ratio and (phrase := ratio_phrase(application.norm_ratio)):
        rows.append((f"{figure(application.norm)}-norm ratio", phrase))
    if figures.lp.natural is not None:
        rows.append(("natural LP", f"{figure(figures.lp.natural)}, {words.NATURAL}"))
    if sentence := words.parameters_sentence(figures):
        rows.append(("constants", sentence))
    if (explicit := figures.lp.explicit) and not explicit.agree:
        primal, dual = figure(explicit.primal), figure(explicit.dual)
        rows.append(("note", f"the solver HiGHS, in floats, gave LP {primal} and dual {dual}"))
    yield from wrapped_table(rows)


def cell_text(value: Any) -> str:
    """A fact or a record's entry of an application."""
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return figure(value) if isinstance(value, float) else str(value)


def _short(value: Any) -> str:
    return shorten(cell_text(value), _CELL)


def _application(
    application: ApplicationReport, heading: str, rounded: DescriptionReport | None
) -> Iterator[str]:
    online, best = application.online, application.optimum
    told = {heading: online, **({"rounded": rounded} if rounded else {}), "best offline": best}
    columns = [own.facts if own else {} for own in told.values()]
    facts = [
        (name.replace("_", " "), *(_short(own.get(name, "")) for own in columns))
        for name in best.facts
    ]
    yield from table([(application.kind, *told), *facts])
    if online and online.records:
        keys = list(online.records[0])
        shown = [[_short(row.get(key, "")) for key in keys] for row in online.records[:_RECORDS]]
        yield ""
        yield from table([[key.replace("_", " ") for key in keys], *shown])
        if (more := len(online.records) - _RECORDS) > 0:
            yield f"  … and {more:,} more in --json"
