"""Weighted coverage: the value of the items that the chosen sets cover."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from instances.costs.fixed_charge import FixedCharge
from instances.costs.sum import Sum
from instances.errors import InputError, quote
from instances.frozen import FrozenDict, amounts, assign, distinct_names
from instances.numbers import ONE, Number, to_json


@dataclass(frozen=True, init=False)
class Coverage(Sum):
    """Σ values[item] over the union of sets[e]. An item is worth 1 unless ``values`` says."""

    sets: Mapping[str, tuple[str, ...]]
    values: Mapping[str, Fraction]

    def __init__(
        self, sets: Mapping[str, Iterable[str]], values: Mapping[str, Number] | None = None
    ) -> None:
        read = {}
        for name, items in sets.items():
            # A Python set has no order of its own, and reports must not vary between runs.
            ordered = sorted(items, key=str) if isinstance(items, set | frozenset) else items
            read[name] = distinct_names(ordered, f"sets[{quote(name)}]")
        worth = amounts(values or {}, "values")
        holders: dict[str, dict[str, Fraction]] = defaultdict(dict)
        for name, items in read.items():
            for item in items:
                holders[item][name] = ONE
        for item in worth:
            if item not in holders:
                raise InputError(f"no set holds the item {quote(item)}", "values")
        super().__init__(FixedCharge(worth.get(item, ONE)).of(h) for item, h in holders.items())
        assign(self, sets=FrozenDict(read), values=worth)

    @property
    def elements(self) -> Collection[Any]:
        return self.sets

    @property
    def degree(self) -> None:
        return None

    def to_json(self) -> dict[str, Any]:
        return {
            "type": "coverage",
            "sets": {name: list(items) for name, items in self.sets.items()},
            "values": {item: to_json(value) for item, value in self.values.items()},
        }
