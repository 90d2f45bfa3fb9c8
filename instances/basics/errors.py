"""The project's exceptions, and how a user's own text is shown inside messages."""

import unicodedata
from collections.abc import Iterable, Mapping
from decimal import Decimal
from difflib import get_close_matches


class CertifyError(Exception):
    """The root of every exception that the project raises on purpose."""


class InputError(CertifyError, ValueError):
    """Bad input or usage. The message reads ``file: place: cause``."""

    def __init__(self, cause: str, *place: str) -> None:
        super().__init__(cause, *place)
        self.cause = cause
        self.place = place

    def __str__(self) -> str:
        return ": ".join((*self.place, self.cause))


class UnfinishedError(CertifyError):
    """A stage cannot give its answer. The input is valid, and nothing has been refuted."""

    def __str__(self) -> str:
        """Never empty: a result that holds no reason counts as finished."""
        return super().__str__().strip() or "the work was given up, with no reason"


class TooLargeError(UnfinishedError):
    """A stage would need more memory or work than its stated limit."""


class OutOfTimeError(UnfinishedError):
    """The time limit was reached."""


class located:
    """Prefix ``place`` to any InputError raised in the block."""

    def __init__(self, *place: str) -> None:
        self._place = place

    def __enter__(self) -> None: ...

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        if isinstance(error, InputError):
            raise InputError(error.cause, *self._place, *error.place) from error.__cause__


def printable(text: str) -> str:
    """Escape control and other invisible characters, so that text cannot steer a terminal."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def shorten(text: str, most: int = 40) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def hint(word: str, known: Iterable[str], otherwise: str = "", cutoff: float = 0.6) -> str:
    """What to try for a mistyped word: the nearest known one, else ``otherwise`` or them all."""
    names = list(known)
    if close := get_close_matches(word[:100].lower(), names, 1, cutoff):
        return f"did you mean {quote(close[0])}?"
    return otherwise or f"expected one of {', '.join(names)}"


def quote(value: object, limit: int = 60) -> str:
    """Show a user's name or value in a message: quoted if text, printable, and not too long."""
    text = value if isinstance(value, str) else repr(value)
    text = printable(shorten(text, limit))
    if not unicodedata.is_normalized("NFC", text):  # it would look just like another name
        text = text.encode("ascii", "backslashreplace").decode()
    return f'"{text}"' if isinstance(value, str) else text


def describe(value: object) -> str:
    """A JSON value, for a message."""
    if isinstance(value, Mapping):
        return "an object"
    if isinstance(value, list | tuple):
        return "a list"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    if isinstance(value, int | Decimal):
        return quote(str(Decimal(value))).strip('"')
    return quote(value)


def unknown(what: str, value: object, known: Iterable[str]) -> str:
    """Say that a word is not one of the known ones, and which may have been meant."""
    word = value if isinstance(value, str) else ""
    return f"unknown {what} {describe(value)}; {hint(word, known)}"
