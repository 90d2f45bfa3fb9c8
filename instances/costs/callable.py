"""Any Python function of a frozenset, as a set function."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from instances.basics.errors import InputError, printable, quote
from instances.basics.numbers import Number, rational
from instances.costs.curve import Curve
from instances.costs.function import SetFunction, SetFunctionLike


@dataclass(frozen=True)
class _Callable(SetFunction):
    function: Callable[[frozenset[str]], Number]

    def value(self, chosen: frozenset[Any]) -> Fraction:
        try:
            return rational(self.function(chosen))
        except TypeError as error:
            hint = "a callable is given a frozenset of names; for a load, subclass Curve"
            raise InputError(f"{printable(str(error))} ({hint})") from error


def as_set_function(function: SetFunctionLike) -> SetFunction:
    if isinstance(function, SetFunction):
        return function
    if isinstance(function, Curve):
        raise InputError("a curve needs weights to be a set function: write curve.of({name: w})")
    given: object = function
    if isinstance(given, type) and issubclass(given, Curve | SetFunction):
        raise InputError(f"expected a cost such as {given.__name__}(...), got the class itself")
    if not callable(function):
        raise InputError(f"expected a set function or a callable, got {quote(function)}")
    return _Callable(function)
