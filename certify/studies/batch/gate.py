"""Which rows fail a batch, and what an update makes of its baseline."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from certify.studies.batch.baseline import (
    Accepted,
    entry,
    read_baseline,
    read_for_update,
    regression,
    write_baseline,
)
from certify.studies.batch.result import BatchResult
from certify.studies.batch.row import BatchRow
from instances.basics.errors import InputError, printable, quote
from instances.formats.loading import FilePath


class Gate:
    """The arguments are those of ``certify.batch``. The baseline is read before anything runs."""

    def __init__(
        self, path: FilePath | None, update: bool, prune: bool, accept_errors: bool, strict: bool
    ) -> None:
        if update and path is None:
            raise InputError("needs --baseline FILE", "--update-baseline")
        if (prune or accept_errors) and not update:
            raise InputError("needs --update-baseline", "--prune" if prune else "--accept-errors")
        if strict and update:
            raise InputError("give --strict or --update-baseline, not both")
        self._path, self._update, self._prune = path, update, prune
        self._accept_errors, self._strict = accept_errors, strict
        self._before: Mapping[str, Accepted] = {}

    def read(self, names: Sequence[str]) -> None:
        if self._path is None:
            return
        if self._update:
            self._before = read_for_update(self._path, self._prune)
            return
        self._before = read_baseline(self._path)
        if self._before.keys().isdisjoint(names):
            cause = (
                f"has none of these instances, such as {quote(names[0], 200)}, so nothing would be "
                "compared. Run from the folder that it was written from, or use --update-baseline"
            )
            raise InputError(cause, printable(str(self._path)))

    def compared(self, row: BatchRow) -> BatchRow:
        if self._path is None or self._update:
            return row
        return replace(row, regression=regression(row, self._before.get(row.name)))

    def result(self, rows: list[BatchRow], resumed: int) -> BatchResult:
        names = {row.name for row in rows}
        absent = [name for name in self._before if name not in names]
        missing, pruned = ([], absent) if self._prune else (absent, [])
        compares = self._path is not None and not self._update
        new = [row.name for row in rows if compares and row.name not in self._before]
        failing = list(filter(self._fails, rows))
        if self._strict:
            unrun = "It is in the baseline, and was not run."
            failing += [BatchRow(name, "undecided", message=unrun) for name in missing]
        return BatchResult(rows, failing, resumed, new, missing, pruned, self._strict)

    def _fails(self, row: BatchRow) -> bool:
        if self._update:
            was_error = row.name in self._before and self._before[row.name].verdict == "error"
            return row.verdict == "error" and not (self._accept_errors or was_error)
        if (self._strict or self._path is None) and row.verdict != "certified":
            return True
        return bool(row.regression or (self._strict and row._unfinished))

    def record(self, result: BatchResult) -> None:
        """Write an update. A row that fails it leaves its entry as it was."""
        if self._path is None or not self._update:
            return
        if len(result.failing) == len(result.rows):
            cause = "left as it was, since every instance ended in an error. The first: "
            raise InputError(cause + result.rows[0].message, printable(str(self._path)))
        dropped = set(result.pruned)
        kept = {name: own for name, own in self._before.items() if name not in dropped}
        accepted = {row.name: entry(row) for row in result.rows if not self._fails(row)}
        write_baseline(self._path, kept | accepted)
