"""MPS files, in free or fixed columns, with every number read exactly."""

import math
import re
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

from instances.errors import InputError, quote
from instances.formats.program import Bound, Column, Constraint, Program, to_instance
from instances.formats.source import Options, Source
from instances.formats.text import notify, numbered_lines
from instances.numbers import ONE, ZERO, number
from instances.problems import Instance

_SENSES = {"G": 1, "E": 0, "L": -1}
_DIRECTION = re.compile(r"(MAX|MIN)(?:IMI[SZ]E|IMUM)?", re.IGNORECASE)
_PULP_SENSE = re.compile(r"\*\s*SENSE\s*:\s*(MAX|MIN)", re.IGNORECASE)
# PuLP 3 tells the sense by that comment alone. PuLP 4 writes it too, but negates the objective
# so that the file minimises. Only their exponents tell them apart: e+00 from 3, and e0 from 4.
_PULP_4_NUMBER = re.compile(r"\.[0-9]{12}e(?:[0-9]+|-[0-9])\b", re.IGNORECASE)
_UNSUPPORTED = re.compile(
    r"SOS|SETS|QUADOBJ|QC?MATRIX|[QC]SECTION|INDICATORS|LAZYCONS|USERCUTS|GENCONS|PWLOBJ"
)
_FIXED = re.compile(r" (.{2}) (.{8})  (.{8})  (.{12})   (.{8})  (.{12})")


def read(source: Source, options: Options) -> Instance:
    free = _Reader(str.split)
    try:
        program = free.read(source.text)
    except InputError as error:
        # Only fixed columns allow blanks in names, and then the words of a line mislead.
        fixed = _Reader(_fixed_fields)
        try:
            program = fixed.read(source.text)
        except InputError as other:
            raise (other if fixed.line > free.line else error) from None
    return to_instance(program, options.cost)


def _fixed_fields(line: str) -> list[str]:
    if not (match := _FIXED.fullmatch(line.rstrip().ljust(61))):
        raise InputError("the fields are not in their fixed columns")
    return [field.strip() for field in match.groups() if field.strip()]


@lru_cache(maxsize=4096)
def _number(token: str) -> Fraction:
    return number(re.sub(r"(?<=[0-9.])[dD](?=[-+]?[0-9]+$)", "e", token))


def _bound(token: str) -> Bound:
    return float(token) if re.fullmatch(r"(?ai)[-+]?inf(inity)?", token) else _number(token)


class _Reader:
    """One pass over the lines. Each section has a method that takes the fields of a line."""

    def __init__(self, split: Callable[[str], list[str]]) -> None:
        self.split = split
        self.line = 0
        self.program = Program()
        self.rows: dict[str, Constraint] = {}
        self.senses: dict[str, int] = {}
        self.objective: str | None = None
        self.direction: str | None = None
        self.integer = False
        self.sides: dict[str, dict[str, Fraction]] = {"RHS": {}, "RANGES": {}}
        self.bounds: dict[str, dict[str, Bound]] = {}
        self.vectors: dict[str, str] = {}
        self.seen: list[str] = []
        self.sections: dict[str, Callable[[list[str]], None]] = {
            "NAME": self._name,
            "OBJSENSE": self._direction,
            "OBJNAME": self._objective,
            "ROWS": self._row,
            "COLUMNS": self._column,
            "RHS": self._side,
            "RANGES": self._side,
            "BOUNDS": self._bound,
            "ENDATA": self._past_end,
        }

    def read(self, text: str) -> Program:
        hinted = None
        for self.line, line in numbered_lines(text):
            words = line.split(maxsplit=7)
            # Indented, a star may open a name, so there it must stand alone or precede the rows.
            if words[0][0] == "*" and (line[0] == "*" or not self.rows or not words[0].strip("*")):
                if match := _PULP_SENSE.match(line.lstrip()):
                    hinted = match[1].upper()
                continue
            try:
                self._take(line, words)
            except InputError as error:
                cut = "ENDATA" not in self.seen and text.count("\n") < self.line
                cause = (
                    f"the file ends early, with no ENDATA: {error.cause}" if cut else error.cause
                )
                raise InputError(cause, f"line {self.line}") from None
        if "ENDATA" not in self.seen:
            raise InputError("the file ends early, with no ENDATA", f"line {max(self.line, 1)}")
        if hinted and _PULP_4_NUMBER.search(text):
            hinted = None
        self.program.maximise = (self.direction or hinted) == "MAX"
        return self._finish()

    def _take(self, line: str, words: list[str]) -> None:
        head = words[0].upper()
        inline = (head == "NAME" and not self.rows) or (
            head in ("OBJSENSE", "OBJNAME") and len(words) == 2
        )
        if "ENDATA" in self.seen:
            self._past_end(words)
        elif head in self.sections and (len(words) == 1 or inline):
            if head in self.seen:
                raise InputError(f"there is a second {head} section")
            self.seen.append(head)
            if head != "NAME" and words[1:]:
                self.sections[head](words[1:])
        elif _UNSUPPORTED.fullmatch(head) and len(words) <= 2:
            raise InputError(f"a model with a {head} section is not 0/1 covering or packing")
        elif not self.seen or (len(words) == 1 and not self.seen[-1].startswith("OBJ")):
            raise InputError(f"expected a section of an MPS file, got {quote(line.strip())}")
        else:
            self.sections[self.seen[-1]](self.split(line))

    def _name(self, fields: list[str]) -> None:
        raise InputError(f"expected ROWS, got {quote(' '.join(fields))}")

    def _past_end(self, fields: list[str]) -> None:
        raise InputError(f"the file runs on after ENDATA, with {quote(fields[0])}")

    def _direction(self, fields: list[str]) -> None:
        match = _DIRECTION.fullmatch(" ".join(fields))
        if not match or self.direction:
            raise InputError(f"expected one MAX or MIN, got {quote(' '.join(fields))}")
        self.direction = match[1].upper()

    def _objective(self, fields: list[str]) -> None:
        self.objective = " ".join(fields)

    def _row(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if len(fields) != 2 or kind not in ("N", *_SENSES):
            raise InputError(f"expected N, G, L or E and a name, got {quote(' '.join(fields))}")
        name = fields[1]
        if name in self.rows:
            raise InputError(f"the row {quote(name)} is declared twice")
        self.rows[name] = Constraint(name, (f"line {self.line}", f"row {quote(name)}"))
        if kind in _SENSES:
            self.senses[name] = _SENSES[kind]

    def _column(self, fields: list[str]) -> None:
        marks = [field.strip("'\"").upper() for field in fields[-2:]]
        if marks[0] == "MARKER" and fields[-2] not in self.rows:
            if marks[-1] not in ("INTORG", "INTEND"):
                raise InputError(f"expected 'INTORG' or 'INTEND', got {quote(fields[-1])}")
            self.integer = marks[-1] == "INTORG"
            return
        name = fields[0]
        if name not in self.program.columns:
            self.program.columns[name] = Column(integer=self.integer)
        for row, value in self._pairs(fields[1:]):
            if name in self.rows[row].coefficients:
                raise InputError(f"the column {quote(name)} has two values in row {quote(row)}")
            self.rows[row].coefficients[name] = value

    def _side(self, fields: list[str]) -> None:
        section, named = self.seen[-1], len(fields) % 2
        pairs = self._pairs(fields[named:])
        if named:
            self._one_vector(fields[0])
        for row, value in pairs:
            if row in self.sides[section]:
                raise InputError(f"the row {quote(row)} is given twice in {section}")
            self.sides[section][row] = value

    def _pairs(self, fields: list[str]) -> list[tuple[str, Fraction]]:
        if not fields or len(fields) % 2:
            raise InputError(f"expected pairs of a row and a value, got {quote(' '.join(fields))}")
        for row in fields[::2]:
            if row not in self.rows:
                raise InputError(f"the row {quote(row)} is not declared under ROWS")
        return list(zip(fields[::2], map(_number, fields[1::2]), strict=True))

    def _one_vector(self, name: str) -> None:
        section = self.seen[-1]
        if (first := self.vectors.setdefault(section, name)) != name:
            raise InputError(
                f"{section} holds two sets, {quote(first)} and {quote(name)}: keep one"
            )

    def _bound(self, fields: list[str]) -> None:
        kind, rest = fields[0].upper(), fields[1:]
        valued = kind in ("LO", "UP", "FX", "LI", "UI", "SC", "SI")
        if not (valued or kind in ("BV", "FR", "MI", "PL")) or not valued < len(rest) <= 3:
            raise InputError(f"expected a bound such as UP BND x 1, got {quote(' '.join(fields))}")
        # The set's name is optional, and so is the value of a bound that needs none.
        columns = self.program.columns
        lone_value = len(rest) == 2 and (valued or (rest[0] in columns and rest[1] not in columns))
        if len(rest) > 1 and not lone_value:
            self._one_vector(rest.pop(0))
        name, value = rest[0], _bound(rest[1]) if rest[1:] else ZERO
        if name not in columns:
            raise InputError(f"the column {quote(name)} is not declared under COLUMNS")
        if kind in ("SC", "SI"):
            raise InputError(f"the column {quote(name)} is semi-continuous, not 0/1")
        ends: dict[str, dict[str, Bound]] = {
            "LO": {"lower": value},
            "UP": {"upper": value},
            "FX": {"lower": value, "upper": value},
            "BV": {"lower": ZERO, "upper": ONE},
            "FR": {"lower": -math.inf, "upper": math.inf},
            "MI": {"lower": -math.inf},
            "PL": {"upper": math.inf},
        }
        for end, limit in ends[{"LI": "LO", "UI": "UP"}.get(kind, kind)].items():
            if self.bounds.setdefault(name, {}).setdefault(end, limit) != limit:
                raise InputError(f"the column {quote(name)} has two different {end} bounds")
            setattr(columns[name], end, limit)
        columns[name].integer |= kind in ("BV", "LI", "UI")

    def _finish(self) -> Program:
        program = self.program
        for section in ("ROWS", "COLUMNS"):
            if section not in self.seen:
                raise InputError(f"the section {section} is missing", f"line {self.line}")
        free = [name for name in self.rows if name not in self.senses]
        if self.objective is not None and self.objective not in free:
            raise InputError(f"{quote(self.objective)} is not a row of type N", "OBJNAME")
        if free:
            name = self.objective or free[0]
            program.objective = self.rows[name].coefficients
            program.constant = -self.sides["RHS"].get(name, ZERO)
            if len(free) > 1 and self.objective is None:
                notify(f"of {len(free)} rows of type N the first, {quote(name)}, is the objective")
        for name, column in program.columns.items():
            if column.integer and name not in self.bounds:
                column.upper = ONE
        for name, sense in self.senses.items():
            row, rhs = self.rows[name], self.sides["RHS"].get(name, ZERO)
            row.relate(sense, rhs)
            if (width := self.sides["RANGES"].get(name)) is not None:
                row.lower, row.upper = sorted((rhs, rhs + (sense * abs(width) or width)))
            program.rows.append(row)
        return program
