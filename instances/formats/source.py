"""What every reader is handed."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from instances.basics.errors import InputError
from instances.costs.curve import Curve
from instances.formats.encodings import decode
from instances.formats.text import require_bytes
from instances.problems.any_problem import Instance

HOW_TO_START = (
    "to start, edit the JSON that `certify examples two-machines` prints, "
    "or save a table as CSV or .xlsx and give --as"
)
_OTHER_FORMATS = {
    "an older or locked Office file": rb"\xd0\xcf\x11\xe0",
    "an OpenDocument file": rb"PK\x03\x04.{26}mimetype",
    "an Office file other than .xlsx": rb"PK\x03\x04.*\[Content_Types\]\.xml",
    "a PDF file": rb"%PDF-",
    "a Parquet file": rb"PAR1\x15",
}


@dataclass(frozen=True)
class Source:
    """Decoded text whose lines end in a line feed, and the file that it came from, if any."""

    text: str
    path: Path | None = None
    workbook: bytes | None = None
    """An .xlsx file, which has no text."""

    @classmethod
    def of(cls, data: bytes, path: Path | None = None) -> "Source":
        if data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data:
            require_bytes(len(data), "the file is")
            return cls("", path, data)
        for name, signature in _OTHER_FORMATS.items():
            if re.match(signature, data, re.DOTALL):
                raise InputError(f"this is {name}, not a format that is read; {HOW_TO_START}")
        return cls(decode(data), path)


@dataclass(frozen=True)
class Options:
    """What the user adds to a file. None is an option that was not given."""

    cost: Curve | None = None
    trips: Path | None = None
    paths: int | None = None
    demands: int | None = None
    seed: int | None = None
    as_: str | None = None
    sheet: str | None = None
    arrivals: str | None = None
    relax: bool = False


Builder: TypeAlias = Callable[[Options], Instance]
"""One problem of a file, not yet built. It may have a ``doubt``: why it seems to be misread."""
