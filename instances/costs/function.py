"""A set function: a cost or a value for every set of resources or requests."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from instances.basics import clock
from instances.basics.errors import InputError, TooLargeError, quote
from instances.basics.frozen import FrozenDict, assign
from instances.basics.numbers import ZERO, rational, show
from instances.basics.vectors import RationalVector
from instances.costs import contraction
from instances.costs.curve import Gradient
from instances.costs.layout import Layout, Tabulation

if TYPE_CHECKING:
    from instances.costs.weighted import Weighted

Point: TypeAlias = Mapping[Any, float]
"""A fractional set: the chance of each element, 0 when left out."""

MAX_TABULATED = 20
"""A function known only by its values becomes a table, up to this many elements."""
_MAX_EVALUATED = 2**22
MAX_EXACT_TERMS = 2**18
"""An exact expectation is given up beyond this many terms."""


@dataclass(frozen=True, eq=False)
class Structure:
    """A set function written as Σ linear[e] + Σ curves of loads. ``linear`` has any signs."""

    linear: Mapping[Any, Fraction]
    curves: Sequence["Weighted"]

    def __post_init__(self) -> None:
        assign(self, linear=FrozenDict(self.linear), curves=tuple(self.curves))


class SetFunction(ABC):
    """A non-negative function of a set of names, zero on the empty set.

    A subclass needs only ``value``. Every other member states a fact that makes an answer
    faster or a constant provable, and is trusted: the defaults claim nothing.
    """

    @abstractmethod
    def value(self, chosen: frozenset[Any]) -> Fraction:
        """The value of the set ``chosen``."""

    @property
    def elements(self) -> Collection[Any] | None:
        """The names on which the value depends; None when any may matter."""
        return None

    @property
    def structure(self) -> Structure | None:
        """The form that the oracles and the compact programs work on, if there is one."""
        return None

    @property
    def error(self) -> Fraction:
        """The true value lies within this relative distance of ``value``; 0 when rational."""
        return ZERO

    @property
    def monotone(self) -> bool:
        return False

    @property
    def submodular(self) -> bool:
        return False

    @property
    def supermodular(self) -> bool:
        return False

    @property
    def degree(self) -> Fraction | None:
        """k, if this is a non-negative sum of powers in [1, k] of loads. Linear is 1."""
        return None

    def over(self, names: Sequence[str]) -> "SetFunction":
        """The function to keep in an instance whose sets are drawn from ``names``."""
        from instances.costs.table import Table

        if self.structure is not None or self.error or len(names) > MAX_TABULATED:
            return self
        layout = Layout.subsets(names)
        return Table.from_array(names, self.tabulate(layout).whole(layout))

    def tabulate(self, layout: Layout) -> Tabulation:
        """The value of every configuration of ``layout``."""
        if layout.count > _MAX_EVALUATED:
            raise TooLargeError(
                f"a cost of {len(layout.groups)} elements is known only by its values, "
                "and has over 2^22 of them to compute"
            )
        found = []
        for items in layout:
            clock.tick()
            found.append(self.checked(frozenset(layout.keys[item] for item in items)))
        values = RationalVector.of(found)
        size = layout.block_size
        return Tabulation.lookup(values, lambda b: slice(b * size, (b + 1) * size))

    def checked(self, chosen: frozenset[Any]) -> Fraction:
        """``value``, refused unless it is a number that a cost may have."""
        try:
            value = rational(self.value(chosen))
            if value.numerator < 0:
                raise InputError(f"must not be negative, got {show(value)}")
        except InputError as error:
            raise InputError(error.cause, f"the value of {set_text(chosen)}") from error.__cause__
        return value

    def expectation(self, x: Point) -> float:
        """The multilinear extension F(x): the mean value of a random set. Nothing is sampled."""
        drawn = self._drawn(x, ())
        return contraction.expectation(self._values(drawn), np.array([x[e] for e in drawn]))

    def exact_expectation(self, x: Mapping[Any, Fraction]) -> Fraction | None:
        """F(x) from ``value`` with no rounding, or None if that takes too many terms."""
        names = [name for name in (x if self.elements is None else self.elements) if x.get(name)]
        sure = frozenset(name for name in names if x[name] == 1)
        drawn = [name for name in names if name not in sure]
        if drawn and self.structure is not None:
            total = sum((w * x.get(name, 0) for name, w in self.structure.linear.items()), ZERO)
            for curve in self.structure.curves:
                if (mean := curve.mean_over_loads(x)) is None:
                    return None
                total += mean
            return total
        if 2 ** len(drawn) > MAX_EXACT_TERMS:
            return None

        def given(chosen: frozenset[Any], decided: int) -> Fraction:
            if decided == len(drawn):
                return self.checked(chosen)
            clock.tick()
            name, without = drawn[decided], given(chosen, decided + 1)
            return without + x[name] * (given(chosen | {name}, decided + 1) - without)

        return given(sure, 0)

    def gradient(self, x: Point, active: Sequence[Any]) -> Gradient:
        """∇F in the coordinates ``active``, as a function of them, the others staying as in x."""
        drawn = self._drawn(x, active)
        values = self._values([*active, *drawn])
        return contraction.gradient(values, len(active), np.array([x[e] for e in drawn]))

    def _drawn(self, x: Point, besides: Sequence[Any]) -> list[Any]:
        """The elements that matter and may be drawn, apart from ``besides``."""
        left_out = set(besides)
        names = x if self.elements is None else self.elements
        return [name for name in names if x.get(name) and name not in left_out]

    def _values(self, names: Sequence[Hashable]) -> RationalVector:
        layout = Layout.subsets(names)
        if layout.count > _MAX_EVALUATED:
            raise TooLargeError(
                f"the multilinear extension of this cost has no closed form, and {len(names)} "
                "resources are in play where 22 can be enumerated"
            )
        return self.tabulate(layout).whole(layout)

    def to_json(self) -> dict[str, Any]:
        """The function as it is written in an instance file."""
        raise InputError(
            f"a Python function of over {MAX_TABULATED} elements cannot be written to a file"
        )


def set_text(names: Collection[Any]) -> str:
    """A set, for a message."""
    ordered = sorted(names, key=str) if isinstance(names, frozenset | set) else list(names)
    return "{" + ", ".join(map(quote, ordered[:12])) + (", …}" if len(ordered) > 12 else "}")
