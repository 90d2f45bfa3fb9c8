"""The covering and packing problems of sections 3 and 4: select resources under linear rows."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any, Self

from instances import costs
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import FrozenDict, amounts, assign, distinct_names
from instances.basics.numbers import ONE, ZERO, Number, non_negative, parts, sum_over, total
from instances.basics.terminal import show_apart
from instances.costs.configuration_set import ConfigurationSet
from instances.costs.function import SetFunction, SetFunctionLike
from instances.problems.any_problem import Fractional, Instance, Write
from instances.problems.application import Application
from instances.problems.validation import (
    admit,
    as_table,
    fill_names,
    require_monotone,
    require_size,
)


@dataclass(frozen=True, init=False)
class Row:
    """Σ coefficients[e]·x[e] against ``rhs``. Unnamed rows become r1, r2, … in a problem."""

    coefficients: Mapping[str, Fraction]
    rhs: Fraction
    name: str

    def __init__(
        self, coefficients: Mapping[str, Number], rhs: Number = 1, name: str | None = None
    ) -> None:
        read = amounts(coefficients, "coefficients")
        assign(self, coefficients=read, rhs=non_negative(rhs, "rhs"), name=name)

    @cached_property
    def normalised(self) -> Mapping[str, Fraction]:
        """The positive coefficients, divided by the right-hand side."""
        entries = ((name, a) for name, a in self.coefficients.items() if a)
        return FrozenDict(entries if self.rhs == 1 else ((e, a / self.rhs) for e, a in entries))

    def load(self, x: Mapping[str, Fraction]) -> Fraction:
        """The left-hand side at x, divided by the right-hand side."""
        tops: dict[int, int] = defaultdict(int)
        for name, a in self.normalised.items():
            if (value := x.get(name, ZERO)) is not ZERO:
                top, bottom = parts(a)
                tops[bottom * value.denominator] += top * value.numerator
        return sum_over(tops)

    @cached_property
    def smallest(self) -> Fraction:
        """The least of ``normalised``."""
        distinct = set(map(parts, self.normalised.values()))
        return min((Fraction(*a) for a in distinct), default=ONE)

    def cover(self, given: frozenset[str] = frozenset()) -> Mapping[str, Fraction]:
        """The knapsack-cover row b(i, ·, A) for A = ``given``; empty if A alone covers the row."""
        residual = 1 - sum(self.normalised.get(name, 0) for name in given)
        if residual <= 0:
            return {}
        if self.smallest >= residual:
            return {name: ONE for name in self.normalised if name not in given}
        rest = ((name, a) for name, a in self.normalised.items() if name not in given)
        return {name: ONE if a >= residual else a / residual for name, a in rest}


@dataclass(frozen=True, init=False)
class RowProblem(Instance):
    """What covering and packing share. A row may be given as just its coefficients.

    Every row that is kept has a positive ``rhs``. With 0, a covering row asks nothing and is left
    out; a packing row forbids its resources, and they are left out with it.
    """

    resources: tuple[str, ...]
    objective: SetFunction
    rows: tuple[Row, ...]
    application: Application | None = field(compare=False, repr=False)
    zero_rows: tuple[Row, ...] = field(default=(), compare=False, repr=False)
    """The rows that were left out. A solution or duals made elsewhere may still name them."""

    def __init__(
        self,
        resources: Iterable[str],
        objective: SetFunctionLike,
        rows: Iterable[Row | Mapping[str, Number]],
        application: Application | None = None,
    ) -> None:
        assign(self, resources=distinct_names(resources, "resources"), application=application)
        given = []
        for index, row in enumerate(rows):
            with located(f"rows[{index}]"):
                given.append(row if isinstance(row, Row) else Row(row))
                self._validate_row(given[-1])
        names = fill_names([row.name for row in given], "r", "rows")
        named = [
            row if row.name == name else Row(row.coefficients, row.rhs, name)
            for row, name in zip(given, names, strict=True)
        ]
        with located("objective"):
            function = admit(objective, self.resources, self.position, "resource")
            if self.sign > 0:
                require_monotone(function, self.resources)
        assign(self, objective=function, rows=tuple(row for row in named if row.rhs))
        assign(self, zero_rows=tuple(row for row in named if not row.rhs))
        if self.forbidden:
            self._leave_out(set(self.forbidden))

    @cached_property
    def forbidden(self) -> Mapping[str, Row]:
        """Each resource that was left out of a packing, with a row that forbids it."""
        rows = self.zero_rows if self.sign < 0 else ()
        return {e: row for row in rows for e, a in row.coefficients.items() if a}

    def _leave_out(self, names: set[str]) -> None:
        rest = tuple(name for name in self.resources if name not in names)
        rows = tuple(
            Row({e: a for e, a in row.coefficients.items() if e not in names}, row.rhs, row.name)
            for row in self.rows
        )
        objective = costs.restriction.without(self.objective, names).over(rest, as_table)
        position = {name: index for index, name in enumerate(rest)}
        assign(self, resources=rest, position=position, objective=objective, rows=rows)

    def _validate_row(self, row: Row) -> None:
        for name in row.coefficients:
            if name not in self.position:
                raise InputError(f"{quote(name)} is not a resource", "coefficients")
        numbers = (row.rhs, *row.coefficients.values())
        if row.rhs not in (0, 1) and max(chain.from_iterable(map(parts, numbers))) > 1e50:
            with located("coefficients divided by rhs"):
                for a in row.normalised.values():
                    require_size(a, 100)
        if self.sign > 0 and (most := total(row.coefficients.values())) < row.rhs:
            which = "this row" if row.name is None else f"the row {quote(row.name)}"
            given, needed = show_apart(most, row.rhs, 15)
            raise InputError(
                f"nothing can cover {which}: all its resources together give {given} "
                f"and it needs {needed}"
            )

    def __reduce__(self) -> tuple[Any, ...]:
        kept = {"zero_rows": self.zero_rows, "forbidden": self.forbidden}
        return type(self), (self.resources, self.objective, self.rows, self.application), kept

    @cached_property
    def position(self) -> Mapping[str, int]:
        return {name: index for index, name in enumerate(self.resources)}

    @cached_property
    def row_named(self) -> Mapping[str, Row]:
        return {row.name: row for row in self.rows}

    @cached_property
    def columns(self) -> Mapping[str, Mapping[str, Fraction]]:
        """For each resource, its positive normalised coefficient in each row."""
        found: dict[str, dict[str, Fraction]] = {name: {} for name in self.resources}
        for row in self.rows:
            for name, a in row.normalised.items():
                found[name][row.name] = a
        return found

    @cached_property
    def row_sparsity(self) -> int:
        """The paper's d: the most resources in one row, and at least 1."""
        return max((len(row.normalised) for row in self.rows), default=1) or 1

    @cached_property
    def configuration_sets(self) -> Sequence[ConfigurationSet]:
        """The one family: every subset of the resources."""
        groups = [(item,) for item in range(len(self.resources))]
        return [ConfigurationSet(self.objective, self.resources, groups, self.sign)]

    @property
    def error(self) -> Fraction:
        return self.objective.error

    def value_of(self, solution: Fractional) -> Fraction | None:
        """F(x), the multilinear extension."""
        return self.objective.exact_expectation(solution)

    def solution_to_json(self, solution: Fractional, write: Write) -> dict[str, Any]:
        return {name: write(x) for name, x in solution.items()}

    def count_plain_constraints(self) -> int:
        return len(self.resources)

    def _part(self, resources: tuple[str, ...], rows: Iterable[Row]) -> Self:
        part = object.__new__(type(self))
        assign(part, resources=resources, objective=self.objective, rows=tuple(rows))
        assign(part, application=None)
        return part


class Covering(RowProblem):
    """Select resources of least cost so that every row reaches its ``rhs``. Rows arrive."""

    problem = "covering"
    sign = 1

    @property
    def arrival_names(self) -> Sequence[str]:
        return list(self.row_named)

    def prefix(self, arrivals: int) -> "Covering":
        return self._part(self.resources, self.rows[:arrivals])


class Packing(RowProblem):
    """Select resources of greatest value so that no row passes its ``rhs``. Resources arrive."""

    problem = "packing"
    sign = -1

    @property
    def arrival_names(self) -> Sequence[str]:
        return self.resources

    def prefix(self, arrivals: int) -> "Packing":
        seen = self.resources[:arrivals]
        rows = (
            Row({e: row.coefficients[e] for e in seen if e in row.coefficients}, row.rhs, row.name)
            for row in self.rows
        )
        return self._part(seen, rows)
