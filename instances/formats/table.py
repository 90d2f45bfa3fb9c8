"""A table as people keep one: perhaps a title, a header, and lines that each start with a name."""

import re
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import chain, pairwise
from typing import TypeVar

from instances.basics import clock
from instances.basics.errors import InputError, quote
from instances.basics.notes import counted, notify
from instances.formats.cells import ENTRY, CellNumbers, Line, split_text
from instances.formats.source import Source
from instances.formats.table_doubts import ABOUT_THE_TABLE, SUMMARY, end_in_sums
from instances.formats.workbook import sheet_lines

T = TypeVar("T")

_NAMES = re.compile(r"(?i)(?:(?:job|task|client|customer|element|item)s?[ _]?)?(?:names?|id)?")
_REMARKS = re.compile(r"(?i)(?:note|remark|comment|description)s?")
_COUNTER = re.compile(r"(?i)#|n[or]\.?|id|index|row|unnamed: 0|")


class Table:
    """``headings`` name the columns of entries. Every error names its cell."""

    def __init__(self, source: Source, sheet: str | None) -> None:
        if source.workbook is not None:
            lines, separator = sheet_lines(source.workbook, sheet), None
        elif sheet is not None:
            raise InputError("applies only to a workbook", "--sheet")
        else:
            lines, separator = split_text(source.text)
        self.header, *body = lines[_header_position(lines) :]
        body = [line for line in body if not _is_comment(line)]
        self._names, counters = self._name_column(body)
        self._columns = self._headed_columns()
        self._unread = {self._names, *counters, *self._remarks(body)}
        self._columns = {at: h for at, h in self._columns.items() if at not in self._unread}
        self.headings = list(self._columns.values())
        self.numbers = CellNumbers(body, self._columns, separator)
        self._lines: dict[str, Line] = {}
        for line in clock.ticking(body):
            self._add(line)

    def _name_column(self, body: list[Line]) -> tuple[int, list[int]]:
        """The column of the names, and one before it that only numbers the lines.

        It is the first that is filled, unless that holds numbers, and the names show elsewhere.
        """
        first = min(_first_filled(line) for line in (self.header, *body))
        if _holds_text(body, first):
            return first, []
        header, second = self.header, first + 1
        named = [at for at, cell in enumerate(header.cells) if cell and _NAMES.fullmatch(cell)]
        if _COUNTER.fullmatch(_cell(header, first)) and (
            second in named or _holds_names(body, second)
        ):
            notify(f"{header.place(first)}: this column only numbers the lines, and is ignored")
            return second, [first]
        at = named[0] if len(named) == 1 else first
        heading = _cell(header, at)
        if body and not _holds_text(body, at) and (at != first or not _NAMES.fullmatch(heading)):
            notify(f"{header.place(at)}: what stands under {quote(heading)} is read as the names")
        return at, []

    def _remarks(self, body: list[Line]) -> list[int]:
        found = [at for at, heading in self._columns.items() if _REMARKS.fullmatch(heading)]
        found = [at for at in found if _holds_text(body, at)]
        for at in found:
            notify(f"the column {quote(self._columns[at])} holds text, and is ignored")
        return found

    def _headed_columns(self) -> dict[int, str]:
        header = self.header
        columns = {at: str(c) for at, c in enumerate(header.cells) if c and at != self._names}
        seen = set()
        for at, heading in columns.items():
            if heading in seen:
                raise InputError(f"the heading {quote(heading)} is used twice", header.place(at))
            seen.add(heading)
        entries = all(map(ENTRY.fullmatch, columns.values()))
        if entries and not _NAMES.fullmatch(_cell(header, self._names)):
            cause = "this line looks like data, and a header must come first; if it is the header"
            raise InputError(f'{cause}, write "name" here', header.place(self._names))
        return columns

    def _add(self, line: Line) -> None:
        name = str(_cell(line, self._names))
        if not name:
            raise InputError("the line has no name", line.place(self._names))
        if earlier := self._lines.get(name):
            cause = f"the name {quote(name)} is used twice, first in line {earlier.number}"
            raise InputError(cause, line.place(self._names))
        if SUMMARY(name):
            cause = f"{quote(name)} looks like a line of sums: delete it, or give it another name"
            raise InputError(cause, line.place(self._names))
        for at, cell in enumerate(line.cells):
            if cell and at not in self._columns and at not in self._unread:
                cause = f"{quote(str(cell))} has no heading in line {self.header.number}"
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
        self._doubt_lines()
        return clock.ticking(self._lines.items())

    def _doubt_lines(self) -> None:
        lines = list(self._lines.values())
        doubted = [line for name, line in self._lines.items() if ABOUT_THE_TABLE(name)]
        columns = ([_cell(line, at) for line in lines] for at in clock.ticking(self._columns))
        if end_in_sums(columns, self.numbers.amount):
            self._doubt(
                lines[-1], self._names, "holds the sums of the lines above, but is an arrival"
            )
        elif doubted:
            self._doubt(doubted[0], self._names, "is an arrival like the other lines")

    def doubt_columns(self, noun: str) -> None:
        """Refuse a column of sums, and tell of one that may not be what ``noun`` says of each."""
        for at, heading in self._columns.items():
            if SUMMARY(heading):
                cause = "looks like a column of sums: delete it, or give it another heading"
                raise InputError(f"{quote(heading)} {cause}", self.header.place(at))
        doubted = [at for at, heading in self._columns.items() if ABOUT_THE_TABLE(heading)]
        lines = clock.ticking(self._lines.values())
        rows = ([_cell(line, at) for at in self._columns] for line in lines)
        if self._columns and end_in_sums(rows, self.numbers.amount):
            self._doubt(self.header, max(self._columns), f"holds each line's sum, but is {noun}")
        elif doubted:
            self._doubt(self.header, doubted[0], f"is {noun} like the other columns")

    def _doubt(self, line: Line, at: int, reading: str) -> None:
        name = quote(str(line.cells[at]))
        notify(f"{line.place(at)}: as it is read, {name} {reading}; if that is wrong, delete it")

    def entries(self, line: Line, read: Callable[[str], T]) -> dict[str, T]:
        """What ``read`` makes of each cell of the line that is not empty, by its heading."""
        found = {}
        for at, cell in enumerate(line.cells):
            if cell and at in self._columns:
                try:
                    found[self._columns[at]] = read(cell)
                except InputError as error:
                    raise self.error(error.cause, line, self._columns[at]) from None
        return found

    def amounts(self, line: Line, *, all_of_them: bool = False) -> dict[str, Fraction]:
        found = self.entries(line, self.numbers.amount)
        if all_of_them and len(found) < len(self.headings):
            heading = next(heading for heading in self.headings if heading not in found)
            raise self.error("it is empty, and needs a number", line, heading)
        return found

    def error(self, cause: str, line: Line, heading: str | None = None) -> InputError:
        """An error at the line's cell under ``heading``, or else at its name."""
        at = next((at for at, own in self._columns.items() if own == heading), self._names)
        about = ", ".join(quote(str(n)) for n in (line.cells[self._names], heading) if n)
        return InputError(cause, f"{line.place(at)} ({about})")


def _cell(line: Line, at: int) -> str:
    return line.cells[at] if at < len(line.cells) else ""


def _holds_text(lines: list[Line], at: int) -> bool:
    return not all(ENTRY.fullmatch(_cell(line, at) or "0") for line in lines)


def _holds_names(lines: list[Line], at: int) -> bool:
    """Whether each line has a word of its own here."""
    cells = {_cell(line, at) for line in lines}
    words = [cell for cell in cells if cell[:1].isalpha() and not ENTRY.fullmatch(cell)]
    return len(words) == len(lines) > 0


def _first_filled(line: Line) -> int:
    return 0 if line.cells[0] else next(at for at, cell in enumerate(line.cells) if cell)


def _is_comment(line: Line) -> bool:
    """Or the fence or the rule of a table that was copied from Markdown."""
    if all(re.fullmatch(":?--+:?", cell) for cell in line.cells if cell):
        return True
    if line.cells[0].startswith("```") and not any(line.cells[1:]):
        return True
    return line.cells[0].startswith("# ") and not any(map(ENTRY.fullmatch, line.cells))


def _is_remark(line: Line) -> bool:
    """Such as a title, or "Date:, May 1"."""
    filled = [cell for cell in line.cells if cell]
    is_pair = len(filled) == 2 and filled[0].endswith(":")
    return len(line.cells) == 1 or is_pair or _is_comment(line)


def _header_position(lines: list[Line]) -> int:
    """Past remarks, and titles that a separator has split or that stand in a later column."""
    rest = ((at, line.cells) for at, line in enumerate(lines) if not _is_remark(line))
    for (at, cells), (_, following) in pairwise(chain(rest, [(0, list[str]())])):
        heads = [cell for cell in following if cell]
        words_follow = bool(heads) and not any(map(ENTRY.fullmatch, heads[1:] or heads))
        is_narrow = words_follow and len(cells) < len(following)
        is_lone = sum(map(bool, cells)) == 1 and (words_follow or len(cells) != len(following))
        if not (is_lone or is_narrow):
            if at:
                title, number = counted(at, "line"), lines[at].number
                notify(f"the header is line {number}; the title above it, {title}, is ignored")
            return at
    cause = "found no table: it needs a header, and cells parted by commas, semicolons or tabs"
    raise InputError(cause)
