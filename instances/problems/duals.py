"""The variables of each problem's dual program, in the user's own names. What is left out is 0."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, ClassVar, Self, TypeAlias

from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import FrozenDict, assign
from instances.basics.numbers import ONE, ZERO, Number, is_floating, rational
from instances.basics.vectors import RationalVector
from instances.problems.allocation import Allocation
from instances.problems.row_problems import RowProblem
from instances.problems.strategies import Use

CoverKey: TypeAlias = tuple[str, frozenset[str]]
"""A knapsack-cover row: the name of a row, and the set A of resources taken as given."""


@dataclass(frozen=True, init=False)
class _Duals:
    rounded: bool = field(compare=False, repr=False)
    """Whether any number was given in floating point."""

    _objective: ClassVar[tuple[str, ...]] = ("alpha", "gamma")
    """The kinds of variable that the objective adds up."""
    _signs: ClassVar[Mapping[str, int]]
    """The sign that each kind of variable has in a feasible dual, or loses nothing by having."""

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
        return sum(self._values(kind), ZERO)

    @property
    def value(self) -> Fraction:
        """The dual objective."""
        return sum(self._values(*self._objective), ZERO)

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


@dataclass(frozen=True, init=False)
class AllocationDuals(_Duals):
    """alpha[request], beta[request, resource, load] and gamma[resource]."""

    problem: ClassVar[str] = "allocation"
    _signs: ClassVar[Mapping[str, int]] = {"beta": 1, "gamma": -1}

    alpha: Mapping[str, Fraction]
    beta: Mapping[tuple[str, str, Fraction], Fraction]
    gamma: Mapping[str, Fraction]

    def __init__(
        self,
        alpha: Mapping[str, Number],
        beta: Mapping[Any, Number],
        gamma: Mapping[str, Number] | None = None,
    ) -> None:
        assign(self, rounded=False)
        self._read("alpha", alpha, _name)
        self._read("beta", beta, _use_key)
        self._read("gamma", gamma, _name)

    def use_prices(self, instance: Allocation) -> list[list[Fraction]]:
        """β of each request, in the order of its uses. Unknown names are refused."""
        requests = {request.name: index for index, request in enumerate(instance.requests)}
        _require_known(self.alpha, requests, "alpha", "request")
        _require_known(self.gamma, instance.resources, "gamma", "resource")
        _require_known((name for name, _, _ in self.beta), requests, "beta", "request")
        prices = [[ZERO] * len(request.strategies.uses) for request in instance.requests]
        for (name, resource, load), price in self.beta.items():
            use = instance.requests[requests[name]].strategies.position.get(Use(resource, load))
            if use is None:
                cause = f"{quote(name)} cannot put a load of {load} on {quote(resource)}"
                raise InputError(cause, "beta")
            prices[requests[name]][use] = price
        return prices


@dataclass(frozen=True, init=False)
class CoveringDuals(_Duals):
    """alpha[row, A], beta[resource] and gamma. A row's name alone stands for A = ∅."""

    problem: ClassVar[str] = "covering"
    _signs: ClassVar[Mapping[str, int]] = {"alpha": 1, "beta": 1, "gamma": -1}

    alpha: Mapping[CoverKey, Fraction]
    beta: Mapping[str, Fraction]
    gamma: Fraction

    def __init__(
        self, alpha: Mapping[Any, Number], beta: Mapping[str, Number], gamma: Number = 0
    ) -> None:
        assign(self, rounded=False)
        self._read("alpha", alpha, _cover_key)
        self._read("beta", beta, _name)
        with located("gamma"):
            assign(self, gamma=self._number(gamma))

    def rows(self, instance: RowProblem) -> Iterator[tuple[Fraction, Mapping[str, Fraction]]]:
        """Each multiplier with the coefficients of its row. Unknown names are refused."""
        _require_known((row for row, _ in self.alpha), instance.row_named, "alpha", "row")
        for (row, given), multiplier in self.alpha.items():
            _require_known(sorted(given), instance.position, "alpha", "resource")
            coefficients = instance.row_named[row].cover(given)
            if multiplier and not coefficients:
                cause = f"the given resources cover {quote(row)}, so the LP has no such row"
                raise InputError(cause, "alpha")
            yield multiplier, coefficients


@dataclass(frozen=True, init=False)
class PackingDuals(_Duals):
    """alpha[row], beta[resource], gamma, and box[resource]: the multiplier of x ≤ 1."""

    problem: ClassVar[str] = "packing"
    _objective: ClassVar[tuple[str, ...]] = ("alpha", "gamma", "box")
    _signs: ClassVar[Mapping[str, int]] = {"alpha": 1, "box": 1, "gamma": 1}

    alpha: Mapping[str, Fraction]
    beta: Mapping[str, Fraction]
    gamma: Fraction
    box: Mapping[str, Fraction]

    def __init__(
        self,
        alpha: Mapping[str, Number],
        beta: Mapping[str, Number],
        gamma: Number = 0,
        box: Mapping[str, Number] | None = None,
    ) -> None:
        assign(self, rounded=False)
        self._read("alpha", alpha, _name)
        self._read("beta", beta, _name)
        self._read("box", box, _name)
        with located("gamma"):
            assign(self, gamma=self._number(gamma))

    def rows(self, instance: RowProblem) -> Iterator[tuple[Fraction, Mapping[str, Fraction]]]:
        """Each multiplier with the coefficients of its row. Unknown names are refused."""
        _require_known(self.alpha, instance.row_named, "alpha", "row")
        _require_known(self.box, instance.position, "box", "resource")
        for row, multiplier in self.alpha.items():
            yield multiplier, instance.row_named[row].normalised
        for resource, multiplier in self.box.items():
            yield multiplier, {resource: ONE}


Duals: TypeAlias = AllocationDuals | CoveringDuals | PackingDuals


def resource_prices(instance: RowProblem, beta: Mapping[str, Fraction]) -> RationalVector:
    """β in the order of the resources. Unknown names are refused."""
    _require_known(beta, instance.position, "beta", "resource")
    return RationalVector.of(beta.get(name, ZERO) for name in instance.resources)


def _require_known(names: Iterable[str], known: Collection[str], place: str, what: str) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"{quote(name)} is not a {what}", place)


def _name(key: object) -> str:
    if not isinstance(key, str):
        raise InputError(f"expected a name, got {quote(key)}")
    return key


def _use_key(key: object) -> tuple[str, str, Fraction]:
    if not isinstance(key, tuple) or len(key) != 3:
        raise InputError(f"expected a key (request, resource, load), got {quote(key)}")
    return _name(key[0]), _name(key[1]), rational(key[2])


def _cover_key(key: object) -> CoverKey:
    if isinstance(key, str):
        return key, frozenset()
    if not isinstance(key, tuple) or len(key) != 2 or not isinstance(key[1], frozenset | tuple):
        raise InputError(f"expected a key (row, frozenset of resources), got {quote(key)}")
    return _name(key[0]), frozenset(map(_name, key[1]))
