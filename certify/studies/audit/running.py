"""Run the checks, and turn what they find into one row a statement."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from certify.studies.audit.cases import Case
from certify.studies.audit.comparisons import Check, Failure
from certify.studies.audit.growth import GrowingSequence, Member, outgrows
from certify.studies.audit.problems import SECTIONS, STATEMENTS
from certify.studies.audit.statements import Statement
from certify.studies.audit.study import AnyStudy, StandIns
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError, hint, quote
from instances.basics.numbers import show


@dataclass(frozen=True)
class Witness:
    """The smallest instance that refutes a statement, or the family that does."""

    instance: str
    text: str
    command: str


@dataclass
class Row:
    """``runs`` counts the instances that met the hypothesis, and ``failures`` those that failed."""

    statement: str
    claim: str
    expected: Literal["held", "refuted"]
    verdict: Literal["held", "refuted", "undecided", "untested"] = "untested"
    runs: int = 0
    comparisons: int = 0
    failures: int = 0
    witness: Witness | None = None
    family: list[Member] = field(default_factory=list)
    reason: str | None = None
    """Why some run could not be judged."""


def select(names: Sequence[str]) -> list[Statement]:
    """The statements with these names; all of them, for none."""
    known = {statement.name: statement for statement in STATEMENTS}
    for name in names:
        if name not in known:
            raise InputError(f"there is no statement {quote(name)}; {hint(name, known)}")
    return [known[name] for name in dict.fromkeys(names or known)]


def select_for(names: Sequence[str], problem: str) -> list[Statement]:
    """Likewise, of the statements that one instance of this problem can test."""
    testable = [s for s in SECTIONS[problem].statements if not isinstance(s.test, GrowingSequence)]
    for statement in select(names) if names else ():
        if statement not in testable:
            raise InputError(f"cannot be tested on one {problem} instance", statement.name)
    return select(names) if names else testable


def audit(
    statements: Sequence[Statement], cases: Sequence[Case], stand_ins: StandIns | None = None
) -> list[Row]:
    """A statement's witness is the first of ``cases`` that refutes it."""
    stand_ins = stand_ins or {}
    studies = [AnyStudy(c, stand_ins, SECTIONS[c.instance.problem].tolerance) for c in cases]
    rows = []
    for statement in statements:
        clock.progress(statement.name)
        row = Row(statement.name, statement.claim, "refuted" if statement.known_false else "held")
        if isinstance(statement.test, GrowingSequence):
            _grow(row, statement.test, stand_ins)
        else:
            for study in studies:
                if statement in SECTIONS[study.instance.problem].statements:
                    _try(row, statement.test, study)
        if row.witness or row.reason or row.runs:
            row.verdict = "refuted" if row.witness else "undecided" if row.reason else "held"
        rows.append(row)
    return rows


def _try(row: Row, check: Check, study: AnyStudy) -> None:
    made = 0
    failure: Failure | None = None
    try:
        clock.tick()
        for failure in check(study):
            made += 1
            if failure:
                break
    except UnfinishedError as error:
        row.reason = row.reason or f"{study.case.name}: {error}"
        return
    row.runs += made > 0
    row.comparisons += made
    if failure:
        row.failures += 1
        command = study.case.command(failure.words or f"audit {row.statement} --instance FILE")
        row.witness = row.witness or Witness(study.case.name, failure.text, command)


def _grow(row: Row, family: GrowingSequence, stand_ins: StandIns) -> None:
    try:
        clock.tick()
        row.family = family.members(stand_ins)
    except UnfinishedError as error:
        row.reason = str(error)
        return
    row.runs = row.comparisons = len(row.family)
    if outgrows(row.family):
        row.failures = row.runs
        sizes, ratios, bounds = (
            ", ".join(show(value, 4) for value in column)
            for column in zip(*((m.size, m.ratio, m.bound) for m in row.family), strict=True)
        )
        text = f"for n = {sizes} the ratio is {ratios}, where the O(·) holds {bounds}"
        largest = family.case(family.sizes[-1])
        own = f"certify audit {row.statement}"
        command = largest.command(family.words) if family.words else own
        row.witness = Witness(family.name, text, command)


def outcome(rows: Sequence[Row], *, whole: bool) -> Literal["certified", "refuted", "undecided"]:
    """The exit status, by name. The ``whole`` audit expects the documented refutations."""
    if any(row.verdict == "refuted" and not (whole and row.expected == "refuted") for row in rows):
        return "refuted"
    if whole:
        settled = all(row.verdict == row.expected for row in rows)
    else:
        verdicts = {row.verdict for row in rows}
        settled = "held" in verdicts and "undecided" not in verdicts
    return "certified" if settled else "undecided"
