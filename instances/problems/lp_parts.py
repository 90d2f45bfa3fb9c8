"""The parts of an online LP: variables, rows, and the arrivals that bring them."""

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from inspect import signature
from typing import Any, Literal, TypeAlias, TypeVar, get_args

from instances.basics.errors import InputError, located, quote, unknown
from instances.basics.frozen import FrozenDict, assign
from instances.basics.numbers import ZERO, Number, number
from instances.basics.terminal import show_apart

Relation: TypeAlias = Literal[">=", "<=", "="]
Rule: TypeAlias = Literal["fixed", "rising", "free"]

FRACTION = "$fraction"
"""In ``data``, where text stays text, {"$fraction": "3/7"} is a number that JSON cannot write."""


@dataclass(frozen=True, init=False)
class LPVariable:
    """``None`` is no bound. ``column`` has its entries in rows that were revealed earlier.

    Its ``rule`` says when it may change: "fixed" only at its own arrival, "rising" only upward,
    and "free" at will. By default it is rising if known at the start, and else fixed.
    """

    name: str
    cost: Fraction
    lower: Fraction | None
    upper: Fraction | None
    integer: bool
    column: Mapping[str, Fraction]
    rule: Rule

    def __init__(
        self,
        name: str,
        cost: Number = 0,
        lower: Number | None = 0,
        upper: Number | None = None,
        integer: bool = False,
        column: Mapping[str, Number] | None = None,
        rule: Rule | None = None,
    ) -> None:
        least = None if lower is None else _number(lower, "lower")
        most = None if upper is None else _number(upper, "upper")
        if least is not None and most is not None and least > most:
            raise InputError("lower, {}, is above upper, {}".format(*show_apart(least, most)))
        if not isinstance(integer, bool):
            raise InputError(f"expected True or False, got {quote(integer)}", "integer")
        if rule is not None and rule not in get_args(Rule):
            raise InputError(unknown("rule", rule, get_args(Rule)), "rule")
        assign(self, name=_name(name), cost=_number(cost, "cost"), lower=least, upper=most)
        assign(self, integer=integer, column=_entries(column or {}, "column"), rule=rule)

    @property
    def start(self) -> Fraction:
        """Its value before any decision: the one within its bounds that is nearest 0."""
        return self.clipped(ZERO)

    def within(self, lower: Fraction | None, upper: Fraction | None) -> "LPVariable":
        """This variable alone, with no column, and with other bounds of any length."""
        assign(changed := copy(self), lower=lower, upper=upper, column={})
        return changed

    def clipped(self, value: Fraction) -> Fraction:
        """The value within its bounds that is nearest this one."""
        if self.lower is not None and value < self.lower:
            return self.lower
        return self.upper if self.upper is not None and value > self.upper else value


@dataclass(frozen=True, init=False)
class LPRow:
    """Σ coefficients·x ``relation`` rhs. Later variables may add to it through their columns."""

    name: str
    coefficients: Mapping[str, Fraction]
    relation: Relation
    rhs: Fraction

    def __init__(
        self,
        name: str,
        coefficients: Mapping[str, Number] | None = None,
        *,
        relation: Relation,
        rhs: Number = 0,
    ) -> None:
        if relation not in get_args(Relation):
            raise InputError(unknown("relation", relation, get_args(Relation)), "relation")
        assign(self, name=_name(name), coefficients=_entries(coefficients or {}, "coefficients"))
        assign(self, relation=relation, rhs=_number(rhs, "rhs"))

    @classmethod
    def computed(
        cls, name: str, coefficients: Mapping[str, Fraction], relation: Relation, rhs: Fraction
    ) -> "LPRow":
        """A row of numbers that are exact already, and may be of any length."""
        row = object.__new__(cls)
        assign(row, name=name, coefficients=coefficients, relation=relation, rhs=rhs)
        return row

    def holds(self, load: Fraction) -> bool:
        """Whether this left-hand side satisfies the row."""
        excess = load.numerator * self.rhs.denominator - self.rhs.numerator * load.denominator
        return not excess or self.relation == ("<=" if excess < 0 else ">=")


Variables: TypeAlias = Iterable[LPVariable | Mapping[str, Any]]
Rows: TypeAlias = Iterable[LPRow | Mapping[str, Any]]


@dataclass(frozen=True, init=False)
class LPArrival:
    """What one step reveals. ``data`` is any JSON that the algorithm should see."""

    name: str
    variables: tuple[LPVariable, ...]
    rows: tuple[LPRow, ...]
    data: Any

    def __init__(
        self, name: str | None = None, variables: Variables = (), rows: Rows = (), data: Any = None
    ) -> None:
        assign(self, name=name, variables=read_parts(LPVariable, variables, "variables"))
        assign(self, rows=read_parts(LPRow, rows, "rows"), data=plain_data(data))


T = TypeVar("T", LPVariable, LPRow, LPArrival)


def read_parts(kind: type[T], given: Iterable[T | Mapping[str, Any]], key: str) -> tuple[T, ...]:
    """Each part is an object, or a mapping with the keys that it has in a file."""
    if isinstance(given, Mapping | str) or not isinstance(given, Iterable):
        raise InputError(f"expected a list, got {quote(given)}", key)
    parts = []
    for index, part in enumerate(given):
        if not isinstance(part, kind):
            name = part.get("name") if isinstance(part, Mapping) else None
            with located(f"{key}[{index}]" + ("" if name is None else f" ({quote(name)})")):
                part = _built(kind, part)
        parts.append(part)
    return tuple(parts)


def _built(kind: type[T], keys: Any) -> T:
    if not isinstance(keys, Mapping):
        raise InputError(f"expected an {kind.__name__} or a mapping, got {quote(keys)}")
    try:
        return kind(**keys)
    except TypeError:
        known = signature(kind).parameters
        for key in keys.keys() - known.keys():
            raise InputError(unknown("key", key, known)) from None
        for key, parameter in known.items():
            if key not in keys and parameter.default is parameter.empty:
                raise InputError(f"the key {quote(key)} is missing") from None
        raise


def plain_data(data: Any, depth: int = 0) -> Any:
    """A copy made of what JSON has. A number that is not an integer becomes a Fraction."""
    if data is None or isinstance(data, str | bool):
        return data
    if depth > 30:
        raise InputError("is nested too deeply", "data")
    if isinstance(data, Mapping) and data.keys() == {FRACTION}:
        data = _number(data[FRACTION], "data")
    if isinstance(data, Mapping):
        return {_name(key, "data"): plain_data(own, depth + 1) for key, own in data.items()}
    if isinstance(data, list | tuple):
        return [plain_data(own, depth + 1) for own in data]
    value = _number(data, "data")
    return value.numerator if value.denominator == 1 else value


def _name(name: object, place: str = "name") -> str:
    if not isinstance(name, str):
        raise InputError(f"a name must be text, got {quote(name)}", place)
    return name


def _number(value: object, place: str) -> Fraction:
    try:
        return number(value)
    except InputError as error:
        raise InputError(error.cause, place) from None


def _entries(values: Mapping[str, Number], place: str) -> Mapping[str, Fraction]:
    if not isinstance(values, Mapping):
        raise InputError(f"expected a mapping from names to numbers, got {quote(values)}", place)
    read = {}
    for name, value in values.items():
        try:
            read[_name(name, place)] = number(value)
        except InputError as error:
            raise InputError(error.cause, f"{place}[{quote(name)}]") from None
    return FrozenDict(read)
