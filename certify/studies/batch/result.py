"""What a batch found."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from certify.studies.batch.row import VERDICTS, BatchRow
from certify.studies.text import as_lines, in_blocks
from instances.basics.notes import counted
from instances.basics.terminal import figure, table, wrapped

_SHOWN = 40
"""A larger batch shows only the rows that are not certified, or have got worse."""


@dataclass(frozen=True)
class BatchResult:
    """``rows`` in the order given. ``print`` it for the summary."""

    rows: list[BatchRow]
    failing: list[BatchRow]
    """The rows that are not certified; or, against a baseline, those that have got worse.

    A strict batch adds an undecided row for each name that is ``missing``.
    """
    resumed: int
    """How many rows were kept from an interrupted batch."""
    new: list[str]
    """The names that the baseline lacks."""
    missing: list[str]
    """The baseline's names that this batch lacks."""
    pruned: list[str] = field(default_factory=list)
    """The names that an update dropped from the baseline."""
    _strict: bool = field(default=False, repr=False)

    def __str__(self) -> str:
        notable = [row for row in self.rows if row.verdict != "certified" or row.regression]
        shown = self.rows if len(self.rows) <= _SHOWN else notable
        head = ["instance", "verdict", "best ratio", "online", "bound", "certified", "claimed"]
        head += ["rounded", "its ratio"] * any(row.rounded is not None for row in shown)
        return in_blocks(
            table([head, *(_cells(row)[: len(head)] for row in shown)]) if shown else [],
            [line for row in notable for line in _details(row)],
            as_lines(self._totals()),
        )

    def _totals(self) -> Iterator[str]:
        counts = Counter(row.verdict for row in self.rows)
        verdicts = ", ".join(f"{counts[name]:,} {name}" for name in VERDICTS if counts[name])
        yield f"{counted(len(self.rows), 'instance')}: {verdicts}."
        if rated := [row for row in self.rows if row.ratio_best is not None]:
            worst = max(rated, key=lambda row: row.ratio_best or 0)
            yield f"The worst proved ratio is {figure(worst.ratio_best, 1)}, on {worst.name}."
        if self.resumed:
            yield f"Kept from an interrupted batch: {self.resumed:,}."
        if worse := sum(row.regression is not None for row in self.rows):
            yield f"Worse than the baseline: {worse:,}."
        for names, what in ((self.new, "Not in"), (self.missing, "Not run, though in")):
            if names:
                more = f" and {len(names) - 3:,} more" if len(names) > 3 else ""
                yield f"{what} the baseline: {', '.join(names[:3])}{more}."
        if self.pruned:
            yield f"Dropped from the baseline: {', '.join(self.pruned)}."
        if self._strict:
            yield from self._strict_failures()

    def _strict_failures(self) -> Iterator[str]:
        missing = set(self.missing)
        for row in self.failing:
            if row.name in missing or (row.verdict == "certified" and not row.regression):
                yield f"STRICT: {row.name} fails. {row._unfinished or row.message}"
            elif not row.regression:
                yield f"STRICT: {row.name} fails. Its verdict is {row.verdict}."


def _cells(row: BatchRow) -> list[str]:
    plus = f", additive {figure(row.additive)}" if row.additive else ""
    return [
        row.name,
        row.verdict + (f" ({', '.join(row.failed)})" if row.failed else ""),
        _cell(row.ratio_best, 1),
        _cell(row.online, mark=" (a sample's mean)" * (row.random == "sampling")),
        _cell(row.bound, -row._sign),
        _cell(row.ratio_certified, 1),
        _cell(row.ratio_claimed, mark=plus),
        _cell(row.rounded),
        _cell(row.ratio_rounded, 1),
    ]


def _cell(value: float | None, direction: int = 0, mark: str = "") -> str:
    return "" if value is None else figure(value, direction) + mark


def _details(row: BatchRow) -> Iterator[str]:
    if row.regression:
        yield from wrapped(f"WORSE: {row.name} {row.regression}.", "  ")
    if row.verdict != "certified":
        first, *rest = row.message.removeprefix("./").split("\n")
        yield from wrapped(first if first.startswith(row.name) else f"{row.name}: {first}", "  ")
        yield from (line for text in rest for line in wrapped(text, "    "))
