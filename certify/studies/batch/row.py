"""One case's run, and the row that it becomes."""

import time
from dataclasses import dataclass, field, fields, replace
from typing import Any

from certify.running.outcome import Outcome
from certify.studies.batch.cases import Case
from certify.studies.workers.settings import Settings
from certify.studies.workers.shipping import Shipped
from certify.views.report.model import Report, build_report
from certify.views.summary import words
from instances.basics import clock
from instances.basics.errors import CertifyError, UnfinishedError

VERDICTS = ("certified", "refuted", "undecided", "error")


@dataclass(frozen=True)
class BatchRow:
    """One instance's result. docs/batch.md defines each field; what is unknown is None."""

    name: str
    verdict: str
    failed: list[str] = field(default_factory=list)
    problem: str | None = None
    algorithm: str | None = None
    online: float | None = None
    dual: float | None = None
    bound: float | None = None
    lp: float | None = None
    optimum: float | None = None
    ratio_claimed: float | None = None
    ratio_certified: float | None = None
    ratio_actual: float | None = None
    regression: str | None = None
    message: str = ""
    ratio_best: float | None = None
    rounded: float | None = None
    ratio_rounded: float | None = None
    random: str | None = None
    additive: float | None = None
    _sign: int = field(default=1, repr=False, compare=False)
    """1 if the problem minimises and −1 if it maximises: a bound is shown rounded the other way."""
    _seconds: float = field(default=0.0, repr=False, compare=False)
    _notes: list[str] = field(default_factory=list, repr=False, compare=False)
    _unfinished: str | None = field(default=None, repr=False, compare=False)
    """What the time limit cut short, in a run that may have its verdict all the same."""

    @property
    def _fails_as(self) -> str:
        """The verdict that a failing row counts as. A certified one is worse, or unfinished."""
        if self.verdict != "certified":
            return self.verdict
        return "refuted" if self.regression else "undecided"

    def to_dict(self) -> dict[str, Any]:
        """The row as plain JSON values."""
        return {column: getattr(self, column) for column in COLUMNS}


COLUMNS = [own.name for own in fields(BatchRow) if not own.name.startswith("_")]


def run_case(case: Case, shipped: Shipped, settings: Settings) -> BatchRow:
    """A worker's task."""
    started, notes = time.monotonic(), list[str]()
    try:
        with clock.limit(settings.time_limit):
            row = _row(case.name, settings.outcome(case.load(notes), shipped.unpack()))
    except CertifyError as error:
        row = failure(case.name, error)
    return replace(
        row,
        algorithm=row.algorithm and shipped.at_home(row.algorithm),
        message=shipped.at_home(row.message),
        _seconds=time.monotonic() - started,
        _notes=notes,
    )


def failure(name: str, error: Exception) -> BatchRow:
    verdict = "undecided" if isinstance(error, UnfinishedError) else "error"
    return BatchRow(name, verdict, message=str(error))


def certified_ratio(report: Report) -> float | None:
    """Without duals of its own, an algorithm's ratio is certified by those of the LP."""
    return report.ratio.lp if report.dual.value is None else report.ratio.certified


def _row(name: str, outcome: Outcome) -> BatchRow:
    """The numbers and the words are the report's, so that a row is rounded as a single run is."""
    report = build_report(outcome)
    optimal = report.optimum.status == "optimal"
    return BatchRow(
        name=name,
        verdict=report.verdict,
        failed=report.failed,
        problem=report.problem,
        algorithm=report.algorithm,
        online=report.online.value,
        dual=report.dual.value,
        bound=report.lp.bound if report.dual.value is None else report.bound,
        lp=report.lp.value,
        optimum=report.optimum.value if optimal else None,
        ratio_claimed=report.ratio.claimed,
        ratio_certified=certified_ratio(report),
        ratio_actual=report.ratio.actual,
        message=" ".join(words.findings(report)),
        ratio_best=report.ratio.best,
        rounded=report.rounded.value if report.rounded else None,
        ratio_rounded=report.rounded.ratio if report.rounded else None,
        random=report.random.method if report.random else None,
        additive=report.ratio.additive,
        _sign=outcome.judgement.instance.sign,
        _unfinished=_cut_short(report),
    )


def _cut_short(report: Report) -> str | None:
    for what, part in (("LP", report.lp), ("optimum", report.optimum)):
        if part.status != "optimal" and "time limit was reached" in (part.reason or ""):
            return f"The time limit came before its {what} was solved."
    return None
