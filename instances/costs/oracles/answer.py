"""What every oracle returns, and what those for a sum of curves are given."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from instances.basics.numbers import ZERO

Offers: TypeAlias = Mapping[Hashable, tuple[int, int]]
"""For each name: its gain, over a common denominator, and its item."""


@dataclass(frozen=True)
class Best:
    """The configuration ``items`` has slack ``slack``, and none has less than ``floor``."""

    items: tuple[int, ...]
    slack: Fraction
    floor: Fraction
    methods: frozenset[str]

    @classmethod
    def proved(cls, items: Iterable[int], slack: Fraction, method: str) -> "Best":
        return cls(tuple(items), slack, slack, frozenset([method]))

    @classmethod
    def joined(cls, parts: list["Best"]) -> "Best":
        """The answer for independent parts taken together."""
        return cls(
            tuple(sorted(item for part in parts for item in part.items)),
            sum((part.slack for part in parts), ZERO),
            sum((part.floor for part in parts), ZERO),
            frozenset().union(*(part.methods for part in parts)),
        )

    @property
    def exact(self) -> bool:
        return self.floor == self.slack
