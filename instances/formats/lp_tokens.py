"""The words of an LP file, without its comments."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, partial
from itertools import chain, repeat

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
# Gurobi and SCIP write a name such as x-1 as it is, and put a blank before every true sign.
_BY_GUROBI_OR_SCIP = re.compile(r"(?m)^\\ (?:LP format - for model browsing|SCIP STATISTICS)")
_SPACED_TOKEN = re.compile(
    r"\s*+(?<!\S)(?!semi-|multi-obj)(?P<whole>[^\W\d][^\s:*^<>=≤≥+-]*+[-+][^\s:*^<>=≤≥]++)(?!\S)|"
    + _TOKEN.pattern,
    _TOKEN.flags,
)
_MAY_OPEN_PHRASE = re.compile(r"(?:subject|such|lazy|user|gen|general)$", re.IGNORECASE).search
# A block must close before any other comment opens, or a mere "\*** rows" would swallow rows.
_COMMENT = re.compile(r"\\\*[^\\]*+(?<=[^\\]\*)\\(?!\*)|\\.*")
_GLPK_CONSTANT = re.compile(r"\\\*\s++constant\s++term\s++=\s++(\S++)\s++\*\\")
_LP_SOLVE = re.compile(r"(?im)\A\s*/[*/]|^[ \t]*+(max|min)\w*+:[^;]{0,9999};")


@dataclass(slots=True)
class Token:
    """A file may have millions, so equal ones are one object, and none knows its line."""

    kind: str | None
    text: str


def tokens_of(text: str) -> tuple[list[Token], list[int], set[int]]:
    """The tokens, the line of each, and the positions of those at the left margin."""
    pattern = _SPACED_TOKEN if _BY_GUROBI_OR_SCIP.search(text, 0, 2000) else _TOKEN
    text = _COMMENT.sub(_blank, text)
    if (";" in text or "/" in text) and _LP_SOLVE.search(text):
        raise InputError("this is lp_solve's LP format, not CPLEX's: export the model as MPS")
    tokens, lines, flush = list[Token](), list[int](), set[int]()
    of_word = cache(partial(_read_word, pattern))
    for place, line in numbered_lines(text):
        if not line[0].isspace():
            flush.add(len(tokens))
        pieces = list(map(of_word, clock.ticking(line.split()) if line[1000:] else line.split()))
        tokens += chain.from_iterable(pieces) if all(pieces) else _read(pattern, line.rstrip())
        lines += repeat(place, len(tokens) - len(lines))
        require_few(len(tokens))
    return tokens, lines, flush


def _read_word(pattern: re.Pattern[str], word: str) -> list[Token]:
    """Its tokens, or none if they can be told only from its whole line."""
    if word[300:] or _MAY_OPEN_PHRASE(word):
        return []
    return [Token("name", word)] if word.isidentifier() else _read(pattern, word)


def _read(pattern: re.Pattern[str], text: str) -> list[Token]:
    """Only a phrase spans a blank."""
    matches = pattern.finditer(text)
    found = ((m.lastgroup or "", m) for m in (clock.ticking(matches) if text[1000:] else matches))
    return [
        Token("name" if kind in ("label", "whole") else kind, match[kind]) for kind, match in found
    ]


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
