"""What holds on a whole family."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from certify.studies.ratios import TrueRatio
from certify.studies.text import as_lines, in_blocks, instance_outline, instance_text
from certify.views.report.model import Report
from certify.views.summary.model import JsonResult, plain_json
from instances.basics.errors import InputError, printable, quote
from instances.basics.notes import counted
from instances.formats.writing import to_json
from instances.problems.any_problem import Instance


@dataclass(frozen=True)
class ExhaustResult(JsonResult):
    """``print`` it, or read it as the JSON of ``to_json``. docs/families.md defines each field."""

    family: str
    algorithm: str
    verdict: str
    claim: str | None
    count: int | None
    instances: int
    skipped: int
    undecided: int
    reason: str | None
    ratio: TrueRatio
    instance: Instance | None = field(repr=False)
    report: Report | None = field(repr=False)
    _claimed: bool = field(default=True, repr=False, compare=False)
    _below_zero: bool = field(default=False, repr=False, compare=False)
    _doubt: str | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The result as plain JSON values."""
        plain = {"format": 1, **plain_json(replace(self, instance=None, report=None))}
        with suppress(InputError):  # a cost that is a Python function has no file
            plain["instance"] = self.instance and to_json(self.instance)
        return plain | {"report": self.report and self.report.to_dict()}

    def __str__(self) -> str:
        shown = self.instance and (instance_outline(self.instance) or instance_text(self.instance))
        return in_blocks(as_lines(self._sentences()), [shown or ""], [str(self.report or "")])

    def _sentences(self) -> Iterator[str]:
        name, family = printable(self.algorithm), quote(self.family, 200)
        count = counted(self.instances, "instance")
        if self.verdict == "refuted":
            yield f"REFUTED: the {self.claim} claim of {name} fails on {family}, after {count}."
        elif self.verdict == "certified":
            which = f"all {count}" if self.instances > 1 else "the one instance"
            within = " that it accepts" if self.skipped else ""
            yield f"CERTIFIED: {name} on {which} of {family}{within}."
            if not self._claimed:
                yield "It claims no ratio, so none was checked."
        else:
            yield f"UNDECIDED: {name} on {family}, because {self.reason}."
            of = f" of {self.count:,}" if self.count else ""
            yield f"Certified: {self.instances - self.undecided:,}{of}. None was refuted."
        if self.skipped:
            yield f"Skipped, as outside its accepts(): {self.skipped:,}."
        if self._below_zero and self.verdict != "refuted" and not self.ratio.unbounded:
            yield "Where the optimum or the online cost is below 0, there is no ratio to count."
        among = "" if self.verdict == "certified" else " among those"
        if self._doubt:
            yield f"The worst true ratio{among} is {self.ratio}. {self._doubt}"
            yield from ["The lower end is reached on this instance:"] * bool(self.instance)
        elif self.instance and self.verdict != "refuted":
            yield f"The worst true ratio{among} is {self.ratio}, first on this instance:"
