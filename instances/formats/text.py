"""From bytes to text: compression, encodings, line ends, and the limits on any file."""

import codecs
import gzip
import io
import logging
import os
import re
import zlib
from collections.abc import Collection, Iterator
from fractions import Fraction
from itertools import islice

from instances.basics import clock
from instances.basics.errors import InputError, quote
from instances.basics.numbers import number

MAX_BYTES = 2**27
"""The size of a file, before and after gzip expansion."""
MAX_ITEMS = 10_000_000
"""The numbers, names and other values in one file."""
MAX_NESTING = 100

_PLAIN_NUMBER = re.compile(r"([-+]?[0-9]{1,40})(?:\.([0-9]{0,40}))?").fullmatch
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
    (codecs.BOM_UTF8, "UTF-8"),
)
_UNMARKED = {"x000": "UTF-32-LE", "000x": "UTF-32-BE", "x0": "UTF-16-LE", "0x": "UTF-16-BE"}
_ARCHIVES = re.compile(rb"PK\x03\x04|BZh[1-9]1AY|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|\x1f\x8b")
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]{1,40})[\"']")
# As browsers read it: the five bytes that the code page leaves out stand for themselves.
_WINDOWS_1252 = {b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256)}


class Numbers(dict[str, Fraction]):
    """The exact value of any word that is a number, worked out once for each spelling."""

    def __missing__(self, word: str) -> Fraction:
        if not (plain := _PLAIN_NUMBER(word)):
            value = number(word)
        elif decimals := plain[2]:
            value = Fraction(int(plain[1] + decimals), 10 ** len(decimals))
        else:
            value = Fraction(int(plain[1]))
        self[word] = value
        return value


def read_text(path: str | os.PathLike[str]) -> str:
    """The text of a file. The caller adds the file's name to an error."""
    return decode(read_bytes(path))


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError("there is no such file") from None
    except IsADirectoryError:
        raise InputError("cannot be read: it is a folder") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from error
    except ValueError:
        raise InputError("cannot be read: no file can have this name") from None


def decode(data: bytes) -> str:
    """The text in these bytes, gzipped or not, in whichever encoding they show."""
    require_bytes(len(data), "the file is")
    if data.startswith(b"\x1f\x8b"):
        data = _expand(data)
    if _ARCHIVES.match(data):
        raise InputError("this is an archive: unpack it first (only plain gzip is read directly)")
    encoding = _marked_encoding(data)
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


def normalise(text: str) -> str:
    """Drop a byte-order mark and a DOS end-of-file mark, and end every line with a line feed."""
    require_bytes(len(text), "the text is")
    if "\0" in text:
        raise InputError("this is not a text file: it holds a zero byte")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def line_at(text: str, offset: int) -> str:
    """The place of a character, for a message."""
    breaks = text.count("\n", 0, offset)
    return f"line {breaks + 1}"


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line that is not blank, with its number from 1."""
    require_few(text.count("\n"))
    lines = enumerate(clock.ticking(text.split("\n")), 1)
    return ((place, line) for place, line in lines if line.strip())


def require_few(items: int) -> None:
    """Refuse a file of so many values that reading them could exhaust memory."""
    if items > MAX_ITEMS:
        raise InputError(f"the file is too large: the limit is {MAX_ITEMS:,} values")


def notify(message: str) -> None:
    """Tell the user of a choice made for them. Unless logging is set up, it goes to stderr."""
    logging.getLogger("instances").warning("note: %s", message)


def listed(names: Collection[str]) -> str:
    """The first few names, for a message."""
    more = f" and {len(names) - 5:,} more" if len(names) > 5 else ""
    return ", ".join(map(quote, islice(names, 5))) + more


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {plural or noun + 's'}"


def require_bytes(size: int, subject: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{subject} too large: the limit is {MAX_BYTES >> 20} MiB")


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


def _marked_encoding(data: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by where the zero bytes of ASCII text fall."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    pattern = "".join("x" if byte else "0" for byte in data[:4])
    return next((name for start, name in _UNMARKED.items() if pattern.startswith(start)), None)


def _decode_declared(data: bytes, encoding: str) -> str:
    """The text of an XML file, in the encoding that it names."""
    try:
        return data.decode(encoding)
    except (LookupError, ValueError):
        cause = f"the file cannot be read in the encoding that it declares, {quote(encoding)}"
        raise InputError(cause, "line 1") from None
