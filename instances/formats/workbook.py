"""One sheet of an .xlsx workbook, as the lines of a table."""

import io
import warnings
import zipfile
from typing import Any

from instances.basics import clock
from instances.basics.errors import CertifyError, InputError, printable, quote, shorten
from instances.basics.notes import listed, notify
from instances.formats.cells import Line, Stored, filled_lines
from instances.formats.text import require_bytes, require_few


class _Ticking(io.BytesIO):
    """Keeps the time limit inside a library that only ever comes back for more bytes."""

    def read(self, size: int | None = -1, /) -> bytes:
        clock.tick()
        return super().read(size)


def sheet_lines(data: bytes, name: str | None) -> list[Line]:
    """The sheet of this name, or else the first visible one that holds a table."""
    sheet = _choose(_open(data, results=False), name)
    require_few(sheet.max_row * sheet.max_column)
    rows = [list(row) for row in clock.ticking(sheet.iter_rows())]
    if any(cell.data_type == "f" for row in rows for cell in row):
        results = _open(data, results=True)[sheet.title]
        rows = [[_result(c, results) if c.data_type == "f" else c for c in row] for row in rows]
    texts = [[_text(cell) for cell in row] for row in clock.ticking(rows)]
    for merged in sheet.merged_cells.ranges:
        # A merged title stands once, but a merged entry holds in each of its cells.
        first = texts[merged.min_row - 1][merged.min_col - 1]
        if type(first) is Stored or len(first) == 1:
            for row, column in merged.cells:
                texts[row - 1][column - 1] = first
    return filled_lines(texts)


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
    tables = [t for t, s in sheets.items() if s.sheet_state == "visible" and s.max_column > 1]
    if not tables:
        raise InputError("no sheet of the workbook holds a table of two or more columns")
    if others := tables[1:]:
        notify(f"the sheet {quote(tables[0])} is read, not {listed(others)}; --sheet picks another")
    return sheets[tables[0]]


def _result(formula: Any, results: Any) -> Any:
    cell = results.cell(formula.row, formula.column)
    if cell.value is None and cell.data_type == "n":
        cause = "its formula has no stored result: open the workbook in a spreadsheet and save it"
        raise InputError(cause, f"cell {formula.coordinate}")
    return cell


def _text(cell: Any) -> str:
    if cell.value is None:
        return ""
    if isinstance(cell.value, int | float) and not isinstance(cell.value, bool):
        return Stored(repr(cell.value).removesuffix(".0"))
    return str(cell.value)
