"""Reading a file's bytes, its line ends, and the limits on any file."""

import os

from instances.basics.errors import InputError

MAX_BYTES = 2**27
"""The size of a file, before and after gzip expansion."""
MAX_ITEMS = 10_000_000
"""The numbers, names and other values in one file."""
MAX_NESTING = 100
TOO_DEEP = f"nested too deeply: the limit is {MAX_NESTING} levels"
JSON_STRING = r'"(?:[^"\\]++|\\.)*+"?'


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


def normalise(text: str) -> str:
    """Drop a byte-order mark and a DOS end-of-file mark, and end every line with a line feed."""
    require_bytes(len(text), "the text is")
    if "\0" in text:
        raise InputError("this is not a text file: it holds a zero byte")
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def require_few(items: int) -> None:
    """Refuse a file of so many values that reading them could exhaust memory."""
    if items > MAX_ITEMS:
        raise InputError(f"the file is too large: the limit is {MAX_ITEMS:,} values")


def require_bytes(size: int, subject: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{subject} too large: the limit is {MAX_BYTES >> 20} MiB")
