"""The JSON shapes of solutions and dual variables, as ``certify.views.encoding`` writes them.

Validating a shape asks nothing about an instance: it tells a malformed file from a wrong one.
"""

from collections.abc import Hashable, Iterable, Mapping
from typing import Annotated, Any, TypeAlias, TypeVar

from pydantic import PlainValidator

from instances.basics.errors import InputError, describe, located, quote
from instances.basics.numbers import rational
from instances.formats.models import Model, Name
from instances.problems.duals import AllocationDuals, CoveringDuals, PackingDuals
from instances.problems.integer_program import Branch, Multipliers

K = TypeVar("K", bound=Hashable)


def _value(value: object) -> object:
    """The number as it was written, since a decimal tells that it came from floating point."""
    if value is None or isinstance(value, bool | list | tuple | Mapping):
        raise InputError(f"expected a number, got {describe(value)}")
    rational(value)
    return value


def _strategy(value: object) -> object:
    if value is None:
        return None
    if isinstance(value, Mapping):
        for resource, load in value.items():
            with located(f"the load on {quote(resource)}"):
                _value(load)
        return value
    if isinstance(value, bool | list | tuple) or rational(value).denominator != 1:
        raise InputError(f"expected a strategy's number or its loads, got {describe(value)}")
    return int(rational(value))


def _whole(value: object) -> int:
    if (number := rational(_value(value))).denominator != 1:
        raise InputError(f"expected a whole number, got {describe(value)}")
    return number.numerator


Value: TypeAlias = Annotated[Any, PlainValidator(_value)]
Values: TypeAlias = dict[Name, Value]
Strategy: TypeAlias = Annotated[Any, PlainValidator(_strategy)]
"""A number from 0, {resource: load}, or null for none."""


Whole: TypeAlias = Annotated[int, PlainValidator(_whole)]


class _Step(Model):
    weight: Whole
    rows: dict[Whole, Whole]


class BranchShape(Model):
    steps: list[_Step] = []  # noqa: RUF012 - pydantic copies it
    split: tuple[Whole, Whole] | None = None

    def build(self) -> Branch:
        return Branch([Multipliers(step.weight, step.rows) for step in self.steps], self.split)


class _Price(Model):
    request: Name
    resource: Name
    load: Value
    value: Value


class _Multiplier(Model):
    row: Name
    given: tuple[Name, ...] = ()
    value: Value


class AllocationShape(Model):
    alpha: Values
    beta: list[_Price]
    gamma: Values

    def build(self) -> AllocationDuals:
        beta = (((b.request, b.resource, rational(b.load)), b.value) for b in self.beta)
        return AllocationDuals(self.alpha, _once_each(beta, "beta"), self.gamma)


class CoveringShape(Model):
    alpha: list[_Multiplier]
    beta: Values
    gamma: Value

    def build(self) -> CoveringDuals:
        alpha = (((a.row, frozenset(a.given)), a.value) for a in self.alpha)
        return CoveringDuals(_once_each(alpha, "alpha"), self.beta, self.gamma)


class PackingShape(Model):
    alpha: Values
    beta: Values
    gamma: Value
    box: Values | None = None

    def build(self) -> PackingDuals:
        return PackingDuals(self.alpha, self.beta, self.gamma, self.box)


DualsShape: TypeAlias = AllocationShape | CoveringShape | PackingShape

SHAPES: dict[str, tuple[Any, Any]] = {
    "allocation": (list[Strategy], AllocationShape),
    "covering": (Values, CoveringShape),
    "packing": (Values, PackingShape),
}
"""For each problem, the types of its solution and of its duals."""


def _once_each(entries: Iterable[tuple[K, Any]], place: str) -> dict[K, Any]:
    found: dict[K, Any] = {}
    for index, (key, value) in enumerate(entries):
        if key in found:
            raise InputError("this variable is given twice", f"{place}[{index}]")
        found[key] = value
    return found
