"""A table as people keep one: perhaps a title, a header, and lines that each start with a name."""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import TypeVar

from instances import clock
from instances.errors import InputError, quote
from instances.formats.cells import CellNumbers, Line, split_text
from instances.formats.source import Source
from instances.formats.text import counted, notify
from instances.formats.workbook import sheet_lines

T = TypeVar("T")

_NUMBER = re.compile(r"[-+]?[.,]?[0-9][0-9.,/ ]*(?:[eE][-+]?[0-9]+)?")
_CORNER = re.compile(r"(?i)|(?:name|id|job|task|client|customer|element|item|row|arrival)s?\b.*")
_TOTAL = re.compile(r"(?i)(?:grand |sub)?(?:totals?|sum):?")


class Table:
    """``headings`` name the columns after the first. Every error names its cell."""

    def __init__(self, source: Source, sheet: str | None) -> None:
        if source.workbook is not None:
            lines, separator = sheet_lines(source.workbook, sheet), None
        elif sheet is not None:
            raise InputError("applies only to a workbook", "--sheet")
        else:
            lines, separator = split_text(source.text)
        self.header, *body = lines[_header_position(lines) :]
        body = [line for line in body if not _is_comment(line)]
        self._names = min(_first_filled(line) for line in (self.header, *body))
        self._columns = self._headed_columns()
        self.headings = list(self._columns.values())
        self._numbers = CellNumbers(body, self._names + 1, separator)
        self._lines: dict[str, Line] = {}
        for line in clock.ticking(body):
            self._add(line)

    def _headed_columns(self) -> dict[int, str]:
        header, first = self.header, self._names + 1
        columns = {at: str(cell) for at, cell in enumerate(header.cells[first:], first) if cell}
        seen = set()
        for at, heading in columns.items():
            if heading in seen:
                raise InputError(f"the heading {quote(heading)} is used twice", header.place(at))
            seen.add(heading)
        numbers = all(map(_NUMBER.fullmatch, columns.values()))
        if numbers and not _CORNER.fullmatch(header.cells[self._names]):
            cause = "this line looks like data, and a header must come first; if it is the header"
            raise InputError(f'{cause}, write "name" here', header.place(self._names))
        return columns

    def _add(self, line: Line) -> None:
        name = str(line.cells[self._names])
        if not name:
            raise InputError("the line has no name", line.place(self._names))
        if name in self._lines:
            cause = (
                f"the name {quote(name)} is used twice, first in line {self._lines[name].number}"
            )
            raise InputError(cause, line.place(self._names))
        if _TOTAL.fullmatch(name):
            cause = f"{quote(name)} looks like a line of sums: delete it, or give it another name"
            raise InputError(cause, line.place(self._names))
        for at in range(self._names + 1, len(line.cells)):
            if at not in self._columns and line.cells[at]:
                cause = f"{quote(str(line.cells[at]))} has no heading in line {self.header.number}"
                raise InputError(cause, line.place(at))
        self._lines[name] = line

    def take(self, pattern: str) -> Line | None:
        """Remove the line whose name matches, which is about the columns and is no arrival."""
        matches = re.compile(rf"(?i)(?:{pattern})(?: *[(\[].*[)\]])?:?").fullmatch
        found = [self._lines.pop(name) for name in list(filter(matches, self._lines))]
        if len(found) > 1:
            raise self.error(f"line {found[0].number} already gives this", found[1])
        return found[0] if found else None

    def arrivals(self) -> Iterator[tuple[str, Line]]:
        if not self._lines:
            raise InputError("no arrival follows the header", f"line {self.header.number}")
        return clock.ticking(self._lines.items())

    def entries(self, line: Line, read: Callable[[str], T]) -> dict[str, T]:
        """What ``read`` makes of each cell of the line that is not empty, by its heading."""
        found, cells = {}, line.cells
        for at in range(self._names + 1, len(cells)):
            if cells[at]:
                try:
                    found[self._columns[at]] = read(cells[at])
                except InputError as error:
                    raise self.error(error.cause, line, self._columns[at]) from None
        return found

    def amounts(self, line: Line, *, all_of_them: bool = False) -> dict[str, Fraction]:
        found = self.entries(line, self._numbers.amount)
        if all_of_them and len(found) < len(self.headings):
            heading = next(heading for heading in self.headings if heading not in found)
            raise self.error("it is empty, and needs a number", line, heading)
        return found

    def error(self, cause: str, line: Line, heading: str | None = None) -> InputError:
        """An error at the line's cell under ``heading``, or else at its name."""
        at = next((at for at, own in self._columns.items() if own == heading), self._names)
        about = ", ".join(quote(str(n)) for n in (line.cells[self._names], heading) if n)
        return InputError(cause, f"{line.place(at)} ({about})")


def _first_filled(line: Line) -> int:
    return 0 if line.cells[0] else next(at for at, cell in enumerate(line.cells) if cell)


def _is_comment(line: Line) -> bool:
    return line.cells[0].startswith("# ") and not any(map(_NUMBER.fullmatch, line.cells))


def _header_position(lines: list[Line]) -> int:
    """Past titles, and lines such as "Date:, May 1". A line of numbers is never passed."""
    for at, line in enumerate(lines):
        filled = [cell for cell in line.cells if cell]
        following = lines[at + 1].cells if at + 1 < len(lines) else []
        heads = [cell for cell in following if cell]
        words_follow = bool(heads) and not any(len(c) == 1 and c in "xX" for c in heads)
        words_follow = words_follow and not any(map(_NUMBER.fullmatch, heads))
        is_narrow = len(line.cells) < len(following) and words_follow
        lone = len(filled) == 1 and (words_follow or len(line.cells) != len(following))
        is_remark = len(filled) == 2 and filled[0].endswith(":")
        if not (lone or is_narrow or is_remark or len(line.cells) == 1 or _is_comment(line)):
            if at:
                title = counted(at, "line")
                notify(f"the header is line {line.number}; the title above it, {title}, is ignored")
            return at
    cause = "found no table: it needs a header, and cells parted by commas, semicolons or tabs"
    raise InputError(cause)
