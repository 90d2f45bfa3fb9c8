"""The rules of an allocation on a large network, where greedy prices all its links at once."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from certify.algorithms.greedy import GreedyAlgorithm
from certify.algorithms.protocol import RequestArrival
from certify.kernel.configurations import easing
from certify.kernel.problems.routing import RoutingChecker
from certify.kernel.violation import DualCheck
from certify.running.problems.allocation import AllocationGame
from instances.applications.bulk.formulas import FormulaProof
from instances.applications.bulk.instance import TabledRouting
from instances.applications.bulk.marginal_prices import History, MarginalPrices
from instances.applications.bulk.traffic import Traffic
from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import ONE, total
from instances.problems.pricing import Proof
from instances.problems.strategies import Choice

_SAMPLED_ITEMS = 3_000_000
"""The search for the best factor holds about this many uses."""
_LEAST_FACTOR = 1e-12
_SECTIONS = 14


class _Marginals(Traffic):
    """``BulkMarginals`` for a network."""

    def least(self) -> tuple[dict[str, Fraction], Mapping[str, Fraction]]:
        names, load = self.table.link_names, self.table.trips[len(self.routes)].load
        prices = {names[link]: price for link, price in self.cheapest().items()}
        return dict.fromkeys(prices, load), prices

    def so_far(self, factor: Fraction) -> MarginalPrices:
        return MarginalPrices(History(self.table, self.routes), factor)


class RoutingGame(AllocationGame):
    instance: TabledRouting

    @cached_property
    def _marginals(self) -> _Marginals | None:
        """A subclass or a wrapper of greedy may change what it sees or decides, so it gets none."""
        in_bulk = self.instance.is_large and type(self.player.algorithm) is GreedyAlgorithm
        return _Marginals(self.instance.table) if in_bulk else None

    def _reveal(self, index: int) -> RequestArrival:
        return replace(super()._reveal(index), _bulk=self._marginals)

    def _marginal(self, request: str, resource: str, load: Fraction) -> Fraction:
        if self._marginals is None:
            return super()._marginal(request, resource, load)
        link = self.instance.table.link_number[resource]
        after = self.instance.table.costs[link].value(self._marginals.load(link) + load)
        return after - self.cost[resource]

    def _take(self, index: int, choice: Choice) -> None:
        if self._marginals is None:
            super()._take(index, choice)
            return
        table = self.instance.table
        self._marginals.add(links := table.strategies[index].links_of(choice))
        self.cost.update((table.link_names[link], self._marginals.cost(link)) for link in links)

    @staticmethod
    def own_bound(instance: Any, duals: Any, check: DualCheck | None) -> Proof | None:
        beta = RoutingChecker(instance).formula(duals)
        if not isinstance(beta, MarginalPrices):
            with suppress(UnfinishedError):
                return AllocationGame.own_bound(instance, duals, check)
            return None
        best = None
        if check is not None and check.holds:
            eased = beta.times(easing(instance, check.tolerance))
            with clock.unlimited():
                best = FormulaProof(instance, eased, list(eased.least()), check.floors)
        with suppress(UnfinishedError):
            unscaled = MarginalPrices(beta.history, ONE)
            found = FormulaProof.at(instance, unscaled.times(_best_factor(unscaled)))
            best = found if found.beats(best) else best
        return best


def _best_factor(beta: MarginalPrices) -> Fraction:
    """About the multiple of the marginals, up to 1, that gives the best bound."""
    table, history = beta.table, beta.history
    paid = float(total(beta.least()))
    bent = [e for e, own in enumerate(table.curves.straight) if not own and not history.is_idle(e)]
    every = 1 + sum(table.user_counts[link] for link in bent) // _SAMPLED_ITEMS
    links = [history.items(link) for link in clock.ticking(bent[::every])]
    share = len(bent) / max(1, len(links))

    def bound(logarithm: float) -> float:
        clock.tick()
        factor = math.exp(logarithm)
        return factor * paid + share * sum(own.estimate(factor) for own in links)

    # Halving brackets the top of a concave function, and golden sections narrow the bracket.
    top, values = 0.0, {0.0: bound(0)}
    while top > math.log(_LEAST_FACTOR):
        values[top - 1] = bound(top - 1)
        if values[top - 1] <= values[top]:
            break
        top -= 1
    low, high = top - 1, min(top + 1, 0)
    for _ in range(_SECTIONS):
        tried = top + 0.382 * (high - top if high - top > top - low else low - top)
        values[tried] = bound(tried)
        if values[tried] > values[top]:
            top, tried = tried, top
        low, high = (tried, high) if tried < top else (low, tried)
    return Fraction(f"{math.exp(top):.3e}")
