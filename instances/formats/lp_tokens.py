"""The words of an LP file, without its comments."""

import re
from fractions import Fraction
from functools import cache, partial
from itertools import chain, repeat
from operator import add
from typing import NamedTuple

from instances.basics import clock
from instances.basics.errors import InputError, located
from instances.basics.notes import notify
from instances.basics.numbers import ZERO, number
from instances.formats.lines import line_at, numbered_lines
from instances.formats.text import require_few

# Gurobi allows signs in a row's name, and within the brackets of a variable's.
_TOKEN = re.compile(
    r"""\s*+(?:(?P<label>(?<!\S)[^\s:<>=+-][^\s:<>=]{0,255}+(?=:))
      | (?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?)
      | (?P<arrow><?->)
      | (?P<relation>[<>]=?|=[<>=]?|[≤≥])
      | (?P<sign>[-+])
      | (?P<phrase>(?:semi-continuous|semi-integers?|subject\s+to|such\s+that|lazy\s+constraints
                   |user\s+cuts|gen(?:eral)?\s+cons(?:traints?|trs?)?(?=\s*$))\b)
      | (?P<name>[^\s.:*^[\]](?:[^\s:*^<>=≤≥+[-]++|\[[^\s[\]]{0,255}+\]|\[)*+)
      | (?P<other>\S))""",
    re.VERBOSE | re.IGNORECASE,
)
_MAY_OPEN_PHRASE = re.compile(r"subject|such|lazy|user|gen", re.IGNORECASE).search
# A block must close before any other comment opens, or a mere "\*** rows" would swallow rows.
_COMMENT = re.compile(r"\\\*[^\\]*+(?<=[^\\]\*)\\(?!\*)|\\.*")
_GLPK_CONSTANT = re.compile(r"\\\*\s++constant\s++term\s++=\s++(\S++)\s++\*\\")
_LP_SOLVE = re.compile(r"(?im)\A\s*/[*/]|^[ \t]*+(max|min)\w*+:[^;]{0,9999};")


class Token(NamedTuple):
    kind: str | None
    text: str
    line: int
    flush: bool
    """Whether it stands at the left margin."""


def tokens_of(text: str) -> list[Token]:
    text = _COMMENT.sub(_blank, text)
    if _LP_SOLVE.search(text):
        raise InputError("this is lp_solve's LP format, not CPLEX's: export the model as MPS")
    tokens: list[Token] = []
    of_word = cache(lambda word: None if word[300:] or _MAY_OPEN_PHRASE(word) else _read(word))
    for place, line in numbered_lines(text):
        pieces = list(map(of_word, clock.ticking(line.split()) if line[1000:] else line.split()))
        if None in pieces:
            pieces = [_read(line.rstrip())]
        first = len(tokens)
        found = chain.from_iterable(filter(None, pieces))
        tokens += map(_token, map(add, found, repeat((place, False))))
        if not line[0].isspace():
            tokens[first] = _token((*tokens[first][:3], True))
        require_few(len(tokens))
    return tokens


_token = partial(tuple.__new__, Token)


def _read(text: str) -> list[tuple[str, str]]:
    """The kind and the text of each token. Only a phrase spans a blank."""
    matches = _TOKEN.finditer(text)
    found = ((m.lastgroup or "", m) for m in (clock.ticking(matches) if text[1000:] else matches))
    return [("name" if kind == "label" else kind, match[kind]) for kind, match in found]


def _blank(comment: re.Match[str]) -> str:
    text, end = comment.string, comment.end()
    if re.compile(r"[^\S\n]*+[^\s\\]").match(text, end) and "\n" not in comment[0]:
        place = line_at(text, end)
        notify(f"{place} goes on after a comment closes; that is read, though solvers skip it")
    return " " + "\n" * comment[0].count("\n")


def stated_constant(text: str) -> Fraction:
    """The objective's constant as GLPK writes it, which is in a comment."""
    if not (match := _GLPK_CONSTANT.search(text)):
        return ZERO
    with located(line_at(text, match.start())):
        return number(match[1])
