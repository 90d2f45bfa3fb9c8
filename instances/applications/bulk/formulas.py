"""β for every use of a network, held as a formula, and the dual solutions that such β give."""

from abc import abstractmethod
from collections.abc import ItemsView, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Self, TypeAlias

from instances.applications.bulk.table import UseTable
from instances.basics import clock
from instances.basics.digits import round_significant
from instances.basics.json_numbers import nearest
from instances.basics.numbers import total
from instances.problems.allocation import Allocation
from instances.problems.allocation_duals import AllocationDuals
from instances.problems.any_problem import Write
from instances.problems.pricing import Proof

Key: TypeAlias = tuple[str, str, Fraction]
_DIGITS = 12


class LinkPrices(Mapping[Key, Fraction]):
    """A price ≥ 0 for each use of the first ``arrived`` demands. The checker trusts a subclass."""

    is_formula = True
    """So ``AllocationDuals`` keeps it as it is."""
    table: UseTable
    arrived: int
    method: str
    """What a report calls the argument behind ``floor``."""

    @abstractmethod
    def price(self, demand: int, link: int) -> Fraction: ...

    @abstractmethod
    def times(self, factor: Fraction) -> Self: ...

    @abstractmethod
    def least(self) -> Iterator[Fraction]:
        """Exactly the price of each demand's cheapest strategy, in turn."""

    def cheapest(self, demand: int) -> list[int]:
        """The links of its cheapest strategy."""
        paths = self.table.strategies[demand]
        return paths.links_of(paths.cheapest(self.of_demand(demand)))

    @abstractmethod
    def floor(self, link: int, goal: Fraction | None = None) -> Fraction:
        """No configuration of the link has a true cost less price below this.

        No more work is done once the floor is known to reach ``goal``.
        """

    @abstractmethod
    def formula_json(self, write: Write) -> dict[str, Any]:
        """The formula as a certificate holds it."""

    def of_demand(self, demand: int) -> list[Fraction]:
        """The price of each of its uses."""
        return [self.price(demand, link) for link in self.table.strategies[demand].links.tolist()]

    def nearest(self, demand: int) -> list[float | None]:
        """The same, each as its nearest float."""
        return [nearest(price) for price in self.of_demand(demand)]

    def __getitem__(self, key: Key) -> Fraction:
        table = self.table
        if isinstance(key, tuple) and len(key) == 3:
            demand = table.demand_number.get(key[0], self.arrived)
            link = table.link_number.get(key[1], -1)
            known = demand < self.arrived and key[2] == table.trips[demand].load
            if known and link in table.strategies[demand].links:
                return self.price(demand, link)
        raise KeyError(key)

    def __iter__(self) -> Iterator[Key]:
        names = self.table.link_names
        for demand, trip in enumerate(self.table.trips[: self.arrived]):
            links = self.table.strategies[demand].links.tolist()
            yield from ((trip.name, names[link], trip.load) for link in links)

    def __len__(self) -> int:
        return sum(len(paths.links) for paths in self.table.strategies[: self.arrived])

    def __bool__(self) -> bool:
        return self.arrived > 0

    def items(self) -> ItemsView[Key, Fraction]:
        return _Items(self)


class _Items(ItemsView[Key, Fraction]):
    """The same pairs, with no search for each key."""

    _mapping: LinkPrices

    def __iter__(self) -> Iterator[tuple[Key, Fraction]]:
        own = self._mapping
        prices = (price for demand in range(own.arrived) for price in own.of_demand(demand))
        return zip(own, prices, strict=True)


@dataclass(eq=False)
class FormulaProof(Proof):
    """``gammas`` are floors for the true costs, so no allowance is left to make."""

    instance: Allocation
    prices: LinkPrices
    alphas: Sequence[Fraction]
    gammas: Sequence[Fraction]

    @classmethod
    def at(cls, instance: Allocation, prices: LinkPrices) -> "FormulaProof":
        """The feasible dual with these β. A long γ is rounded down."""
        alphas, gammas = list(prices.least()), []
        for link in range(len(instance.resources)):
            clock.tick()
            floor = prices.floor(link)
            short = floor.denominator < 10**_DIGITS
            gammas.append(floor if short else round_significant(floor, _DIGITS, up=False))
        return cls(instance, prices, alphas, gammas)

    def __post_init__(self) -> None:
        self.relaxed = not all(self.prices.table.curves.straight)
        self.computed = total([*self.alphas, *self.gammas])

    @cached_property
    def bound(self) -> Fraction:
        return self.computed

    @property
    def duals(self) -> AllocationDuals:
        alpha = dict(zip(self.instance.arrival_names, self.alphas, strict=True))
        gamma = dict(zip(self.instance.resources, self.gammas, strict=True))
        return AllocationDuals(alpha, self.prices, gamma)

    def duals_json(self, write: Write) -> dict[str, Any]:
        duals = self.duals
        written = AllocationDuals(duals.alpha, {}, duals.gamma).to_json(write)
        return written | {"beta": self.prices.formula_json(write)}
