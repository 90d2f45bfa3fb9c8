"""The ways to serve one request: a list, or an oracle for a set too large to list."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, NamedTuple, TypeAlias

from instances.basics.errors import InputError, quote
from instances.basics.frozen import FrozenDict, amounts, assign
from instances.basics.numbers import Number, parts, rational
from instances.basics.vectors import RationalVector


class Use(NamedTuple):
    """A load that a request may put on a resource."""

    resource: str
    load: Fraction


Choice: TypeAlias = tuple[int, ...]
"""One strategy, as ascending positions in ``Strategies.uses``: at most one for each resource."""


@dataclass(frozen=True)
class Formulation:
    """0/1 variables and linear rows, for a MILP that chooses a strategy.

    Variable j stands for the uses ``variables[j]``. Every strategy is a solution, and the uses of
    every solution include those of a strategy. A row is (least, {variable: coefficient}, most).
    """

    variables: Sequence[Choice]
    rows: Sequence[tuple[int, Mapping[int, int], int]]


class Strategies(ABC):
    """A non-empty set of strategies. The checker trusts ``cheapest`` and ``allows``."""

    implicit: ClassVar[bool] = True
    """Whether reports name a strategy by its loads, since the user never numbered them."""

    @property
    @abstractmethod
    def uses(self) -> Sequence[Use]:
        """Every use of any strategy, once. Without a listing there may be some that none has."""

    @property
    @abstractmethod
    def listing(self) -> Sequence[Choice] | None:
        """Every strategy, or None when there are too many to list."""

    @abstractmethod
    def cheapest(self, prices: Sequence[Fraction | int]) -> Choice:
        """A strategy of exactly the least total price, given a price ≥ 0 for each use.

        Where there is a listing, prices may have any sign, and ties go to the first listed.
        """

    @abstractmethod
    def allows(self, choice: Choice) -> bool:
        """Whether these uses are one of the strategies."""

    @property
    def formulation(self) -> Formulation | None:
        """The set as a small integer program, if it has one."""
        if self.listing is None:
            return None
        return Formulation(self.listing, [(1, dict.fromkeys(range(len(self.listing)), 1), 1)])

    @cached_property
    def position(self) -> Mapping[Use, int]:
        return FrozenDict((use, index) for index, use in enumerate(self.uses))

    def loads(self, choice: Choice) -> dict[str, Fraction]:
        """A strategy as users write it: {resource: load}."""
        return dict(self.uses[index] for index in choice)

    def find(self, strategy: object) -> Choice | None:
        """The strategy with this number or these loads, or None if the set has no such one."""
        if isinstance(strategy, Mapping):
            found = [self.position.get(Use(e, rational(w)), -1) for e, w in strategy.items()]
            choice = tuple(sorted(found))
            return choice if -1 not in found and self.allows(choice) else None
        if isinstance(strategy, bool) or not hasattr(strategy, "__index__"):
            raise InputError(f"expected a strategy's number or its loads, got {quote(strategy)}")
        index = strategy.__index__()
        listing = self.listing or ()
        return listing[index] if 0 <= index < len(listing) else None

    def shown(self, choice: Choice) -> int | dict[str, Fraction]:
        """What ``find`` takes, and reports print."""
        if self.implicit or self.listing is None:
            return self.loads(choice)
        return self.listing.index(choice)


@dataclass(frozen=True, init=False)
class Listed(Strategies):
    """Strategies written out, each as {resource: load}."""

    implicit: ClassVar[bool] = False
    strategies: tuple[Mapping[str, Fraction], ...]

    def __init__(self, strategies: Iterable[Mapping[str, Number]]) -> None:
        if isinstance(strategies, Mapping | str):
            raise InputError("expected a list of {resource: load} mappings", "strategies")
        read = tuple(amounts(s, f"strategies[{index}]") for index, s in enumerate(strategies))
        if not read:
            raise InputError("a request needs at least one strategy", "strategies")
        assign(self, strategies=read)

    @cached_property
    def _numbered(self) -> tuple[Sequence[Use], Sequence[Choice]]:
        found: dict[object, int] = {}
        uses, listing = list[Use](), []
        for own in self.strategies:
            choice = []
            for use in own.items():
                choice.append(at := found.setdefault((use[0], parts(use[1])), len(found)))
                if at == len(uses):
                    uses.append(tuple.__new__(Use, use))
            listing.append(tuple(sorted(choice)))
        return tuple(uses), tuple(listing)

    def find(self, strategy: object) -> Choice | None:
        exact = type(strategy) is dict and {Fraction}.issuperset(map(type, strategy.values()))
        if exact and strategy in self.strategies:
            return self.listing[self.strategies.index(strategy)]  # no Fraction is hashed
        return super().find(strategy)

    @cached_property
    def uses(self) -> Sequence[Use]:
        return self._numbered[0]

    @cached_property
    def listing(self) -> Sequence[Choice]:
        return self._numbered[1]

    def cheapest(self, prices: Sequence[Fraction | int]) -> Choice:
        return cheapest_listed(self.listing, prices)

    def allows(self, choice: Choice) -> bool:
        return choice in self.listing


def cheapest_listed(listing: Sequence[Choice], prices: Sequence[Fraction | int]) -> Choice:
    """The first strategy of least total price."""
    if len(listing) > 8 and not all(type(price) is int for price in prices):
        prices = RationalVector.of(prices).numerators.tolist()
    return min(listing, key=lambda choice: sum(map(prices.__getitem__, choice)))
