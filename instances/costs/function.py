"""A set function: a cost or a value for every set of resources or requests."""

from abc import abstractmethod
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from instances import costs
from instances.basics.errors import InputError, quote
from instances.basics.frozen import FrozenDict, assign
from instances.basics.numbers import Number, rational, show
from instances.costs.curve import Cost, Gradient
from instances.costs.layout import Layout, Tabulation

Point: TypeAlias = Mapping[Any, float]
"""A fractional set: the chance of each element, 0 when left out."""
AsTable: TypeAlias = Callable[["SetFunction", Sequence[str]], "SetFunction"]

MAX_TABULATED = 20
"""A function known only by its values becomes a table, up to this many elements."""


@dataclass(frozen=True, eq=False)
class Structure:
    """A set function written as Σ linear[e] + Σ curves of loads. ``linear`` has any signs."""

    linear: Mapping[Any, Fraction]
    curves: Sequence["costs.Weighted"]

    def __post_init__(self) -> None:
        assign(self, linear=FrozenDict(self.linear), curves=tuple(self.curves))


class SetFunction(Cost):
    """A non-negative function of a set of names, 0 when empty. A subclass needs only ``value``."""

    @abstractmethod
    def value(self, chosen: frozenset[Any]) -> Fraction:
        """The value of the set ``chosen``."""

    @property
    def elements(self) -> Collection[Any] | None:
        """The names on which the value depends; None when any may matter."""
        return None

    @property
    def structure(self) -> Structure | None:
        """The form that the oracles and the integer programs work on, if there is one."""
        return None

    @property
    def submodular(self) -> bool:
        return False

    @property
    def supermodular(self) -> bool:
        return False

    def over(self, names: Sequence[str], as_table: AsTable) -> "SetFunction":
        """The function to keep in an instance whose sets are drawn from ``names``."""
        kept = self.structure is not None or self.error or len(names) > MAX_TABULATED
        return self if kept else as_table(self, names)

    def tabulate(self, layout: Layout) -> Tabulation:
        """The value of every configuration of ``layout``."""
        return costs.stored.evaluated(self.checked, layout)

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
        return costs.extensions.contraction.expectation(self.tabulate, self.elements, x)

    def exact_expectation(self, x: Mapping[Any, Fraction]) -> Fraction | None:
        """F(x) from ``value`` with no rounding, or None if that takes too many terms."""
        form = self.structure
        parts = (form.linear, [(t.curve, t.units, t.step) for t in form.curves]) if form else None
        return costs.extensions.exact.expectation(self.checked, self.elements, parts, x)

    def gradient(self, x: Point, active: Sequence[Any]) -> Gradient:
        """∇F in the coordinates ``active``, as a function of them, the others staying as in x."""
        return costs.extensions.contraction.gradient(self.tabulate, self.elements, x, active)

    def to_json(self) -> dict[str, Any]:
        """The function as it is written in an instance file."""
        raise InputError(
            f"a Python function of over {MAX_TABULATED} elements cannot be written to a file"
        )


SetFunctionLike: TypeAlias = SetFunction | Callable[[frozenset[str]], Number]


def set_text(names: Collection[Any]) -> str:
    """A set, for a message."""
    ordered = sorted(names, key=str) if isinstance(names, frozenset | set) else list(names)
    return "{" + ", ".join(map(quote, ordered[:12])) + (", …}" if len(ordered) > 12 else "}")
