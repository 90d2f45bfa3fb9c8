"""The LP format of CPLEX, which Gurobi, HiGHS, GLPK and PuLP also write. Numbers stay exact."""

import math
import re
from fractions import Fraction
from typing import NamedTuple

from instances.errors import InputError, quote
from instances.formats.program import Bound, Column, Constraint, Program, to_instance
from instances.formats.source import Options, Source
from instances.formats.text import MAX_ITEMS, numbered_lines, require_few
from instances.numbers import ONE, ZERO, number
from instances.problems import Instance

_TOKEN = re.compile(
    r"""(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?)
      | (?P<relation>[<>]=?|=[<>=]?|[≤≥])
      | (?P<sign>[-+])
      | (?P<phrase>(?:semi-continuous|subject\s+to|such\s+that)\b)
      | (?P<name>[^\s.:*^[\]][^\s:*^<>=≤≥+-]*)
      | (?P<other>\S)""",
    re.VERBOSE | re.IGNORECASE,
)
_SECTION = re.compile(
    r"""(?P<rows>subject\s+to|such\s+that|st\.?|s\.t\.?) | (?P<bounds>bounds?)
      | (?P<binary>bin|binary|binaries) | (?P<general>gen|generals?|int|integers?)
      | (?P<unsupported>semis?|semi-continuous|sos) | (?P<end>end)""",
    re.VERBOSE | re.IGNORECASE,
)
_DIRECTION = re.compile(r"(?:(max)|min)(?:imi[sz]e|imum)?", re.IGNORECASE)
_INFINITY = ("inf", "infinity")


class _Token(NamedTuple):
    kind: str | None
    text: str
    line: int


def read(source: Source, options: Options) -> Instance:
    return to_instance(_Parser(_tokens(source.text)).parse(), options.cost)


def _tokens(text: str) -> list[_Token]:
    if re.match(r"\s*/[*/]", text) or re.search(r"(?im)^[ \t]*+(max|min)\w*+:[^;]{0,9999};", text):
        raise InputError("this is lp_solve's LP format, not CPLEX's: export the model as MPS")
    tokens: list[_Token] = []
    for place, line in numbered_lines(text):
        for match in _TOKEN.finditer(line.partition("\\")[0]):
            tokens.append(_Token(match.lastgroup, match[0], place))
            if len(tokens) > MAX_ITEMS:
                require_few(len(tokens))
    return tokens


class _Parser:
    """Recursive descent. A keyword is one only where no variable or label could stand."""

    def __init__(self, tokens: list[_Token]) -> None:
        self.tokens = tokens
        self.at = 0
        self.past_end = _Token(None, "", tokens[-1].line if tokens else 1)
        self.program = Program()
        self.labels: set[str] = set()
        self.binaries: set[str] = set()

    def peek(self, ahead: int = 0) -> _Token:
        at = self.at + ahead
        return self.tokens[at] if at < len(self.tokens) else self.past_end

    def take(self, kind: str, expected: str) -> _Token:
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
            cause = "the model is quadratic, so it is not 0/1 covering or packing"
        return InputError(cause, f"line {token.line}")

    def section(self) -> str | None:
        """The section that opens here, if one does."""
        token, following = self.peek(), self.peek(1)
        match = _SECTION.fullmatch(token.text)
        if not match or following.kind == "relation":
            return None
        if following.text == ":" and token.kind == "name":
            return None
        is_variable = token.text in self.program.columns and following.kind is not None
        return None if is_variable else match.lastgroup

    def parse(self) -> Program:
        program = self.program
        if not (direction := _DIRECTION.fullmatch(self.peek().text)):
            raise self.error("Minimize or Maximize")
        program.maximise = bool(direction[1])
        self.at += 1
        self.skip(":")
        self.label()
        program.objective, program.constant = self.expression()
        statements = {
            "rows": self.row,
            "bounds": self.bound,
            "binary": lambda: self.binaries.add(self.variable()),
            "general": lambda: setattr(program.columns[self.variable()], "integer", True),
            "unsupported": self.unsupported,
        }
        while (section := self.section()) != "end":
            if section is None:
                raise self.error("+, - or Subject To")
            self.at += 1
            self.skip(":")
            while self.section() is None:
                statements[section]()
        if (extra := self.peek(1)).kind:
            cause = f"the file runs on after End, with {quote(extra.text)}"
            raise InputError(cause, f"line {extra.line}")
        for name in self.binaries:
            column = program.columns[name]
            program.columns[name] = Column(max(column.lower, ZERO), min(column.upper, ONE), True)
        return program

    def label(self) -> str | None:
        if self.peek(1).text != ":" or self.section():
            return None
        self.at += 2
        return self.peek(-2).text

    def variable(self) -> str:
        name = self.take("name", "a variable").text
        if name not in self.program.columns:
            self.program.columns[name] = Column()
        return name

    def at_variable(self) -> bool:
        token = self.peek()
        if token.kind != "name" or self.peek(1).text == ":":
            return False
        # Where a line goes on from a coefficient, even "bin" names a variable.
        before = self.peek(-1)
        within = before.kind == "number" and before.line == token.line
        return within or not self.section()

    def negated(self) -> bool:
        odd = False
        while self.peek().kind == "sign":
            odd ^= self.take("sign", "a sign").text == "-"
        return odd

    def number(self) -> Fraction:
        token = self.take("number", "a number")
        try:
            return number(token.text)
        except InputError as error:
            raise InputError(error.cause, f"line {token.line}") from None

    def limit(self) -> Bound:
        negated = self.negated()
        value = math.inf if any(map(self.skip, _INFINITY)) else self.number()
        return -value if negated else value

    def sense(self) -> int:
        text = self.take("relation", "+, -, <=, >= or =").text
        return bool(set(text) & {">", "≥"}) - bool(set(text) & {"<", "≤"})

    def expression(self) -> tuple[dict[str, Fraction], Fraction]:
        """The coefficients and the constant of a sum, which may be empty."""
        terms: dict[str, Fraction] = {}
        constant = ZERO
        more = self.peek().kind in ("sign", "number") or self.at_variable()
        while more:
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

    def leading_limit(self) -> list[tuple[int, Bound]]:
        """The ``0 <=`` of ``0 <= x``, if there is one, as a sense and a limit of what follows."""
        ahead = int(self.peek().kind == "sign")
        token = self.peek(ahead)
        is_limit = token.kind == "number" or token.text.lower() in _INFINITY
        if not is_limit or self.peek(ahead + 1).kind != "relation":
            return []
        value = self.limit()
        return [(-self.sense(), value)]

    def row(self) -> None:
        line = f"line {self.peek().line}"
        name = self.label()
        if name in self.labels:
            raise InputError(f"the row {quote(name)} is declared twice", line)
        if name is not None:
            self.labels.add(name)
        row = Constraint(name, (line,) if name is None else (line, f"row {quote(name)}"))
        limits = self.leading_limit()
        row.coefficients, constant = self.expression()
        if not limits or self.peek().kind == "relation":
            limits.append((self.sense(), self.limit()))
        if len(limits) == 2 and limits[0][0] * limits[1][0] != -1:
            raise InputError("a row with two limits must read a <= … <= b", *row.place)
        for sense, value in limits:
            row.relate(sense, value if isinstance(value, float) else value - constant)
        self.program.rows.append(row)
        same_line = self.peek().line == self.peek(-1).line
        if same_line and self.peek(1).text != ":" and not self.section():
            raise self.error("the end of the row, whose right side is one number")

    def bound(self) -> None:
        limits = self.leading_limit()
        column = self.program.columns[self.variable()]
        if not limits and self.skip("free"):
            column.lower, column.upper = -math.inf, math.inf
        elif not limits or self.peek().kind == "relation":
            limits.append((self.sense(), self.limit()))
        for sense, value in limits:
            column.relate(sense, value)

    def unsupported(self) -> None:
        token = self.peek()
        if token.kind is None:
            raise self.error("End")
        cause = f"{quote(token.text)} is semi-continuous or an ordered set, so the model is not 0/1"
        raise InputError(f"{cause} covering or packing", f"line {token.line}")
