"""One exact description of a linear program, for HiGHS, PuLP, LaTeX and VIPR alike."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Relation: TypeAlias = Literal["<=", "=", ">="]
Exact: TypeAlias = Fraction | int


class Label(NamedTuple):
    """A variable or a row: its symbol, and the user's own names and sets of names that index it.

    With no symbol, it is called by its one name alone.
    """

    symbol: str
    names: tuple[str | tuple[str, ...], ...] = ()


Labels: TypeAlias = Callable[[], Iterable[Label]]
"""Labels are made only when asked for, since solving needs none."""


class Variable(NamedTuple):
    label: Label
    cost: Exact
    free: bool
    """Whether it may be negative."""


class Constraint(NamedTuple):
    label: Label
    terms: list[tuple[int, Exact]]
    """(number of a variable, coefficient)"""
    relation: Relation
    rhs: Exact


@dataclass
class LinearProgram:
    """Minimise (``sign`` 1) or maximise (−1) over variables that are free or non-negative."""

    name: str
    sign: int
    costs: list[Exact] = field(default_factory=list)
    free: list[bool] = field(default_factory=list)
    relations: list[Relation] = field(default_factory=list)
    rhs: list[Exact] = field(default_factory=list)
    _entries: list[tuple[NDArray[Any], NDArray[Any], Exact]] = field(default_factory=list)
    _column_labels: list[Labels] = field(default_factory=list)
    _row_labels: list[Labels] = field(default_factory=list)
    kind: str = "configuration LP"
    """What a heading calls it."""

    def add_variables(self, labels: Labels, costs: Iterable[Exact], free: bool = False) -> int:
        """Append a block of variables, and return the number of its first."""
        first = len(self.costs)
        self.costs += costs
        self.free += [free] * (len(self.costs) - first)
        self._column_labels.append(labels)
        return first

    def add_rows(self, labels: Labels, relation: Relation, rhs: Iterable[Exact]) -> int:
        """Append a block of rows, and return the number of its first."""
        first = len(self.rhs)
        self.rhs += rhs
        self.relations += [relation] * (len(self.rhs) - first)
        self._row_labels.append(labels)
        return first

    def put(self, rows: Any, columns: Any, value: Exact) -> None:
        """Set one coefficient at each (row, column); either may be a number or an array."""
        at_rows, at_columns = np.broadcast_arrays(np.int32(rows), np.int32(columns))
        self._entries.append((at_rows.ravel(), at_columns.ravel(), value))

    def transposed(self, name: str, symbols: Mapping[str, str]) -> "LinearProgram":
        """The dual, if every variable is non-negative and every row's multiplier is or is free.

        Each label keeps its names, and takes the symbol that ``symbols`` has for its own.
        """
        relation: Relation = "<=" if self.sign > 0 else ">="
        assert relation not in self.relations and not any(self.free)

        def renamed(blocks: list[Labels]) -> Labels:
            return lambda: (Label(symbols[old], names) for own in blocks for old, names in own())

        dual = LinearProgram(name, -self.sign, kind=self.kind)
        dual.add_variables(renamed(self._row_labels), self.rhs)
        dual.add_rows(renamed(self._column_labels), relation, self.costs)
        dual.free = [own == "=" for own in self.relations]
        dual._entries = [(columns, rows, value) for rows, columns, value in self._entries]
        return dual

    def matrix(
        self, by_row: bool
    ) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[Any], list[Exact]]:
        """Compressed rows or columns: (starts, indices, codes, values). Entries: values[code]."""
        blocks = [(np.zeros(0, np.int32), np.zeros(0, np.int32), 0), *self._entries]
        rows, columns, values = zip(*blocks, strict=True)
        major, minor = map(np.concatenate, (rows, columns) if by_row else (columns, rows))
        codes = np.repeat(np.arange(len(blocks), dtype=np.int32), [len(own) for own in rows])
        order = np.argsort(major, kind="stable")
        counts = np.bincount(major, minlength=len(self.rhs if by_row else self.costs))
        starts = np.concatenate(([0], counts.cumsum())).astype(np.int32)
        return starts, minor[order], codes[order], list(values)

    def variables(self) -> Iterator[Variable]:
        labels = (label for block in self._column_labels for label in block())
        return (Variable(*fields) for fields in zip(labels, self.costs, self.free, strict=True))

    def constraints(self) -> Iterator[Constraint]:
        starts, indices, codes, values = self.matrix(by_row=True)
        labels = (label for block in self._row_labels for label in block())
        for row, label in enumerate(labels):
            span = slice(starts[row], starts[row + 1])
            pairs = sorted(zip(indices[span].tolist(), codes[span].tolist(), strict=True))
            terms = [(column, values[code]) for column, code in pairs]
            yield Constraint(label, terms, self.relations[row], self.rhs[row])
