"""One sheet of an .xlsx workbook, as the lines of a table."""

import io
import warnings
import zipfile
from datetime import datetime
from typing import Any

from instances.basics import clock
from instances.basics.errors import CertifyError, InputError, printable, quote, shorten
from instances.basics.notes import listed, notify
from instances.formats.cells import ENTRY, Line, Stored, filled_lines
from instances.formats.text import require_bytes, require_few


class _Ticking(io.BytesIO):
    """Keeps the time limit inside a library that only ever comes back for more bytes."""

    def read(self, size: int | None = -1, /) -> bytes:
        clock.tick()
        return super().read(size)


def sheet_lines(data: bytes, name: str | None) -> list[Line]:
    """The sheet of this name, or else the first visible one that holds a table."""
    sheet = _choose(_open(data, results=False), name)
    cells = _filled(sheet)
    height, width = (
        max((c.row for c in cells), default=0),
        max((c.column for c in cells), default=0),
    )
    require_few(height * width)
    results = _open(data, results=True)[sheet.title] if any(map(_is_formula, cells)) else None
    texts = [[""] * width for _ in clock.ticking(range(height))]
    for cell in clock.ticking(cells):
        value = _result(cell, results) if _is_formula(cell) else cell.value
        texts[cell.row - 1][cell.column - 1] = _text(value)
    for merged in sheet.merged_cells.ranges:
        _spread(texts[merged.min_row - 1 : merged.max_row], merged.min_col - 1, merged.max_col)
    lines = filled_lines(texts)
    _note_hidden(sheet, lines)
    return lines


def _filled(sheet: Any) -> list[Any]:
    """``iter_rows`` would make every cell up to the last that has so much as a colour."""
    return [cell for cell in clock.ticking(sheet._cells.values()) if cell.value is not None]


def _spread(rows: list[list[str]], start: int, stop: int) -> None:
    """A merged title or name stands once, but a merged entry holds in each of its cells."""
    if rows and any(rows[0][start:stop]) and any(rows[0][:start] + rows[0][stop:]):
        first = rows[0][start]
        if len(first.strip()) == 1 or ENTRY.fullmatch(first.strip()):
            for row in rows:
                row[start:stop] = [first] * (stop - start)


def _note_hidden(sheet: Any, lines: list[Line]) -> None:
    hidden = [
        f"row {n}" for n, _ in lines if n in sheet.row_dimensions and sheet.row_dimensions[n].hidden
    ]
    width = max((len(line.cells) for line in lines), default=0)
    columns = sheet.column_dimensions.items()
    hidden += [f"column {name}" for name, own in columns if own.hidden and own.min <= width]
    if hidden:
        notify(f"what is hidden or filtered out, such as {hidden[0]}, is read with the rest")


def _open(data: bytes, *, results: bool) -> Any:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(part.file_size for part in archive.infolist())
        require_bytes(size, "once expanded, the workbook is")
        with warnings.catch_warnings(action="ignore"):  # of styles and the like
            return openpyxl.load_workbook(_Ticking(data), data_only=results, keep_links=False)
    except CertifyError:
        raise
    except Exception as error:  # the library passes on whatever its parts raise
        raise InputError(f"the workbook is damaged: {printable(shorten(str(error), 80))}") from None


def _choose(book: Any, name: str | None) -> Any:
    sheets = {sheet.title: sheet for sheet in book.worksheets}
    if name is not None:
        if name not in sheets:
            raise InputError(f"there is no sheet {quote(name)}, only {listed(sheets)}", "--sheet")
        return sheets[name]
    visible = {title: sheet for title, sheet in sheets.items() if sheet.sheet_state == "visible"}
    tables = [t for t, sheet in visible.items() if len({c.column for c in _filled(sheet)}) > 1]
    if not tables:
        raise InputError("no sheet of the workbook holds a table of two or more columns")
    if others := tables[1:]:
        notify(f"the sheet {quote(tables[0])} is read, not {listed(others)}; --sheet picks another")
    return sheets[tables[0]]


def _is_formula(cell: Any) -> bool:
    return bool(cell.data_type == "f")


def _result(formula: Any, results: Any) -> object:
    """To the 15 digits that a spreadsheet vouches for, so that 0.1 + 0.2 is 0.3."""
    cell = results.cell(formula.row, formula.column)
    if cell.value is None and cell.data_type == "n":
        cause = "its formula has no stored result: open the workbook in a spreadsheet and save it"
        raise InputError(cause, f"cell {formula.coordinate}")
    return float(f"{cell.value:.15g}") if isinstance(cell.value, float) else cell.value


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return Stored(repr(value).removesuffix(".0"))
    return str(value).removesuffix(" 00:00:00") if isinstance(value, datetime) else str(value)
