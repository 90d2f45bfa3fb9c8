"""The value of a set of facilities to clients who each go to their best one."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any

from instances.applications.reading import amounts_json, require_room
from instances.basics.errors import InputError, quote
from instances.basics.frozen import FrozenDict, amounts, assign, distinct_names
from instances.basics.numbers import ONE, ZERO, Number
from instances.costs.fixed_charge import FixedCharge
from instances.costs.sum import Sum


@dataclass(frozen=True, init=False)
class FacilityValue(Sum):
    """The sum over clients of the best benefit among the chosen: {name: {client: value}}."""

    benefits: Mapping[str, Mapping[str, Fraction]]
    degree = None

    def __init__(self, benefits: Mapping[str, Mapping[str, Number]]) -> None:
        if not isinstance(benefits, Mapping):
            raise InputError(f"expected a mapping, got {quote(benefits)}", "benefits")
        read = {}
        offers: dict[str, dict[str, Fraction]] = defaultdict(dict)
        for name in distinct_names(benefits, "benefits"):
            place = f"benefits[{quote(name)}]"
            read[name] = amounts(benefits[name], place)
            for client in distinct_names(read[name], place):
                offers[client][name] = read[name][client]
        size = sum(len(offer) * len(set(offer.values())) for offer in offers.values()) // 2
        require_room(size, "the clients' levels of benefit")
        # A maximum is a sum of steps: each level is earned if any chosen offer reaches it.
        steps: dict[tuple[str, ...], Fraction] = defaultdict(Fraction)
        for offer in offers.values():
            for below, level in pairwise(sorted({ZERO, *offer.values()})):
                steps[tuple(name for name in offer if offer[name] >= level)] += level - below
        super().__init__(FixedCharge(s).of(dict.fromkeys(names, ONE)) for names, s in steps.items())
        assign(self, benefits=FrozenDict(read))
        assign(self, elements=self.benefits)

    def to_json(self) -> dict[str, Any]:
        benefits = {name: amounts_json(offers) for name, offers in self.benefits.items()}
        return {"type": "facility_value", "benefits": benefits}
