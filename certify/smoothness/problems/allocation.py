"""Definition 1, of allocation: a resource's greatest Σ [f(B_i ∪ a_i) − f(B_i)] for each A and B.

It is a longest path over the pairs (what A holds so far, the current B_i). A and B each take at
most one load of a request, not necessarily the same one. A request that is already in B_i adds 0.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from certify.algorithms.protocol import AllocationSetup
from certify.smoothness.frontier import Cases, Gains
from certify.smoothness.problems.definition import Definition, relevant_groups, require_room
from instances.basics import clock
from instances.basics.numbers import ONE
from instances.basics.vectors import RationalVector, integers, peak_of
from instances.costs.weighted import Weighted
from instances.problems.allocation import Allocation
from instances.problems.allocation_duals import AllocationDuals, item_prices


class Definition1(Definition[Allocation, AllocationSetup, AllocationDuals]):
    number = 1
    ratio_is_rational = True

    def ratio_weights(self, setup: AllocationSetup) -> tuple[Fraction, Fraction]:
        return ONE, ONE

    def degrees(self, instance: Allocation) -> list[Fraction | None]:
        return [cost.degree for cost in instance.resources.values()]  # no configuration is built

    def cases(self, instance: Allocation, setup: AllocationSetup) -> Iterator[Cases]:
        return (Chains(instance, index) for index in range(len(instance.resources)))

    def prices(self, instance: Allocation, duals: AllocationDuals) -> list[RationalVector]:
        return item_prices(instance, duals.use_prices(instance))


class Chains:
    """Configurations with the same requests and the same total load count as one state."""

    def __init__(self, instance: Allocation, index: int) -> None:
        self.resource = list(instance.resources)[index]
        self._instance, self._uses = instance, instance.items[index]
        cost = instance.configuration_sets[index]
        units = cost.function.units if isinstance(cost.function, Weighted) else {}
        self._groups = [
            {units.get(cost.layout.keys[item], 0): item for item in reversed(group)}
            for group in relevant_groups(cost)
        ]
        held: dict[tuple[int, int], tuple[int, ...]] = {(0, 0): ()}
        for bit, group in enumerate(self._groups):
            for (mask, load), items in list(held.items()):
                for weight, item in group.items():
                    held.setdefault((mask | 1 << bit, load + weight), (*items, item))
                require_room(len(held), len(self._groups), "requests", self.resource)
        self._states = {state: number for number, state in enumerate(sorted(held))}
        self._held = [held[state] for state in self._states]
        values = RationalVector.of(map(cost.value, self._held))
        self._unit = Fraction(1, values.denominator)
        peak = peak_of(values.numerators) * (len(self._groups) + 1)
        tops = integers(values.numerators, peak)
        self._values = tops.astype(np.int32) if peak < 2**31 else tops
        kind = self._values.dtype.name
        self.work = require_room(len(held), len(self._groups), "requests", self.resource, kind)

    def _steps(self) -> dict[int, tuple[Any, Any]]:
        """For each item, the states that it can join and the states that result."""
        steps = {}
        for bit, group in enumerate(self._groups):
            free = [state for state in self._states if not state[0] >> bit & 1]
            before = np.array([self._states[state] for state in free])
            for weight, item in group.items():
                after = [self._states[mask | 1 << bit, load + weight] for mask, load in free]
                steps[item] = before, np.array(after)
        return steps

    def _longest(self) -> tuple[Any, dict[int, Any], list[list[tuple[int, int]]]]:
        """The table, each item's marginal cost in each state, and the steps into each state."""
        values, steps = self._values, self._steps()
        marginal = {item: np.zeros_like(values) for item in steps}
        into: list[list[tuple[int, int]]] = [[] for _ in values]
        for item, (before, after) in steps.items():
            marginal[item][before] = values[after] - values[before]
            for source, target in zip(before.tolist(), after.tolist(), strict=True):
                into[target].append((source, item))
        table = np.zeros((len(values), len(values)), values.dtype)
        for row, sources in zip(table[1:], into[1:], strict=True):
            clock.tick()
            for source, item in sources:  # the last a_i meets B itself,
                np.maximum(row, table[source] + marginal[item], out=row)
            for before, after in steps.values():  # or a part of it
                row[after] = np.maximum(row[after], row[before])
        return table, marginal, into

    def gains(self) -> Gains:
        return Gains(self._longest()[0], self._values, self._values, self._unit, self._sets)

    def _sets(self, a: int, b: int) -> dict[str, Any]:
        """Walk the longest path back. Its table is made again, so that none need be kept."""
        table, marginal, into = self._longest()
        backwards: list[tuple[bool, int]] = []
        while a:
            if step := next((s for s in into[b] if table[a, s[0]] == table[a, b]), None):
                b = step[0]
                backwards.append((False, step[1]))
            else:
                a, item = next(
                    (source, item)
                    for source, item in into[a]
                    if table[source, b] + marginal[item][b] == table[a, b]
                )
                backwards.append((True, item))
        base, placed, chain = list(self._held[b]), [], []
        for in_a, item in reversed(backwards):
            if in_a:
                placed.append(item)
                chain.append(self._named(sorted(base)))
            else:
                base.append(item)
        whole = self._named(sorted(base))
        return {"resource": self.resource, "A": self._named(placed), "chain": chain, "B": whole}

    def _named(self, items: Sequence[int]) -> dict[str, Fraction]:
        uses = ((self._instance.requests[i], use) for i, use in (self._uses[k] for k in items))
        return {request.name: request.strategies.uses[use].load for request, use in uses}
