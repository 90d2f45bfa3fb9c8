"""From bytes to text, through gzip and in whichever encoding they show."""

import gzip
import io
import os
import re
import zlib

from instances.basics.errors import InputError, quote
from instances.basics.notes import notify
from instances.formats.lines import line_at
from instances.formats.text import MAX_BYTES, normalise, read_bytes, require_bytes

# A byte-order mark, or else where the zero bytes of ASCII text fall. The first that fits holds.
_SHOWN_BY = {
    "UTF-32": rb"\xff\xfe\0\0|\0\0\xfe\xff",
    "UTF-16": rb"\xff\xfe|\xfe\xff",
    "UTF-8": rb"\xef\xbb\xbf",
    "UTF-32-LE": rb"[^\0]\0\0\0",
    "UTF-32-BE": rb"\0\0\0[^\0]",
    "UTF-16-LE": rb"[^\0]\0",
    "UTF-16-BE": rb"\0[^\0]",
}
_ARCHIVES = re.compile(rb"PK\x03\x04|BZh[1-9]1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|\x1f\x8b")
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]{1,40})[\"']")
# As browsers read it: the five bytes that the code page leaves out stand for themselves.
_WINDOWS_1252 = {b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256)}


def read_text(path: str | os.PathLike[str]) -> str:
    """The text of a file. The caller adds the file's name to an error."""
    return decode(read_bytes(path))


def decode(data: bytes) -> str:
    """The text in these bytes, gzipped or not, in whichever encoding they show."""
    require_bytes(len(data), "the file is")
    if data.startswith(b"\x1f\x8b"):
        data = _expand(data)
    if _ARCHIVES.match(data):
        raise InputError("this is an archive: unpack it first (only plain gzip is read directly)")
    encoding = next((name for name, start in _SHOWN_BY.items() if re.match(start, data)), None)
    try:
        return normalise(data.decode(encoding or "UTF-8"))
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding or "UTF-8", "replace")
        place = line_at(normalise(before), len(before))
        if encoding or not before.isascii():
            expected = encoding or "UTF-8"
            cause = f"the text stops being {expected} here: it is cut short or mixes encodings"
            raise InputError(cause, place) from None
    if declared := _DECLARED.match(data):
        return normalise(_decode_declared(data, declared[1].decode()))
    text = normalise(data.decode("latin-1").translate(_WINDOWS_1252))
    notify(f"{place} is not UTF-8 and was read as Windows-1252; save as UTF-8 to be sure")
    return text


def _expand(data: bytes) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            expanded = file.read(MAX_BYTES + 1)
    except EOFError:
        raise InputError("the gzip data ends early") from None
    except (OSError, zlib.error) as error:
        raise InputError(f"the gzip data is damaged: {error}") from None
    require_bytes(len(expanded), "once expanded, the file is")
    return expanded


def _decode_declared(data: bytes, encoding: str) -> str:
    """The text of an XML file, in the encoding that it names."""
    try:
        return data.decode(encoding)
    except (LookupError, ValueError):
        cause = f"the file cannot be read in the encoding that it declares, {quote(encoding)}"
        raise InputError(cause, "line 1") from None
