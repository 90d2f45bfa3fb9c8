"""A file as a stream of numbers, however its lines are wrapped."""

import re
from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction
from functools import cache, cached_property
from itertools import accumulate
from typing import TypeVar

from instances.basics import clock
from instances.basics.errors import InputError, OutOfTimeError, quote
from instances.basics.numbers import number
from instances.formats.lines import read_number
from instances.formats.text import MAX_ITEMS, require_few

T = TypeVar("T")

_PLAIN_DECIMALS = re.compile(r"(?:[0-9]{1,40}+(?:\.[0-9]{0,40}+)?+(?: |\Z))*+").fullmatch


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


def _amount(word: str) -> Fraction:
    value = read_number(word)
    if word[0] == "-" and value:
        raise InputError(f"must not be negative, got {quote(word)}")
    return value


class NumberStream:
    """The words of ``text[start:stop]``. Every error names the line and what was being read."""

    def __init__(self, text: str, start: int = 0, stop: int | None = None) -> None:
        self.text, self._start, self._stop = text, start, stop
        self._tokens = text[start:stop].split(maxsplit=MAX_ITEMS)
        require_few(len(self._tokens))
        self._amounts, self._wholes = cache(_amount), cache(whole)
        self.position = 0
        self.unusual = False
        """Set by a reader whose layout is rare, which detection picks only if no other fits."""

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
        start, stop = self.position, self.position + size
        if stop > len(self._tokens):
            self.require(size, what)
        if start >> 12 != stop >> 12:
            clock.tick()
        self.position = stop
        return self._tokens[start:stop]

    def amounts(self, size: int, what: str) -> list[Fraction]:
        """The next ``size`` numbers, none of them negative."""
        return self._read(self._amounts, self.words(size, what), lambda _: what)

    def records(self, count: int, width: int, what: str) -> list[Fraction]:
        """The amounts of ``count`` records of ``width`` each, in one list."""
        held = min(count, self.left // width)
        words = self.words(held * width, what)
        found = self._read(self._amounts, words, lambda at: f"{what} {at // width + 1} of {count}")
        if held < count:
            self.require(width, f"{what} {held + 1} of {count}")
        return found

    def _read(
        self, read: Callable[[str], T], words: list[str], what: Callable[[int], str]
    ) -> list[T]:
        found: list[T] = []
        try:
            found += map(read, clock.ticking(words) if len(words) > 1000 else words)
        except InputError as error:
            at = len(found)  # the list keeps what was read before the fault
            self.position += at + 1 - len(words)
            raise self.error(error.cause, what(at)) from None
        except OutOfTimeError:
            reached = self.position - len(words) + len(found)
            clock.progress(f"reading number {reached + 1:,} of {len(self._tokens):,}")
            raise
        return found

    def amount(self, what: str) -> Fraction:
        return self.amounts(1, what)[0]

    def count(self, what: str) -> int:
        """The next number, which must be whole."""
        word = self.words(1, what)[0]
        try:
            return self._wholes(word)
        except InputError as error:
            raise self.error(error.cause, what) from None

    def ignore(self, size: int, what: str, placeholder: str | None = None) -> list[str]:
        """Pass over numbers of any sign that play no part, or a word that stands for one."""
        words = self.words(size, what)
        if not _PLAIN_DECIMALS(" ".join(words)):
            read = cache(lambda word: word.lower() == placeholder or read_number(word))
            self._read(read, words, lambda _: what)
        return words

    def problems(self, read: Callable[["NumberStream", str], T], head: int) -> list[T]:
        """All that is left: a count and that many problems, or one problem with no count.

        A problem opens with ``head`` numbers. On a line after a lone one, they show a count.
        """
        try:
            if not (count := self.count("the number of problems")):
                raise self.error("the file holds no problem")
            problems = [read(self, f" of problem {k}") for k in range(1, count + 1)]
            self.end()
        except InputError as error:
            if re.match(rf"\s*+\S++[^\S\n]*+\n\s*+(?:\S++[^\S\n]*+){{{head}}}\n", self.text):
                raise
            reached, self.position, self.unusual = self.position, 0, True
            try:
                problems = [read(self, "")]
                self.end()
            except InputError:
                if not re.match(r"\s*\S+[^\S\n]*\n", self.text):
                    raise
                self.position = reached
                raise error from None
        return problems

    def indices(self, size: int, top: int, what: str) -> list[int]:
        """The next ``size`` numbers: distinct, and each from 1 to ``top``."""
        if 1000 < size <= self.left:  # the wrong format shows early
            self.indices(1000, top, what)
            self.position -= 1000
        found = self._read(self._wholes, self.words(size, what), lambda _: what)
        if found and (min(found) < 1 or max(found) > top or len(set(found)) < size):
            self.position -= size
            seen = set()
            for index in found:
                self.position += 1
                if not 1 <= index <= top:
                    raise self.error(f"expected a number from 1 to {top}, got {index}", what)
                if index in seen:
                    raise self.error(f"{index} is listed twice", what)
                seen.add(index)
        return found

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

    @cached_property
    def _words_through_line(self) -> list[int]:
        lines = clock.ticking(self.text[self._start : self._stop].split("\n"))
        return list(accumulate(map(len, map(str.split, lines))))

    def _line(self) -> str:
        before = self.text.count("\n", 0, self._start)
        return f"line {before + bisect_left(self._words_through_line, self.position) + 1}"
