"""The files that grow while a batch runs: its rows, and the journal from which it resumes."""

import json
import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from certify.studies.batch.formats import CSV_HEAD, csv_line, json_line
from certify.studies.batch.row import BatchRow
from certify.studies.workers.attached_files import digest
from instances.basics.errors import InputError, printable
from instances.basics.files import write_whole


def _is_special(path: Path) -> bool:
    """Whether it is a device or a pipe, which can be neither rewritten nor resumed."""
    return path.parent == Path("/dev") or (os.path.exists(path) and not os.path.isfile(path))


class _Lines:
    """A file that only ever gains whole lines."""

    def __init__(self, path: Path, head: str) -> None:
        self._path = path
        try:
            if not _is_special(path):
                write_whole(path, head)
            self._file = path.open("ab", buffering=0)
        except OSError as error:
            raise self._refusal(error) from None
        if _is_special(path):
            self.add(head)

    def add(self, line: str) -> None:
        data, written = line.encode(), 0
        try:
            while written < len(data):
                written += self._file.write(data[written:])
        except BrokenPipeError:
            raise
        except OSError as error:
            with suppress(OSError):  # the disk is full
                self._file.truncate(self._file.tell() - written)
            raise self._refusal(error) from None

    def _refusal(self, error: OSError) -> InputError:
        return InputError(f"cannot be written: {error.strerror}", printable(str(self._path)))

    def close(self) -> None:
        self._file.close()


class RowFile(_Lines):
    """CSV if the name ends in .csv, else JSON Lines: rows as they come, and at last in order."""

    def __init__(self, path: Path) -> None:
        is_csv = path.suffix.lower() == ".csv"
        self._head, self._line = (CSV_HEAD, csv_line) if is_csv else ("", json_line)
        super().__init__(path, self._head)

    def write(self, row: BatchRow) -> None:
        self.add(self._line(row))

    def finish(self, rows: Sequence[BatchRow]) -> None:
        self.close()
        if not _is_special(self._path):
            write_whole(self._path, [self._head, *map(self._line, rows)])


class Journal(_Lines):
    """Finished rows, each under a key that covers all that it depends on.

    It lies beside an output, and is removed once the batch is complete.
    """

    def __init__(self, beside: Path, fresh: bool) -> None:
        path = beside.with_name(f".certify-{digest(beside.name)[:12]}.resume")
        self.rows: dict[str, BatchRow] = {}
        with suppress(OSError):
            for line in () if fresh else path.read_bytes().splitlines():
                # A power cut may have torn a line.
                with suppress(ValueError, TypeError):
                    key, seal, row = json.loads(line)
                    if seal == digest(key, row):
                        self.rows[key] = BatchRow(**row)
        super().__init__(path, "".join(self._line(*entry) for entry in self.rows.items()))

    @classmethod
    def of(cls, outputs: Sequence[Path], fresh: bool) -> "Journal | None":
        plain = [path for path in outputs if not _is_special(path)]
        return cls(plain[0], fresh) if plain else None

    @staticmethod
    def _line(key: str, row: BatchRow) -> str:
        return json.dumps([key, digest(key, asdict(row)), asdict(row)]) + "\n"

    def write(self, key: str, row: BatchRow) -> None:
        self.add(self._line(key, row))

    def remove(self) -> None:
        self.close()
        self._path.unlink(missing_ok=True)
