"""What a search found."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from certify.studies.text import as_lines, in_blocks, instance_outline
from certify.views.report.model import Report
from certify.views.summary.model import JsonResult
from certify.views.summary.numbers import actual_interval
from instances.basics.notes import counted
from instances.basics.terminal import figure
from instances.formats.writing import dumps, to_json
from instances.problems.any_problem import Instance

_UNTESTED = {
    "dual": "No dual was put to the test: there was none, or λ and μ were fitted to each run.",
    "ratio": "No ratio was put to the test, since none was claimed.",
    "invariant": "No invariant was put to the test, since none was stated.",
}


@dataclass(frozen=True)
class SearchResult(JsonResult):
    """``print`` it, or read it as the JSON of ``to_json``. docs/search.md defines each field."""

    problem: str
    algorithm: str
    seed: int
    worst: bool
    verdict: str
    claim: str | None
    trials: int
    undecided: int
    reason: str | None
    also_failed: list[str]
    untested: list[str]
    cut_short: bool
    instance: Instance | None = field(repr=False)
    report: Report | None = field(repr=False)
    skipped: int = 0
    family_count: int | None = None
    trials_asked: int | None = None

    @property
    def ratio(self) -> float | None:
        """The true ratio on ``instance``."""
        return self.report.ratio.actual if self.report else None

    def to_dict(self) -> dict[str, Any]:
        """The result as plain JSON values."""
        last = {"skipped": self.skipped, "family_count": self.family_count}
        last["trials_asked"] = self.trials_asked
        plain = {k: v for k, v in vars(self).items() if k not in ("instance", "report", *last)}
        return {
            "format": 1,
            **plain,
            "ratio": self.ratio,
            "instance": self.instance and to_json(self.instance),
            "report": self.report and self.report.to_dict(),
            **last,
        }

    def __str__(self) -> str:
        shown = self.instance and (instance_outline(self.instance) or dumps(self.instance).rstrip())
        return in_blocks(as_lines(self._sentences()), [shown or ""], [str(self.report or "")])

    def _sentences(self) -> Iterator[str]:
        effort = f"{counted(self.trials, 'trial')} (seed {self.seed})"
        if self.verdict == "undecided":
            yield f"UNDECIDED: no run of {self.algorithm} could be judged in {effort}."
        elif self.worst and self.report:
            ratio = "unbounded" if self.ratio is None else figure(self.ratio)
            if self.report.optimum.status != "optimal":
                ratio = actual_interval(self.report) or "not known"
            yield f"WORST: the true ratio of {self.algorithm} is {ratio} here, after {effort}."
        elif self.claim:
            yield f"FOUND: the {self.claim} claim of {self.algorithm} fails, after {effort}."
            if self.cut_short:
                yield "The time limit came first, so a smaller instance may do."
        else:
            yield f"NONE FOUND: {self.algorithm} survived {effort}. That is not a proof."
            yield from (_UNTESTED[claim] for claim in self.untested)
            if self.family_count is not None:
                given = counted(self.family_count, "instance", "different instances")
                yield f"The family gave only {given}, which certify exhaust would settle."
        stopped = self.cut_short and (self.worst or not self.claim)
        if stopped and self.trials < (self.trials_asked or 0):
            yield (
                f"Time ran out after {self.trials:,} of {self.trials_asked:,} trials: "
                "raise --time-limit to run them all."
            )
        if self.skipped:
            yield f"Skipped, as outside its accepts() or bad input: {self.skipped:,}."
        if self.reason:
            count = f"Undecided: {self.undecided:,}, the first" if self.undecided else "That is"
            yield f"{count} because {self.reason}."
        for claim in self.also_failed:
            yield f"The {claim} claim failed on another instance: hunt it with --claim {claim}."
