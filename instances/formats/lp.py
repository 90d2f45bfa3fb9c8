"""The LP format of CPLEX, Gurobi, GLPK, SCIP, HiGHS and PuLP. Numbers stay exact."""

import math
import re
from collections.abc import Callable
from fractions import Fraction
from functools import cache
from typing import TypeVar

from instances.basics import clock
from instances.basics.errors import InputError, quote
from instances.basics.notes import listed, notify
from instances.basics.numbers import ONE, ZERO
from instances.formats.classification import instance_of
from instances.formats.linear_model import (
    Draft,
    DraftColumn,
    DraftRow,
    Limit,
    LinearModel,
    read_limit,
)
from instances.formats.lines import read_number
from instances.formats.lp_tokens import Token, stated_constant, tokens_of
from instances.formats.source import Options, Source
from instances.problems.any_problem import Instance

T = TypeVar("T")

_SECTION = re.compile(
    r"""(?P<rows>subject\s+to|such\s+that|st\.?|s\.t\.?) | (?P<bounds>bounds?)
      | (?P<lazy>lazy\s+constraints) | (?P<cuts>user\s+cuts)
      | (?P<binary>bin|binary|binaries) | (?P<general>gen|generals?|int|integers?)
      | (?P<discrete>semis?|semi-continuous|semi-integers?|sos[12]?)
      | (?P<nonlinear>gen(?:eral)?\s+cons\w*|gencons|pwl(?:obj)?) | (?P<scenario>scenario)
      | (?P<end>end)""",
    re.VERBOSE | re.IGNORECASE,
)
_REFUSED = {
    "discrete": "is semi-continuous or an ordered set, so the model is not linear",
    "nonlinear": "is a general constraint or piecewise linear, so the model is not linear",
    "scenario": "is a scenario, and only one model can be read",
}
_DIRECTION = re.compile(r"(?:(max)|min)(?:imi[sz]e|imum)?", re.IGNORECASE)
_INFINITY = ("inf", "infinity")
_ARITHMETIC = re.compile(r"^[(,/]|[,;!]$|/[0-9.]+$|[−–·×]|^[^([]*[-+]")
_LOOKAHEAD = 4


def read(source: Source, options: Options) -> Instance:
    return instance_of(parse(source.text), options)


def parse(text: str) -> LinearModel:
    """The model in an LP file. Lazy rows are rows, and user cuts are no part of it."""
    draft = _Parser(text).parse()
    draft.constant += stated_constant(text)
    # Gurobi writes the constant as the cost of this variable.
    if draft.columns.get("Constant") == DraftColumn(ONE, ONE) and not any(
        "Constant" in row.coefficients for row in draft.rows
    ):
        del draft.columns["Constant"]
        draft.constant += draft.objective.pop("Constant", ZERO)
    _note_slips(draft)
    return draft.finish()


def _note_slips(draft: Draft) -> None:
    """Any word is a variable, so a slip of the pen makes another model, and no error."""
    if odd := [name for name in draft.columns if not name.isidentifier() and _is_odd(name)]:
        notify(f"each of these is read as the name of one variable: {listed(odd)}")
    used = set(draft.objective).union(*(row.coefficients for row in draft.rows))
    if unused := [name for name in draft.columns if name not in used]:
        notify(f"these variables are in no row and not in the objective: {listed(unused)}")


def _is_odd(name: str) -> bool:
    """Whether it may be a piece of 2 (x + y), x/2, 2,5x or x != 1, or of a list."""
    return name.count("(") != name.count(")") or bool(_ARITHMETIC.search(name))


class _Parser:
    """Recursive descent. A keyword is one only where no variable or label could stand."""

    def __init__(self, text: str) -> None:
        self.tokens, self.lines, self.flush = tokens_of(text)
        self.tokens += [Token(None, "")] * _LOOKAHEAD
        self.lines += (self.lines[-1:] or [1]) * _LOOKAHEAD
        self.at = 0
        self.read_number, self.read_limit = cache(read_number), cache(read_limit)
        self.indented = self.opens_line(1) and 1 not in self.flush
        self.draft = Draft()
        self.labels: set[str] = set()
        self.binaries: set[str] = set()

    def peek(self, ahead: int = 0) -> Token:
        return self.tokens[self.at + ahead]

    def opens_line(self, ahead: int = 0) -> bool:
        return self.lines[self.at + ahead] > self.lines[self.at + ahead - 1]

    def take(self, kind: str, expected: str) -> Token:
        token = self.peek()
        if token.kind != kind:
            raise self.error(expected)
        self.at += 1
        return token

    def skip(self, text: str) -> bool:
        found = self.peek().text.lower() == text
        self.at += found
        return found

    def error(self, expected: str) -> InputError:
        token = self.peek()
        cause = f"expected {expected}, got {quote(token.text)}"
        if token.kind is None:
            cause = "the file ends early, with no End"
        elif token.text in ("[", "^"):
            cause = "the model is quadratic, so it is not linear"
        elif token.kind == "arrow":
            cause = "this is an indicator constraint, so the model is not linear"
        return InputError(cause, self.place())

    def section(self) -> str | None:
        """The section that opens here, if one does."""
        token, following = self.peek(), self.peek(1)
        match = _SECTION.fullmatch(token.text)
        if not match or following.kind == "relation":
            return None
        if following.text == ":" and token.kind == "name":
            return None
        is_variable = token.text in self.draft.columns and following.kind is not None
        # Where statements are indented, a word alone at the margin is a heading.
        is_heading = self.indented and self.at in self.flush and self.opens_line(1)
        if match.lastgroup in ("scenario", "nonlinear") and self.at not in self.flush:
            return None
        return None if is_variable and not is_heading else match.lastgroup

    def parse(self) -> Draft:
        draft = self.draft
        if not (direction := _DIRECTION.fullmatch(self.peek().text)):
            raise self.error("Minimize or Maximize")
        draft.maximise = bool(direction[1])
        self.at += 1
        self.skip(":")
        if [self.peek(ahead).text.lower() for ahead in range(3)] == ["multi", "-", "objectives"]:
            raise InputError("the model has several objectives: keep one", self.place())
        self.label()
        draft.objective, draft.constant = self.expression()
        cuts: list[DraftRow] = []
        statements: dict[str, Callable[[], None]] = {
            "rows": lambda: draft.rows.append(self.row()),
            "lazy": lambda: draft.rows.append(self.row()),
            "cuts": lambda: cuts.append(self.row()),
            "bounds": self.bound,
            "binary": lambda: self.binaries.add(self.variable()),
            "general": lambda: setattr(draft.columns[self.variable()], "integer", True),
        }
        while (section := self.section()) != "end":
            if section is None:
                raise self.error("+, - or Subject To")
            self.at += 1
            self.skip(":")
            if section == "lazy" and not self.opens_line() and self.opens_line(1):
                self.take("number", "a row, or how lazy the rows are")
            while self.section() is None:
                if self.at > 1000:
                    clock.tick()
                if section in _REFUSED:
                    if (token := self.peek()).kind is None:
                        raise self.error("End")
                    raise InputError(f"{quote(token.text)} {_REFUSED[section]}", self.place())
                statements[section]()
        if (extra := self.peek(1)).kind:
            cause = f"the file runs on after End, with {quote(extra.text)}"
            raise InputError(cause, self.place(1))
        for name in self.binaries:
            column = draft.columns[name]
            column.lower = max(column.lower, ZERO) if column.lower else ZERO
            column.upper = ONE if column.upper is math.inf else min(column.upper, ONE)
            column.integer = True
        if cuts:
            notify(f"the user cuts, {len(cuts)} in all, are no part of the model and are ignored")
        return draft

    def place(self, ahead: int = 0) -> str:
        return f"line {self.lines[self.at + ahead]}"

    def label(self) -> str | None:
        if self.peek(1).text != ":" or self.section():
            return None
        self.at += 2
        return self.peek(-2).text

    def variable(self) -> str:
        name = self.take("name", "a variable").text
        if name not in self.draft.columns:
            self.draft.columns[name] = DraftColumn()
        return name

    def at_variable(self) -> bool:
        token = self.peek()
        if token.kind != "name" or self.peek(1).text == ":":
            return False
        # Where a line goes on from a coefficient, even "bin" names a variable.
        within = self.peek(-1).kind == "number" and not self.opens_line()
        return within or not self.section()

    def opens_sum(self) -> bool:
        """Whether a name here, even "end", is a first term: by its label or the sign after it."""
        if self.peek().kind != "name" or self.at in self.flush:
            return False
        if self.opens_line(1):
            return self.peek(-1).text == ":" and not self.opens_line()
        return self.peek(1).kind == "sign"

    def negated(self) -> bool:
        odd = False
        while self.peek().kind == "sign":
            odd ^= self.take("sign", "a sign").text == "-"
        return odd

    def number(self) -> Fraction:
        self.take("number", "a number")
        return self.value(self.read_number)

    def limit(self) -> Limit:
        negated = self.negated()
        self.take("name" if self.peek().text.lower() in _INFINITY else "number", "a number")
        value = self.value(self.read_limit)
        return -value if negated else value

    def value(self, read: Callable[[str], T]) -> T:
        """That of the token taken last."""
        try:
            return read(self.peek(-1).text)
        except InputError as error:
            raise InputError(error.cause, self.place(-1)) from None

    def sense(self) -> int:
        text = self.take("relation", "+, -, <=, >= or =").text
        return bool(set(text) & {">", "≥"}) - bool(set(text) & {"<", "≤"})

    def expression(self) -> tuple[dict[str, Fraction], Fraction]:
        """The coefficients and the constant of a sum, which may be empty."""
        terms: dict[str, Fraction] = {}
        constant = ZERO
        more = self.peek().kind in ("sign", "number") or self.opens_sum() or self.at_variable()
        while more:
            self.plain_terms(terms)
            negated = self.negated()
            explicit = self.peek().kind == "number"
            value = self.number() if explicit else ONE
            value = -value if negated else value
            if not explicit or self.skip("*") or self.at_variable():
                name = self.variable()
                terms[name] = terms[name] + value if name in terms else value
            else:
                constant += value
            more = self.peek().kind == "sign"
        return terms, constant

    def plain_terms(self, terms: dict[str, Fraction]) -> None:
        """Take, quickly, each ``± 3 x`` or ``± x`` that is new to the sum and not its last."""
        tokens, lines, columns, at = self.tokens, self.lines, self.draft.columns, self.at
        while tokens[at].kind == "sign":
            end, digits = at + 1, "1"
            if tokens[end].kind == "number":
                end, digits = end + 1, tokens[end].text
            name = tokens[end].text
            if tokens[end].kind != "name" or tokens[end + 1].kind != "sign":
                break
            if name in terms or lines[end] != lines[at]:
                break
            try:
                terms[name] = self.read_number(tokens[at].text + digits)
            except InputError as error:
                raise InputError(error.cause, f"line {lines[at]}") from None
            if name not in columns:
                columns[name] = DraftColumn()
            at = end + 1
            if not len(terms) % 4096:
                clock.tick()
        self.at = at

    def leading_limit(self) -> list[tuple[int, Limit]]:
        """The ``0 <=`` of ``0 <= x``, if there is one, as a sense and a limit of what follows."""
        ahead = int(self.peek().kind == "sign")
        token = self.peek(ahead)
        is_limit = token.kind == "number" or token.text.lower() in _INFINITY
        if not is_limit or self.peek(ahead + 1).kind != "relation":
            return []
        value = self.limit()
        return [(-self.sense(), value)]

    def row(self) -> DraftRow:
        line = self.place()
        name = self.label()
        if name in self.labels:
            raise InputError(f"the row {quote(name)} is declared twice", line)
        if name is not None:
            self.labels.add(name)
        row = DraftRow(name, (line,) if name is None else (line, f"row {quote(name)}"))
        limits = self.leading_limit()
        row.coefficients, constant = self.expression()
        if not limits or self.peek().kind == "relation":
            limits.append((self.sense(), self.limit()))
        if len(limits) == 2 and limits[0][0] * limits[1][0] != -1:
            raise InputError("a row with two limits must read a <= … <= b", *row.place)
        for sense, value in limits:
            row.relate(sense, value if isinstance(value, float) else value - constant)
        if not self.opens_line() and self.peek(1).text != ":" and not self.section():
            raise self.error("the end of the row, whose right side is one number")
        return row

    def bound(self) -> None:
        limits = self.leading_limit()
        column = self.draft.columns[self.variable()]
        if not limits and self.skip("free"):
            column.lower, column.upper = -math.inf, math.inf
        elif not limits or self.peek().kind == "relation":
            limits.append((self.sense(), self.limit()))
        if len(limits) == 2 and limits[0][0] * limits[1][0] != -1:
            raise InputError("a bound with two limits must read a <= … <= b", self.place(-1))
        for sense, value in limits:
            column.relate(sense, value)
