"""Rows as JSON Lines, CSV and JUnit XML."""

import csv
import io
import json
import re
from collections.abc import Iterable, Sequence
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from certify.studies.batch.row import COLUMNS, BatchRow
from instances.basics.errors import printable

_FORMULA = re.compile(r"\s*[=+\-@'＝＋－＠]")
_AFTER_SEMICOLON = re.compile(r';(?=[\s"]*[=+\-@])')
_VALUE = re.compile(
    r"(?i)\s*(?:true|false|#.*|(?:[\d\s.,:/%$€£()+\-e]|[ap]m\b"
    r"|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*+)*+)"
)
"""What a spreadsheet would take for a number, a date, a truth value or an error."""


def json_line(row: BatchRow) -> str:
    return json.dumps(row.to_dict(), allow_nan=False) + "\n"


def _csv(cells: Iterable[object]) -> str:
    line = io.StringIO()
    csv.writer(line).writerow(cells)
    return line.getvalue()


CSV_HEAD = "\ufeff" + _csv(COLUMNS)  # without the mark, spreadsheets guess the encoding


def csv_line(row: BatchRow) -> str:
    return _csv(_cell(column, value) for column, value in row.to_dict().items())


def _cell(column: str, value: Any) -> object:
    if isinstance(value, list):
        return " ".join(value)
    if not isinstance(value, str) or not value:
        return value
    text = printable(value)
    # Where a semicolon separates cells, the text after one begins a cell of its own.
    text = _AFTER_SEMICOLON.sub(";'", text)
    risky = _FORMULA.match(text) or (column in ("name", "algorithm") and _VALUE.fullmatch(text))
    return "'" + text if risky else text


def junit(rows: Sequence[BatchRow], failing: Iterable[BatchRow]) -> str:
    """One test case a row. A refutation or a regression is a failure; no verdict is an error."""
    failed = {row.name: row for row in failing}
    rows = list(({row.name: row for row in rows} | failed).values())  # one may fail as unrun
    root = Element("testsuites")
    suite = SubElement(root, "testsuite", name="lp-certify")
    for row in rows:
        name, seconds = printable(row.name), f"{row._seconds:.3f}"
        case = SubElement(suite, "testcase", classname="certify", name=name, time=seconds)
        texts = [row.regression or row._unfinished or "", *row.message.split("\n")]
        lines = [printable(text) for text in texts if text]
        if row.name in failed:
            tag = "failure" if row._fails_as == "refuted" else "error"
            kind = "regression" if row.regression else row._fails_as
            detail = SubElement(case, tag, type=kind, message=lines[0])
        elif row.verdict in ("certified", "refuted"):
            detail = SubElement(case, "system-out")
        else:
            detail = SubElement(case, "skipped", message=f"{row.verdict}, as accepted")
        detail.text = "\n".join(lines)
    tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
    for element in (root, suite):
        element.attrib |= {key: str(len(list(suite.iter(tag)))) for key, tag in tags.items()}
        element.set("time", f"{sum(row._seconds for row in rows):.3f}")
    del root.attrib["skipped"]  # Jenkins's schema allows it only on a suite
    indent(root)
    body = tostring(root, encoding="unicode")
    return f'<?xml version="1.0" encoding="utf-8"?>\n{body}\n'
