"""The master of an allocation: a column for each strategy, generated where they are implicit."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from itertools import accumulate
from typing import cast

import numpy as np

from instances.basics import clock
from instances.basics.numbers import ZERO
from instances.basics.vectors import Floats, RationalVector
from instances.problems.allocation import Allocation
from instances.problems.pricing import PricedProof
from instances.problems.strategies import Choice
from instances.problems.use_pricing import UsePricing
from lp_models.generated.costs import Direct
from lp_models.generated.master import Master
from lp_models.optimum.candidate import Candidate, items_taken, using
from lp_models.solving.growing_lp import Point

_MOST_VARIABLES = 12_000
_MOST_LISTED = 24


class StrategyMaster(Master):
    instance: Allocation
    _served_directly: Mapping[int, tuple[int, list[Choice]]] = {}
    """The row of each request that is served so, and its strategies that are wholly linear."""

    def _serve_directly(self) -> Mapping[int, Direct]:
        """Let configurations serve requests directly, where that loses nothing.

        A strategy that uses one configuration-priced resource, and otherwise only linear ones,
        needs no x and no linking row. For jobs on machines this leaves one row a job, and a far
        less degenerate LP.
        """
        instance, costs = self.instance, self.instance.configuration_sets
        direct: dict[int, dict[int, tuple[int, Fraction]]] = defaultdict(dict)
        served = self._served_directly = {}
        structures = [cost.function.structure for cost in costs]
        linear = {e for e, own in enumerate(structures) if own and not own.curves}
        for index, request in enumerate(instance.requests):
            listing, slots = request.strategies.listing or (), instance.slots[index]
            hard = [[slots[use] for use in own if slots[use][0] not in linear] for own in listing]
            if not any(hard) or any(
                len(own) > 1 or own[0][0] not in self.by_configuration for own in hard if own
            ):
                continue
            row = self.model.add_row(">=", 1)
            served[index] = row, [own for own, h in zip(listing, hard, strict=True) if not h]
            for choice, own in zip(listing, hard, strict=True):
                for e, item in own:
                    rest = (slots[use] for use in choice if slots[use][0] in linear)
                    further = row, sum((costs[r].value([k]) for r, k in rest), ZERO)
                    direct[e][item] = min(further, direct[e].get(item, further))
        return direct

    def _build(self, best: Candidate) -> None:
        requests = self.instance.requests
        self.columns: list[dict[int, Choice]] = [{} for _ in requests]
        self.serve: dict[int, int] = {}
        # In the LP a bound would take a share of the duals that belongs to the prices.
        self.upper = None if self.cap is None else 1
        sizes = [len(s.listing or s.uses) for s in (r.strategies for r in requests)]
        self.formulate = self.cap is not None and sum(sizes) <= _MOST_VARIABLES
        for index, known in enumerate(best.solution):
            clock.tick()
            self.pool.strategies[index][known] = None
            if index in self._served_directly:
                row, others = self._served_directly[index]
                for choice in others:
                    self._add(index, choice, {row: 1})
            else:
                self._add_request(index)

    def _add_request(self, index: int) -> None:
        strategies = self.instance.requests[index].strategies
        listing = strategies.listing
        if listing is None and self.formulate and (formulation := strategies.formulation):
            variables = [self._add(index, uses, {}) for uses in formulation.variables]
            for least, entries, most in formulation.rows:
                row = {variables[j]: a for j, a in entries.items()}
                self.model.add_row("=" if least == most else ">=", least, row)
                if least != most:
                    self.model.add_row("<=", most, row)
            return
        self.serve[index] = self.model.add_row("=", 1)
        few = listing is not None and (len(listing) <= _MOST_LISTED or not strategies.implicit)
        listed = listing if listing is not None and (few or self.formulate) else None
        self.whole &= listed is not None
        for choice in dict.fromkeys(listed or self.pool.strategies[index]):
            self._add(index, choice, {self.serve[index]: 1})

    def _add(self, index: int, uses: Choice, entries: dict[int, Fraction | int]) -> int:
        column = self._add_x(entries, (self.instance.slots[index][use] for use in uses))
        self.columns[index][column] = uses
        return column

    def prices_at(self, point: Point) -> RationalVector:
        return _joined(cost.prices(point.duals) for cost in self.costs)

    def prices_of(self, proof: PricedProof) -> RationalVector:
        return _joined(proof.pricing.prices).times(proof.t)

    def pricing(self, vector: RationalVector) -> UsePricing:
        tops = vector.numerators.tolist()
        # A vector goes resource by resource.
        offsets = list(accumulate(map(len, self.instance.items), initial=0))
        beta = [[tops[offsets[e] + item] for e, item in own] for own in self.instance.slots]
        return UsePricing(self.instance, beta, Fraction(1, vector.denominator))

    def adopt(self, proof: PricedProof) -> bool:
        if self.whole:
            return False
        added = False
        for index, choice in enumerate(cast(UsePricing, proof.pricing).choices):
            if index in self.serve and choice not in self.columns[index].values():
                self.pool.strategies[index][choice] = None
                self._add(index, choice, {self.serve[index]: 1})
                added = True
        return added

    def start(self, candidate: Candidate) -> dict[int, float]:
        values = {}
        for index, (own, choice) in enumerate(zip(self.columns, candidate.solution, strict=True)):
            if index in self.serve:
                values.update({column: float(uses == choice) for column, uses in own.items()})
            else:
                values.update({j: 0.0 for j, uses in own.items() if not set(uses) <= set(choice)})
        return {j: value for j, value in values.items() if self.model.uppers[j] != 0}

    def decode(self, x: Floats) -> Candidate | None:
        return using(self.instance, items_taken(self._items.items(), x))


def _joined(parts: Iterable[RationalVector]) -> RationalVector:
    listed = list(parts)
    common = math.lcm(*(part.denominator for part in listed))
    tops = [part.numerators.astype(object) * (common // part.denominator) for part in listed]
    return RationalVector(np.concatenate([np.zeros(0, dtype=object), *tops]), common)
