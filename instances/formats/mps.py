"""MPS files, in free or fixed columns, with every number read exactly."""

import math
import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache

from instances.basics.errors import InputError, quote
from instances.basics.notes import notify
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
from instances.formats.lines import numbered_lines, read_number
from instances.formats.source import Options, Source
from instances.problems.any_problem import Instance

_ENDS_EARLY = "the file ends early, with no ENDATA"
_SENSES = {"G": 1, "E": 0, "L": -1}
_DIRECTION = re.compile(r"(MAX|MIN)(?:IMI[SZ]E|IMUM)?", re.IGNORECASE)
_PULP_SENSE = re.compile(r"\*\s*SENSE\s*:\s*(MAX|MIN)", re.IGNORECASE)
# PuLP 3 tells the sense by that comment alone. PuLP 4 writes it too, but negates the objective
# so that the file minimises. Only their exponents tell them apart: e+00 from 3, and e0 from 4.
_PULP_4_NUMBER = re.compile(r"\.[0-9]{12}e(?:[0-9]+|-[0-9])\b", re.IGNORECASE)
# GLPK gives the objective's constant as its right-hand side. All others give its negative.
_GLPK_HEADER = re.compile(r"^\s*+\*\s++Format:\s++(?:Free|Fixed)\s++MPS\s*$", re.MULTILINE)
_NOT_LINEAR = re.compile(
    r"SOS|SETS|QUADOBJ|QC?MATRIX|[QC]SECTION|INDICATORS|GENCONS|PWLOBJ|PWLNAM|PWLCON|SCENARIOS"
)
_FIXED = re.compile(r" (.{2}) (.{8})  (.{8})  (.{12})   (.{8})  (.{12})")
_FORTRAN_EXPONENT = re.compile(r"(?<=[0-9.])[dD](?=[-+]?[0-9]+$)")


def read(source: Source, options: Options) -> Instance:
    return instance_of(parse(source.text), options)


def parse(text: str) -> LinearModel:
    """The model in an MPS file. Lazy rows are rows, and user cuts are no part of it."""
    free = _Reader(fixed=False)
    try:
        draft = free.read(text)
    except InputError as error:
        # Only fixed columns allow blanks in names, and then the words of a line mislead.
        fixed = _Reader(fixed=True)
        try:
            draft = fixed.read(text)
        except InputError as other:
            raise (other if fixed.line > free.line else error) from None
    return draft.finish()


@lru_cache(1024)
def _limit(token: str) -> Limit:
    return read_limit(_FORTRAN_EXPONENT.sub("e", token))


class _Reader:
    """One pass over the lines. Each section has a method that takes the fields of a line."""

    def __init__(self, fixed: bool) -> None:
        self.fixed = fixed
        self.read_number = cache(lambda word: read_number(_FORTRAN_EXPONENT.sub("e", word)))
        self.column = ""
        self.cuts: set[str] = set()
        self.binaries: set[str] = set()
        self.line = self.heading = 0
        self.draft = Draft()
        self.rows: dict[str, DraftRow] = {}
        self.senses: dict[str, int] = {}
        self.objective: str | None = None
        self.direction: str | None = None
        self.integer = False
        self.sides: dict[str, dict[str, Limit]] = {"RHS": {}, "RANGES": {}}
        self.bounds: dict[str, dict[str, Limit]] = {}
        self.vectors: dict[str, str] = {}
        self.seen: list[str] = []
        self.sections: dict[str, Callable[[list[str]], None]] = {
            "NAME": self._name,
            "OBJSENSE": self._direction,
            "OBJNAME": self._objective,
            "ROWS": self._row,
            "LAZYCONS": self._row,
            "USERCUTS": self._row,
            "COLUMNS": self._column,
            "RHS": self._side,
            "RANGES": self._side,
            "BOUNDS": self._bound,
            "ENDATA": self._past_end,
        }

    def read(self, text: str) -> Draft:
        hinted = None
        for self.line, line in numbered_lines(text):
            words = line.split()
            # Indented, a star may open a name, so there it must stand alone or precede the rows.
            if words[0][0] == "*" and (line[0] == "*" or not self.rows or not words[0].strip("*")):
                if match := _PULP_SENSE.match(line.lstrip()):
                    hinted = match[1].upper()
                continue
            try:
                if words[0] != self.column or not self._took_entries(line, words):
                    self._take(line, words)
            except InputError as error:
                cut = "ENDATA" not in self.seen and text.count("\n") < self.line
                cause = f"{_ENDS_EARLY}: {error.cause}" if cut else error.cause
                raise InputError(cause, f"line {self.line}") from None
        if "ENDATA" not in self.seen:
            raise InputError(_ENDS_EARLY, f"line {max(self.line, 1)}")
        draft = self._finish()
        if _GLPK_HEADER.search(text, 0, 2000):
            draft.constant = -draft.constant
            if not self.direction:
                notify("GLPK writes no sense, so this minimises; a line OBJSENSE MAX changes that")
        draft.maximise = (self.direction or hinted) == "MAX"
        if hinted == "MAX" and not self.direction and _PULP_4_NUMBER.search(text):
            draft.objective = {name: -cost for name, cost in draft.objective.items()}
            draft.constant = -draft.constant
        return draft

    def _took_entries(self, line: str, words: list[str]) -> bool:
        """Take, quickly, a line that only gives one or two further entries of the last column."""
        if len(words) not in (3, 5) or self.seen[-1] != "COLUMNS" or self.fixed or "$" in line:
            return False
        name, first = self.column, self.rows.get(words[1])
        if first is None or name in first.coefficients:
            return False
        if len(words) == 3:
            first.coefficients[name] = self.read_number(words[2])
            return True
        second = self.rows.get(words[3])
        if second is None or second is first or name in second.coefficients:
            return False
        first.coefficients[name] = self.read_number(words[2])
        second.coefficients[name] = self.read_number(words[4])
        return True

    def _take(self, line: str, words: list[str]) -> None:
        if "$" in line:
            words = self._before_comment(words)
        if not words:
            return
        head = words[0].upper()
        head = "OBJSENSE" if head == "OBJSENS" else head
        inline = (head == "NAME" and not self.rows) or (
            head in ("OBJSENSE", "OBJNAME", "LAZYCONS") and len(words) == 2
        )
        if "ENDATA" in self.seen:
            self._past_end(words)
        elif head in self.sections and (len(words) == 1 or inline):
            if head in self.seen and head != "LAZYCONS":
                raise InputError(f"there is a second {head} section")
            self.seen.append(head)
            if head.startswith("OBJ") and words[1:]:
                self.sections[head](words[1:])
        elif len(words) <= 2 and _NOT_LINEAR.fullmatch(head):
            self.heading = self.line
            self.seen.append(head)
        elif self.seen and self.seen[-1] not in self.sections:
            self.line = self.heading
            raise InputError(f"a model with a {self.seen[-1]} section is not one linear model")
        elif not self.seen or (len(words) == 1 and not self.seen[-1].startswith("OBJ")):
            raise InputError(f"expected a section of an MPS file, got {quote(line.strip())}")
        else:
            self.sections[self.seen[-1]](self._in_columns(line) if self.fixed else words)

    def _before_comment(self, words: list[str]) -> list[str]:
        """A word that starts with a dollar opens a comment, unless a name stands there."""
        section = self.seen[-1] if self.seen else ""
        new_name = {"COLUMNS": 0, "ROWS": 1, "LAZYCONS": 1, "USERCUTS": 1}.get(section)
        for at, word in enumerate(words):
            is_name = word in self.rows or word in self.draft.columns
            if word[0] == "$" and not is_name and (at != new_name or word == "$"):
                return words[:at]
        return words

    def _in_columns(self, line: str) -> list[str]:
        """A dollar may open a comment in the third or fifth field, and cards had numbers."""
        for start in (14, 39):
            if line[start : start + 22].lstrip().startswith("$"):
                line = line[:start]
        if not line[61:72].strip():
            line = line[:61]
        if not (match := _FIXED.fullmatch(line.rstrip().ljust(61))):
            raise InputError("the fields are not in their fixed columns")
        fields = [field.strip() for field in match.groups()]
        if self.seen[-1] == "COLUMNS":
            fields[1] = fields[1] or self.column
        return [field for field in fields if field]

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
        if kind == "N" and len(fields) == 6:
            raise InputError("the model has several objectives: keep one")
        if len(fields) != 2 or kind not in ("N", *_SENSES):
            raise InputError(f"expected N, G, L or E and a name, got {quote(' '.join(fields))}")
        name = fields[1]
        if name in self.rows:
            raise InputError(f"the row {quote(name)} is declared twice")
        self.rows[name] = DraftRow(name, (f"line {self.line}", f"row {quote(name)}"))
        if kind in _SENSES:
            self.senses[name] = _SENSES[kind]
        if self.seen[-1] == "USERCUTS":
            self.cuts.add(name)

    def _column(self, fields: list[str]) -> None:
        if len(fields) > 1 and fields[-2] not in self.rows and "MARKER" in fields[-2].upper():
            if (mark := fields[-1].strip("'\"").upper()).startswith("SOS"):
                raise InputError("this marks an ordered set, so the model is not linear")
            if mark not in ("INTORG", "INTEND"):
                raise InputError(f"expected 'INTORG' or 'INTEND', got {quote(fields[-1])}")
            self.integer = mark == "INTORG"
            return
        name = self.column = fields[0]
        if name not in self.draft.columns:
            self.draft.columns[name] = DraftColumn(integer=self.integer)
        for row, value in self._pairs(fields[1:]):
            if name in (terms := self.rows[row].coefficients):
                raise InputError(f"the column {quote(name)} has two values in row {quote(row)}")
            terms[name] = self.read_number(value)

    def _side(self, fields: list[str]) -> None:
        section, named = self.seen[-1], len(fields) % 2
        pairs = self._pairs(fields[named:])
        if named:
            self._one_vector(fields[0])
        for row, value in pairs:
            if row in self.sides[section]:
                raise InputError(f"the row {quote(row)} is given twice in {section}")
            self.sides[section][row] = _limit(value)

    def _pairs(self, fields: list[str]) -> Iterator[tuple[str, str]]:
        if not fields or len(fields) % 2:
            raise InputError(f"expected pairs of a row and a value, got {quote(' '.join(fields))}")
        for row in fields[::2]:
            if row not in self.rows:
                raise InputError(f"the row {quote(row)} is not declared under ROWS")
        return zip(fields[::2], fields[1::2], strict=True)

    def _one_vector(self, name: str) -> None:
        section = self.seen[-1]
        if (first := self.vectors.setdefault(section, name)) != name:
            both = f"{quote(first)} and {quote(name)}"
            raise InputError(f"{section} holds two sets, {both}: keep one")

    def _bound(self, fields: list[str]) -> None:
        kind, rest = fields[0].upper(), fields[1:]
        valued = kind in ("LO", "UP", "FX", "LI", "UI", "SC", "SI")
        if not (valued or kind in ("BV", "FR", "MI", "PL")) or not valued < len(rest) <= 3:
            raise InputError(f"expected a bound such as UP BND x 1, got {quote(' '.join(fields))}")
        # The set's name is optional, and so is the value of a bound that needs none.
        columns = self.draft.columns
        lone_value = len(rest) == 2 and (valued or (rest[0] in columns and rest[1] not in columns))
        if len(rest) > 1 and not lone_value:
            self._one_vector(rest.pop(0))
        name, value = rest[0], _limit(rest[1]) if rest[1:] else ZERO
        if name not in columns:
            raise InputError(f"the column {quote(name)} is not declared under COLUMNS")
        if kind in ("SC", "SI"):
            raise InputError(f"the column {quote(name)} is semi-continuous, so not linear")
        lower = {"LO": value, "LI": value, "FX": value, "FR": -math.inf, "MI": -math.inf}
        upper = {"UP": value, "UI": value, "FX": value, "FR": math.inf, "PL": math.inf}
        for end, limit in (("lower", lower.get(kind)), ("upper", upper.get(kind))):
            if limit is None:
                continue
            if self.bounds.setdefault(name, {}).setdefault(end, limit) != limit:
                raise InputError(f"the column {quote(name)} has two different {end} bounds")
            setattr(columns[name], end, limit)
        columns[name].integer |= kind in ("BV", "LI", "UI")
        if kind == "BV":
            self.binaries.add(name)

    def _finish(self) -> Draft:
        draft = self.draft
        for section in ("ROWS", "COLUMNS"):
            if section not in self.seen:
                raise InputError(f"the section {section} is missing", f"line {self.line}")
        if "OBJSENSE" in self.seen and not self.direction:
            raise InputError("expected one MAX or MIN, got nothing", "OBJSENSE")
        free = [name for name in self.rows if name not in self.senses]
        if self.objective is not None and self.objective not in free:
            raise InputError(f"{quote(self.objective)} is not a row of type N", "OBJNAME")
        if free:
            name = self.objective or free[0]
            draft.objective = self.rows[name].coefficients
            if isinstance(constant := self.sides["RHS"].get(name, ZERO), float):
                raise InputError("the objective's constant is infinite", "RHS")
            draft.constant = -constant
            if len(free) > 1 and self.objective is None:
                notify(f"of {len(free)} rows of type N the first, {quote(name)}, is the objective")
        for name, column in draft.columns.items():
            self._complete_bounds(name, column)
        for name, sense in self.senses.items():
            row, rhs = self.rows[name], self.sides["RHS"].get(name, ZERO)
            row.relate(sense, rhs)
            if (width := self.sides["RANGES"].get(name)) is not None:
                if isinstance(rhs, float):
                    raise InputError("it has a range, but no finite right-hand side", *row.place)
                step = width if not sense or (width > 0) == (sense > 0) else -width
                row.lower, row.upper = sorted((rhs, rhs + step))
            if name not in self.cuts:
                draft.rows.append(row)
        if cuts := len(self.cuts):
            notify(f"the user cuts, {cuts} in all, are no part of the model and are ignored")
        return draft

    def _complete_bounds(self, name: str, column: DraftColumn) -> None:
        given = self.bounds.get(name, {})
        if not given:
            column.upper = ONE if column.integer else column.upper
        elif name in self.binaries:
            if not all(0 <= limit <= 1 for limit in given.values()):
                raise InputError("it is binary, but has a bound beyond", f"column {quote(name)}")
            column.upper = given.get("upper", ONE)
        elif "lower" not in given and column.upper < 0:
            column.lower = -math.inf
            notify(f"{quote(name)} has a negative upper bound, so its lower bound is −∞, not 0")
