"""What the dual variables of every problem share. What is left out is 0."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, ClassVar, Self

from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import FrozenDict, assign
from instances.basics.numbers import ZERO, Number, is_floating, rational, total
from instances.problems.any_problem import Instance, Write


@dataclass(frozen=True, init=False)
class Duals(ABC):
    problem: ClassVar[str]
    rounded: bool = field(compare=False, repr=False)
    """Whether any number was given in floating point."""

    kinds: ClassVar[tuple[str, ...]] = ("alpha", "beta", "gamma")
    """The attributes that hold variables, which are also the constructor's keywords."""
    _objective: ClassVar[tuple[str, ...]] = ("alpha", "gamma")
    """The kinds of variable that the objective adds up."""
    _signs: ClassVar[Mapping[str, int]]
    """The sign that each kind of variable has in a feasible dual, or loses nothing by having."""

    @abstractmethod
    def to_json(self, write: Write) -> dict[str, Any]:
        """The variables as reports, certificates and solution files hold them."""

    def against(self, instance: Instance) -> Self:
        """These duals, tied to their instance if their value depends on it."""
        return self

    def _named(self, write: Write, *kinds: str) -> dict[str, Any]:
        return {kind: {k: write(v) for k, v in getattr(self, kind).items()} for kind in kinds}

    def _read(
        self, name: str, values: Mapping[Any, Number] | None, key: Callable[[Any], Any]
    ) -> None:
        with located(name):
            if not isinstance(values, Mapping | None):
                raise InputError(f"expected a mapping, got {quote(values)}")
            read = {key(given): self._number(value) for given, value in (values or {}).items()}
            if len(read) < len(values or {}):
                raise InputError("a variable is given twice")
        assign(self, **{name: FrozenDict(read)})

    def _values(self, *kinds: str) -> Iterator[Fraction]:
        for kind in kinds:
            own = getattr(self, kind, {})
            yield from own.values() if isinstance(own, Mapping) else [own]

    def total(self, kind: str) -> Fraction:
        """The sum of all "alpha", "beta", "gamma" or "box"; 0 where the problem has none."""
        return total(self._values(kind))

    @property
    def value(self) -> Fraction:
        """The dual objective."""
        return total(self._values(*self._objective))

    @property
    def size(self) -> Fraction:
        """The total size of the objective's terms: far above ``value`` only if they cancel."""
        return sum(map(abs, self._values(*self._objective)), ZERO)

    def without_noise(self, tolerance: Fraction) -> Self:
        """These duals, with 0 for each float that is on the wrong side of 0 by mere rounding.

        All that is dropped comes to at most ``tolerance`` times the objective.
        """
        if not self.rounded or not tolerance:
            return self
        signs = self._signs.items()
        wrong = sum(sign * v.numerator < 0 for kind, sign in signs for v in self._values(kind))
        if not wrong:
            return self
        noise, result = tolerance * abs(self.value) / wrong, copy(self)

        def cleaned(value: Fraction, sign: int) -> Fraction:
            return ZERO if -noise <= sign * value < 0 else value

        for kind, sign in signs:
            own = getattr(self, kind)
            if isinstance(own, Mapping):
                assign(result, **{kind: FrozenDict((k, cleaned(v, sign)) for k, v in own.items())})
            else:
                assign(result, **{kind: cleaned(own, sign)})
        return result

    def _number(self, value: Number) -> Fraction:
        if is_floating(value):
            assign(self, rounded=True)
        return rational(value)


def require_known(names: Iterable[str], known: Collection[str], place: str, what: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"{quote(name)} is not a {what}", place)


def read_name(key: object) -> str:
    if not isinstance(key, str):
        raise InputError(f"expected a name, got {quote(key)}")
    return key
