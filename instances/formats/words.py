"""A file of words, brackets and comments, read one word at a time."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from instances.basics import clock
from instances.basics.errors import InputError, quote
from instances.basics.numbers import non_negative
from instances.formats.lines import line_at
from instances.formats.text import require_few

_LONGEST_RECORD = 1000


class Words:
    """What group 1 of ``pattern`` matches from ``start`` on. A match without it is a comment.

    Every error names the line of the word read last. Keywords match in any letter case.
    """

    def __init__(self, text: str, pattern: re.Pattern[str], start: int = 0) -> None:
        self._text, self._pattern, self._offset, self._taken = text, pattern, start, 0
        self._rest = self._scan()
        self._next = next(self._rest, None)

    def _scan(self) -> Iterator[re.Match[str]]:
        return (found for found in self._pattern.finditer(self._text, self._offset) if found[1])

    @property
    def done(self) -> bool:
        return self._next is None

    def next_is(self, keyword: str) -> bool:
        return self._next is not None and self._next[1].lower() == keyword

    def holds(self, word: str) -> bool:
        """Whether ``word`` comes within the length of one record."""
        ahead = zip(range(_LONGEST_RECORD), self._scan(), strict=False)
        return any(found[1] == word for _, found in ahead)

    def take(self, what: str) -> str:
        if self._next is None:
            raise self.error(f"the file ends early, in {what}")
        self._taken += 1
        if not self._taken % 1000:
            clock.tick()
        require_few(self._taken)
        word, self._offset = self._next[1], self._next.start()
        self._next = next(self._rest, None)
        return word

    def skip(self, keyword: str) -> bool:
        """Take the next word only if it is ``keyword``."""
        return self.next_is(keyword) and bool(self.take(keyword))

    def expect(self, keyword: str, what: str) -> None:
        if (word := self.take(what)).lower() != keyword:
            raise self.error(f'expected "{keyword}", got {quote(word)}', what)

    def amount(self, what: str) -> Fraction:
        """The next word, as a number that is not negative."""
        word = self.take(what)
        with self.located():
            return non_negative(word, what)

    def until(self, keyword: str, what: str) -> list[str]:
        """The words before the next ``keyword``, which is taken too."""
        found = []
        while not self.skip(keyword):
            found.append(self.take(what))
        return found

    def line(self, what: str) -> list[str]:
        """The next word, and the others on its line."""
        found = [self.take(what)]
        while self._next and self._text.find("\n", self._offset, self._next.start()) < 0:
            found.append(self.take(what))
        return found

    def end(self, what: str) -> None:
        if not self.done:
            word = self.take(what)
            raise self.error(f"the file runs on past {what}, with {quote(word)}")

    def error(self, cause: str, *place: str) -> InputError:
        return InputError(cause, line_at(self._text, self._offset), *place)

    @contextmanager
    def located(self, *place: str) -> Iterator[None]:
        """Prefix the line and ``place`` to any InputError raised in the block."""
        try:
            yield
        except InputError as error:
            raise self.error(error.cause, *place, *error.place) from None
