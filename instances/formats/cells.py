"""The cells of a CSV or TSV file or of a workbook, and the numbers that people type in them."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import islice
from typing import NamedTuple

from instances.basics import clock
from instances.basics.errors import InputError, quote
from instances.basics.notes import notify
from instances.formats.lines import read_number
from instances.formats.text import require_few

ENTRY = re.compile(
    r"(?i)[-+]?[.,]?[0-9][0-9.,/ \xa0\u2009\u202f'’]*(?:e[-+]?[0-9]+)?|[x×✓✔yn]|yes|no|true|false"
)
"""What looks like a number or a mark, and so like no name."""

_SEPARATORS = "\t;|,"
_INVISIBLE = " \t\n\xa0\u2007\u202f\u200b\ufeff"
_SPACED = re.compile(r"[0-9]{1,3}(?:[ \xa0\u2009\u202f'’][0-9]{3})+(?:[.,][0-9]*)?")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_WITHOUT_UNIT = re.compile(r"[-+]?[0-9.]+(?:[eE][-+]?[0-9]+|/[0-9]+)?")
_WRITTEN_WITH = {
    mark: re.compile(
        rf"(?:[0-9]*[{mark}][0-9]+|[0-9]+[{mark}])(?:[eE][-+]?[0-9]+)?"
        rf"|[1-9][0-9]{{0,2}}(?:[{group}][0-9]{{3}})+(?:[{mark}][0-9]*)?"
    )
    for mark, group in (".,", ",.")
}


class Stored(str):
    """A number that a workbook holds as one, so that its point is surely a decimal point."""


class Line(NamedTuple):
    """A line that is not empty. Its cells are trimmed, and the last is not empty."""

    number: int
    cells: list[str]

    def place(self, column: int) -> str:
        """The cell as a spreadsheet calls it; the first column is 0."""
        letters = ""
        while column >= 0:
            letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
        return f"cell {letters}{self.number}"


def filled_lines(rows: Iterable[Iterable[str]], first: int = 1) -> list[Line]:
    lines, size = [], 0
    for number, row in enumerate(clock.ticking(rows), first):
        cells = [c if type(c) is Stored else c.strip(_INVISIBLE) for c in row]
        require_few(size := size + len(cells))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            lines.append(Line(number, cells))
    return lines


def split_text(text: str) -> tuple[list[Line], str]:
    """The lines of a table in text, and what separates its cells."""
    if declared := re.match(r'(?i)"?sep=(.)"?[ \t,;]*\n', text):
        return filled_lines(_records(text[declared.end() :], declared[1], 2), 2), declared[1]
    sample = [line[0] for line in islice(re.finditer(r"(?m)^.*\S.*", text), 200)]
    unquoted = [re.sub(r'"[^"]*"|(?<=[,;])\t+', "", line) for line in sample]
    split = {mark: sum(mark in line for line in unquoted) for mark in _SEPARATORS}
    # A comma may be a decimal one, so any other mark that is on most lines comes first.
    separator = next(mark for mark in _SEPARATORS if split[mark] >= 0.6 * max(split.values()))
    return filled_lines(_records(text, separator, 1)), separator


def _records(text: str, separator: str, first: int) -> Iterator[list[str]]:
    if separator == '"':
        raise InputError("a quotation mark cannot separate cells", "line 1")
    # Blanks after a closing quote are harmless, but strict reading would refuse them.
    text = re.sub(rf'(?m)(?<=") ++(?={re.escape(separator)}|$)', "", text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    start = 0
    try:
        for record in reader:
            start = reader.line_num
            yield record
    except csv.Error:
        cause = "a quotation mark opens a cell, and does not close it at its end"
        raise InputError(cause, f"line {start + first}") from None


class CellNumbers:
    """Reads the numbers of one table, which all have a decimal point or all a decimal comma."""

    def __init__(
        self, lines: Iterable[Line], columns: Collection[int], separator: str | None
    ) -> None:
        self._plain, self._typed = cache(read_number), cache(self._read)
        shown: dict[str, str] = {}
        undecided = None
        for line in clock.ticking(lines):
            for column, cell in enumerate(line.cells):
                if cell.isdigit() or column not in columns or type(cell) is Stored:
                    continue
                if _EITHER.fullmatch(cell):
                    if not undecided and "." in cell:
                        undecided = f"{quote(cell)} in {line.place(column)}"
                    continue
                for mark, pattern in _WRITTEN_WITH.items():
                    if mark not in shown and pattern.fullmatch(_unspaced(cell)):
                        shown[mark] = f"{quote(cell)} in {line.place(column)}"
        if len(shown) > 1:
            cause = f"{shown['.']} goes with a decimal point, and {shown[',']} with a decimal comma"
            raise InputError(f"{cause}: use one of them throughout")
        self._mark = next(iter(shown), None)
        self._point_is_usual = separator != ";"
        if undecided and not shown and separator not in (",", ";"):
            notify(f"the point of {undecided} is read as a decimal point, not as one of thousands")

    def amount(self, cell: str) -> Fraction:
        """The number in a cell, which may not be negative."""
        value = self._plain(cell) if type(cell) is Stored or cell.isdigit() else self._typed(cell)
        if value.numerator < 0:
            raise InputError(f"must not be negative, got {quote(str(cell))}")
        return value

    def _read(self, cell: str) -> Fraction:
        text, mark = _unspaced(cell), self._mark or "."
        if not self._mark and _EITHER.fullmatch(cell) and ("," in cell or not self._point_is_usual):
            whole = re.sub("[.,]", "", cell)
            cause = f"{quote(cell)} may be a decimal or thousands: write {cell}0 or {whole}"
            raise InputError(cause)
        if text[0] in "-−" and re.match(r"[0-9.,]*[1-9]", text[1:]):
            raise InputError(f"must not be negative, got {quote(cell)}")
        if _WRITTEN_WITH[mark].fullmatch(text):
            text = text.replace("," if mark == "." else ".", "").replace(",", ".")
        if not _WITHOUT_UNIT.fullmatch(text) or text.count(".") > 1:
            raise InputError(f"expected a number with no unit, got {quote(cell)}")
        return read_number(text)


def _unspaced(cell: str) -> str:
    cell = cell.removeprefix("+") or cell
    return re.sub(r"[^0-9.,]", "", cell) if _SPACED.fullmatch(cell) else cell
