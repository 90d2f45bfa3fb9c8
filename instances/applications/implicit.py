"""Strategies found by an oracle, and listed as well when there are few."""

import math
from abc import abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from instances.problems.strategies import Choice, Formulation, Strategies, cheapest_listed

MAX_LISTED = 300


class Implicit(Strategies):
    """A set whose oracle works in whole numbers, and breaks ties as the listing does."""

    @abstractmethod
    def search(self, prices: Sequence[int]) -> Choice:
        """The cheapest strategy at prices ≥ 0, found without a listing."""

    @abstractmethod
    def unlisted_formulation(self) -> Formulation:
        """The formulation that needs no listing."""

    def cheapest(self, prices: Sequence[Fraction | int]) -> Choice:
        common = math.lcm(*{price.denominator for price in prices})
        numerators = [int(price.numerator) * (common // price.denominator) for price in prices]
        if self.listing is not None:
            return cheapest_listed(self.listing, numerators)
        if min(numerators, default=0) < 0:
            raise ValueError("strategies that are not listed need prices of at least 0")
        return self.search(numerators)

    def _well_formed(self, choice: Choice) -> bool:
        """Whether ``choice`` is ascending positions of uses."""
        inside = all(0 <= use < len(self.uses) for use in choice)
        return inside and list(choice) == sorted(set(choice))

    @cached_property
    def formulation(self) -> Formulation | None:
        return self.unlisted_formulation() if self.listing is None else super().formulation
