"""A file as a stream of numbers, however its lines are wrapped."""

import re
from collections.abc import Callable
from fractions import Fraction
from itertools import islice
from typing import TypeVar

from instances.errors import InputError, quote
from instances.formats.text import MAX_ITEMS, line_at, require_few
from instances.numbers import number

T = TypeVar("T")


class EarlyEndError(InputError):
    """The numbers stop before the counts are met."""


def whole(token: str) -> int:
    """Read a count or an index: a whole number that is not negative."""
    if token.isascii() and token.isdigit() and len(token) < 19:
        return int(token)
    value = number(token)
    if value.denominator != 1 or not 0 <= value < 10**18:
        raise InputError(f"expected a whole number, 0 or more, got {quote(token)}")
    return value.numerator


class NumberStream:
    """The words of ``text[start:stop]``. Every error names the line and what was being read."""

    def __init__(self, text: str, start: int = 0, stop: int | None = None) -> None:
        self.text, self._start = text, start
        self._tokens = text[start:stop].split(maxsplit=MAX_ITEMS)
        require_few(len(self._tokens))
        self._known: dict[str, Fraction] = {}
        self.position = 0
        self.unusual = False
        """Set by a reader whose layout is rare, which detection then never picks by itself."""

    @property
    def left(self) -> int:
        return len(self._tokens) - self.position

    def require(self, size: int, what: str) -> None:
        """Refuse a stream that has fewer than ``size`` words left."""
        if size > self.left:
            found = f": {size:,} numbers are needed, and there are {self.left:,}" * (size > 1)
            self.position = len(self._tokens)
            cause = f"the data ends early, {'in' if found else 'before'} {what}{found}"
            raise EarlyEndError(cause, self._line())

    def words(self, size: int, what: str) -> list[str]:
        """The next ``size`` words as they are written."""
        self.require(size, what)
        self.position += size
        return self._tokens[self.position - size : self.position]

    def amounts(self, size: int, what: str) -> list[Fraction]:
        """The next ``size`` numbers, none of them negative."""
        start = self.position
        tokens = self.words(size, what)
        for token in dict.fromkeys(tokens):
            if token not in self._known:
                try:
                    if (value := number(token)) < 0:
                        raise InputError(f"must not be negative, got {quote(token)}")
                except InputError as error:
                    self.position = start + tokens.index(token) + 1
                    raise self.error(error.cause, what) from None
                self._known[token] = value
        return [self._known[token] for token in tokens]

    def amount(self, what: str) -> Fraction:
        return self.amounts(1, what)[0]

    def count(self, what: str) -> int:
        """The next number, which must be whole."""
        token = self.words(1, what)[0]
        try:
            return whole(token)
        except InputError as error:
            raise self.error(error.cause, what) from None

    def ignore(self, size: int, what: str, placeholder: str | None = None) -> None:
        """Pass over numbers of any sign that play no part, or a word that stands for one."""
        self.require(size, what)
        for token in self._tokens[self.position : self.position + size]:
            self.position += 1
            if not token.isdecimal() and token.lower() != placeholder:
                try:
                    number(token)
                except InputError as error:
                    raise self.error(error.cause, what) from None

    def problems(self, read: Callable[["NumberStream", str], T]) -> list[T]:
        """All that is left: a count and that many problems, or one problem with no count."""
        try:
            if not (count := self.count("the number of problems")):
                raise self.error("the file holds no problem")
            problems = [read(self, f" of problem {k}") for k in range(1, count + 1)]
            self.end()
        except InputError as error:
            if re.match(r"\s*\S+[^\S\n]*\n", self.text):  # a count has the first line to itself
                raise
            reached, self.position, self.unusual = self.position, 0, True
            try:
                problems = [read(self, "")]
                self.end()
            except InputError:
                self.position = reached
                raise error from None
        return problems

    def indices(self, size: int, top: int, what: str) -> list[int]:
        """The next ``size`` numbers: distinct, and each from 1 to ``top``."""
        self.require(size, what)
        found: dict[int, None] = {}
        for _ in range(size):
            index = self.count(what)
            if not 1 <= index <= top:
                raise self.error(f"expected a number from 1 to {top}, got {index}", what)
            if index in found:
                raise self.error(f"{index} is listed twice", what)
            found[index] = None
        return list(found)

    def end(self) -> None:
        """Refuse whatever follows the last number that the counts call for."""
        if extra := self.left:
            first = self.words(1, "the end")[0]
            raise self.error(
                f"the data runs on past what its counts call for: {extra:,} more, "
                f"from {quote(first)}"
            )

    def error(self, cause: str, *place: str) -> InputError:
        """An error at the word read last."""
        return InputError(cause, self._line(), *place)

    def _line(self) -> str:
        words = re.compile(r"\S+").finditer(self.text, self._start)
        last = next(islice(words, self.position - 1, None)) if self.position else None
        return line_at(self.text, last.start() if last else self._start)
