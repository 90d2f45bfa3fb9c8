"""A set function given by the value of every subset."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import FrozenDict, distinct_names
from instances.basics.numbers import ZERO, Number, non_negative, number, show, to_json
from instances.basics.vectors import Integers, RationalVector, integers, peak_of
from instances.costs.function import AsTable, SetFunction, set_text
from instances.costs.layout import Layout, Tabulation
from instances.costs.stored import all_values, lookup


class Table(SetFunction):
    """Every subset with its value, as [[names], value]. The empty set may be left out.

    ``values`` may also map each subset, as any collection of names, to its value. Whether the
    table is monotone, submodular or supermodular is decided exactly from its entries.
    """

    _names: tuple[str, ...]
    _entries: RationalVector

    def __init__(
        self, values: Mapping[Any, Number] | Iterable[tuple[Collection[str], Number]]
    ) -> None:
        read: dict[frozenset[str], Fraction] = {}
        for subset, value in values.items() if isinstance(values, Mapping) else values:
            key = frozenset(distinct_names(subset, "values"))
            if key in read:
                raise InputError(f"the set {set_text(key)} is given twice", "values")
            read[key] = non_negative(value, f"the value of {set_text(key)}")
        read.setdefault(frozenset(), ZERO)
        names = sorted(frozenset().union(*read))
        entries = []
        for items in Layout.subsets(names):
            key = frozenset(names[item] for item in items)
            if key not in read:
                raise InputError(f"the set {set_text(key)} has no value", "values")
            entries.append(read[key])
        self._fill(names, RationalVector.of(entries))

    @classmethod
    def from_array(cls, names: Sequence[str], values: Any) -> "Table":
        """2^n values: bit i of a value's position says whether its set holds elements[i]."""
        if isinstance(values, np.ndarray) and values.dtype.kind in "iu":
            values = RationalVector(integers(values.ravel(), peak_of(values)).copy())
        elif not isinstance(values, RationalVector):
            with located("values"):
                values = RationalVector.of(number(value) for value in values)
        table = cls.__new__(cls)
        table._fill(distinct_names(names, "elements"), values)
        return table

    @classmethod
    def of(cls, function: SetFunction, names: Sequence[str]) -> "Table":
        """The values of ``function`` on every subset of ``names``."""
        layout = Layout.subsets(names)
        return cls.from_array(names, all_values(function.tabulate(layout), layout))

    def _fill(self, names: Sequence[str], entries: RationalVector) -> None:
        if len(entries) != 2 ** len(names):
            raise InputError(f"expected 2^{len(names)} of them, got {len(entries)}", "values")
        # Room for second differences.
        tops = integers(entries.numerators, 4 * peak_of(entries.numerators))
        self._names, self._entries = tuple(names), RationalVector(tops, entries.denominator)
        if tops[0]:
            raise InputError(f"the value of the empty set must be 0, got {show(entries.at(0))}")
        if tops.min() < 0:
            worst = int(tops.argmin())
            place = f"the value of {set_text(self._subset(worst))}"
            raise InputError(f"must not be negative, got {show(entries.at(worst))}", place)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Table) and self.to_json() == other.to_json()

    def __repr__(self) -> str:
        return f"Table(elements={self._names!r})"

    def _subset(self, index: int) -> list[str]:
        return [name for bit, name in enumerate(self._names) if index >> bit & 1]

    @cached_property
    def elements(self) -> dict[Any, int]:
        return FrozenDict((name, 1 << bit) for bit, name in enumerate(self._names))

    def value(self, chosen: frozenset[Any]) -> Fraction:
        return self._entries.at(sum(self.elements.get(name, 0) for name in chosen))

    @cached_property
    def fall(self) -> str | None:
        """A sentence that shows the table falling, if it does anywhere."""
        for bit, name in enumerate(self._names):
            falling = np.flatnonzero(_marginals(self._entries.numerators, bit) < 0)
            if falling.size:
                high, low = divmod(int(falling[0]), 1 << bit)
                index = (high << bit + 1) + low
                before, after = self._entries.at(index), self._entries.at(index + (1 << bit))
                return (
                    f"adding {quote(name)} to {set_text(self._subset(index))} lowers it "
                    f"from {show(before, 17)} to {show(after, 17)}"
                )
        return None

    @property
    def monotone(self) -> bool:
        return self.fall is None

    def _curved(self, sign: int) -> bool:
        for bit in range(len(self._names)):
            first = _marginals(self._entries.numerators, bit)
            if any((sign * _marginals(first, lower) < 0).any() for lower in range(bit)):
                return False
        return True

    @cached_property
    def submodular(self) -> bool:
        return self._curved(-1)

    @cached_property
    def supermodular(self) -> bool:
        return self._curved(1)

    def over(self, names: Sequence[str], as_table: AsTable) -> SetFunction:
        return self

    def tabulate(self, layout: Layout) -> Tabulation:
        bits = np.array([self.elements.get(key, 0) for key in layout.keys], dtype=np.int64)
        inner, outer = layout.sums(bits)
        if np.array_equal(inner, np.arange(len(inner))):
            size = len(inner)
            return lookup(self._entries, lambda b: slice(outer[b], outer[b] + size))
        return lookup(self._entries, lambda b: inner + outer[b])

    def to_json(self) -> dict[str, Any]:
        values = [to_json(value) for value in self._entries.fractions()]
        return {"type": "table", "elements": list(self._names), "values": values}


def _marginals(entries: Integers, bit: int) -> Integers:
    pairs = entries.reshape(-1, 2, 1 << bit)
    return np.ravel(pairs[:, 1] - pairs[:, 0])
