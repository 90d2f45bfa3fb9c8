"""Any linear model, exactly as an MPS file, an LP file or a PuLP problem states it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from instances.applications.reading import unused
from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.numbers import ONE, ZERO, number, parts, rational
from instances.problems.validation import fill_names

Relation: TypeAlias = Literal[">=", "<=", "="]
Limit: TypeAlias = Fraction | float
"""A float is always infinite."""

_NO_LIMIT = 10**30
_PULP_PADDING = "__dummy"


class Variable(NamedTuple):
    """A bound of None is no bound."""

    name: str
    cost: Fraction
    lower: Fraction | None
    upper: Fraction | None
    integer: bool


class LinearRow(NamedTuple):
    """Σ coefficients[name]·name, none of them 0, against ``rhs``."""

    name: str
    coefficients: Mapping[str, Fraction]
    relation: Relation
    rhs: Fraction
    written_name: str | None
    """What the model calls the row, or the range of which this is one side."""
    place: tuple[str, ...]
    """Where it is, for messages."""


@dataclass(frozen=True)
class LinearModel:
    """Nothing is rescaled, reordered or rounded, and names are distinct.

    A range r is the two rows r_lower and r_upper. A row with no limit is left out.
    """

    sense: Literal["min", "max"]
    constant: Fraction
    variables: tuple[Variable, ...]
    rows: tuple[LinearRow, ...]


def read_limit(token: str) -> Limit:
    """A bound or a right-hand side in a file, where a size of 1e30 or more means no limit."""
    if token.lower() in ("inf", "+inf", "-inf", "infinity", "+infinity", "-infinity"):
        return float(token.lower())
    value = rational(token)
    if abs(value.numerator) >= _NO_LIMIT * value.denominator:
        return math.inf if value > 0 else -math.inf
    return number(value)


class _Interval:
    lower: Limit
    upper: Limit

    def relate(self, sense: int, limit: Limit) -> None:
        """Hold this ≥, = or ≤ ``limit``, for ``sense`` 1, 0 or −1."""
        if sense >= 0:
            self.lower = limit
        if sense <= 0:
            self.upper = limit

    def ends(self) -> tuple[Fraction | None, Fraction | None]:
        lower, upper = self.lower, self.upper
        if (isinstance(lower, float) and lower > 0) or (isinstance(upper, float) and upper < 0):
            raise InputError("it must be infinite, since 1e30 or more stands for infinity")
        return (
            None if isinstance(lower, float) else lower,
            None if isinstance(upper, float) else upper,
        )


@dataclass
class DraftColumn(_Interval):
    lower: Limit = ZERO
    upper: Limit = math.inf
    integer: bool = False


@dataclass
class DraftRow(_Interval):
    name: str | None
    place: tuple[str, ...]
    lower: Limit = -math.inf
    upper: Limit = math.inf
    coefficients: dict[str, Fraction] = field(default_factory=dict)


@dataclass
class Draft:
    """What a reader has found so far."""

    maximise: bool = False
    objective: dict[str, Fraction] = field(default_factory=dict)
    constant: Fraction = ZERO
    columns: dict[str, DraftColumn] = field(default_factory=dict)
    rows: list[DraftRow] = field(default_factory=list)

    def finish(self) -> LinearModel:
        self._drop_padding()
        variables = []
        for name, column in clock.ticking(self.columns.items()):
            try:
                ends = column.ends()
            except InputError as error:
                raise InputError(error.cause, f"column {quote(name)}") from None
            variables.append(Variable(name, self.objective.get(name, ZERO), *ends, column.integer))
        sense: Literal["min", "max"] = "max" if self.maximise else "min"
        return LinearModel(sense, self.constant, tuple(variables), tuple(self._finished_rows()))

    def _drop_padding(self) -> None:
        """PuLP fills an empty objective or row with a variable that a bound or a row holds at 0."""
        if (column := self.columns.get(_PULP_PADDING)) is None:
            return
        pin = ("_dummy", {_PULP_PADDING: ONE}, ZERO, ZERO)
        rest = [r for r in self.rows if (r.name, r.coefficients, r.lower, r.upper) != pin]
        if len(rest) < len(self.rows) or column.lower == column.upper == 0:
            self.rows = rest
            del self.columns[_PULP_PADDING]
            for row in rest:
                row.coefficients.pop(_PULP_PADDING, None)

    def _finished_rows(self) -> Iterator[LinearRow]:
        names = fill_names([row.name for row in self.rows], "r", "rows")
        taken = set(names)
        for row, name in clock.ticking(zip(self.rows, names, strict=True)):
            terms = row.coefficients
            if (0, 1) in map(parts, terms.values()):
                terms = {variable: a for variable, a in terms.items() if a}
            with located(*row.place):
                lower, upper = row.ends()
            if lower is not None and lower == upper:
                yield LinearRow(name, terms, "=", lower, row.name, row.place)
                continue
            below = above = name
            if lower is not None and upper is not None:
                below, above = unused(f"{name}_lower", taken), unused(f"{name}_upper", taken)
                taken |= {below, above}
            if lower is not None:
                yield LinearRow(below, terms, ">=", lower, row.name, row.place)
            if upper is not None:
                yield LinearRow(above, terms, "<=", upper, row.name, row.place)
