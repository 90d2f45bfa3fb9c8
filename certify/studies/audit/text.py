"""The audit as plain text."""

from collections import Counter
from collections.abc import Iterator, Sequence

from certify.studies.audit.running import Row
from certify.studies.text import in_blocks
from instances.basics.errors import printable
from instances.basics.notes import counted
from instances.basics.terminal import table, wrapped

_INDENT = "    "


def audit_text(rows: Sequence[Row], *, whole: bool) -> str:
    summary = table([[row.statement, _verdict(row), row.claim] for row in rows])
    return in_blocks(summary, *map(_details, rows), _closing(rows, whole))


def _verdict(row: Row) -> str:
    if row.verdict == "held":
        return f"held on {counted(row.runs, 'run')}"
    if row.verdict == "refuted":
        return "REFUTED by a family" if row.family else f"REFUTED on {row.failures} of {row.runs}"
    return row.verdict


def _details(row: Row) -> Iterator[str]:
    if row.witness:
        yield printable(f"{row.statement} is refuted by {row.witness.instance}")
        yield from wrapped(_INDENT + row.witness.text, _INDENT)
        yield printable(f"{_INDENT}$ {row.witness.command}")
    elif row.reason:
        yield f"{row.statement} is undecided"
        yield from wrapped(_INDENT + row.reason, _INDENT)


def _closing(rows: Sequence[Row], whole: bool) -> Iterator[str]:
    counts = Counter(row.verdict for row in rows)
    yield ", ".join(f"{count} {verdict}" for verdict, count in sorted(counts.items())) + "."
    if counts["held"]:
        yield "To hold on these runs is evidence, not a proof."
    if counts["untested"]:
        yield "Untested: no instance met the statement's hypothesis."
    for row in rows if whole else ():
        if row.verdict != row.expected:
            yield f"Unexpected: {row.statement} is {row.verdict}, and the docs say {row.expected}."
