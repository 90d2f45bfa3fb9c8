"""Weighted coverage: the value of the items that the chosen sets cover."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Any

from instances.basics.errors import quote
from instances.basics.frozen import FrozenDict, amounts, assign, distinct_names
from instances.basics.numbers import ONE, Number, to_json
from instances.costs.fixed_charge import FixedCharge
from instances.costs.sum import Sum


def _item(item: object) -> object:
    """A whole number names the item of its digits, which is all that a key in JSON can be."""
    return str(item) if isinstance(item, Integral) and not isinstance(item, bool) else item


@dataclass(frozen=True, init=False)
class Coverage(Sum):
    """The value of the items that the chosen sets hold. An item is worth 1 by default."""

    sets: Mapping[str, tuple[str, ...]]
    values: Mapping[str, Fraction]
    degree = None

    def __init__(
        self, sets: Mapping[str, Iterable[str | int]], values: Mapping[Any, Number] | None = None
    ) -> None:
        read = {}
        for name, items in sets.items():
            # A Python set has no order of its own, and reports must not vary between runs.
            ordered = sorted(items, key=str) if isinstance(items, set | frozenset) else items
            named = ordered if isinstance(ordered, str) else map(_item, ordered)
            read[name] = distinct_names(named, f"sets[{quote(name)}]")
        given = amounts(values or {}, "values")
        valued = distinct_names(map(_item, given), "values")
        worth = FrozenDict(zip(valued, given.values(), strict=True))
        holders: dict[str, dict[str, Fraction]] = defaultdict(dict)
        for name, items in read.items():
            for item in items:
                holders[item][name] = ONE
        super().__init__(FixedCharge(worth.get(item, ONE)).of(h) for item, h in holders.items())
        assign(self, sets=FrozenDict(read), values=worth)
        assign(self, elements=self.sets)

    def to_json(self) -> dict[str, Any]:
        return {
            "type": "coverage",
            "sets": {name: list(items) for name, items in self.sets.items()},
            "values": {item: to_json(value) for item, value in self.values.items()},
        }
