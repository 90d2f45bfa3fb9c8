"""How a large network is told: by the links that are taken, and never use by use."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import Any, cast

from certify.algorithms.protocol import RequestArrival
from certify.kernel.problems.routing import RoutingChecker
from certify.views.problems.allocation import (
    AllocationDual,
    AllocationNarrator,
    AllocationView,
    loads_text,
)
from certify.views.problems.constraints import Constraint, Notes
from certify.views.problems.narration import Decision
from certify.views.symbols import Term, number
from instances.applications.bulk.formulas import LinkPrices
from instances.applications.bulk.instance import TabledRouting
from instances.applications.reading import MAX_USES
from instances.basics import clock
from instances.basics.json_numbers import nearest
from instances.basics.numbers import ZERO, to_json
from instances.problems.allocation import Assignment, Request
from instances.problems.allocation_duals import AllocationDuals
from instances.problems.strategies import Choice
from lp_models.optimum.candidate import Candidate
from lp_models.solving.linear_program import Label


class _Dual(AllocationDual):
    instance: TabledRouting

    @cached_property
    def _formula(self) -> LinkPrices | None:
        return RoutingChecker(self.instance).formula(self.duals)

    def _price(self, demand: int, link: int) -> Term:
        table = self.instance.table
        label = Label("beta", (table.trips[demand].name, table.link_names[link]))
        return Term(label, cast(LinkPrices, self._formula).price(demand, link))

    def _uses(self, request: int, choice: Choice) -> list[Term]:
        if self._formula is None:
            return super()._uses(request, choice)
        links = self.instance.table.strategies[request].links_of(choice)
        return [self._price(request, link) for link in links]

    def terms(self, index: int, items: Sequence[int]) -> list[Term]:
        if self._formula is None:
            return super().terms(index, items)
        users = self.instance.table.users(index)[list(items)].tolist()
        return [*super().terms(index, ()), *(self._price(demand, index) for demand in users)]

    def cost_of(self, index: int, items: Sequence[int]) -> Fraction:
        table = self.instance.table
        users = table.users(index)[list(items)].tolist()
        return table.value(index, sum(table.units[demand] for demand in users))

    def tightest(
        self, best: Candidate | None, keep: int, notes: Notes
    ) -> Sequence[Iterator[Constraint]]:
        if self._formula is None:
            return super().tightest(best, keep, notes)
        notes[
            "On a network this large, only the cheapest strategies of the first demands are tried, "
            "and the configurations of the best offline solution."
        ] = None
        return self._first_strategies(self._formula, keep), self._taken(best)

    def _first_strategies(self, beta: LinkPrices, keep: int) -> Iterator[Constraint]:
        for demand, paths in enumerate(beta.table.strategies[:keep]):
            clock.tick()
            yield self._strategy(demand, cast(Choice, paths.choice_of(beta.cheapest(demand))))

    def _taken(self, best: Candidate | None) -> Iterator[Constraint]:
        for index, items in enumerate(best.configurations if best else ()):
            clock.tick()
            yield self.configuration(index, items)


class _Narrator(AllocationNarrator):
    instance: TabledRouting

    def watch(self, arrival: RequestArrival, before: Assignment) -> None:
        self._least = arrival._bulk.least() if arrival._bulk else None
        if self._least is None:
            super().watch(arrival, before)

    def decision(self, after: Assignment) -> Decision:
        if self._least is None:
            return super().decision(after)
        route, adds = loads_text(self._least[0]), number(sum(self._least[1].values(), ZERO))
        question = "This is its cheapest strategy; on a network this large, only its β are shown."
        answer = f"It gets {route}, which adds the least: {adds}."
        return Decision(question, ("strategy", "adds"), [(route, adds)], [True], answer)

    def _betas(
        self, requests: Sequence[Request], duals: AllocationDuals
    ) -> Mapping[Label, Fraction]:
        if self._least is None:
            return super()._betas(requests, duals)
        name, route = requests[-1].name, self._least[0]
        return {Label("beta", (name, e)): duals.beta[name, e, load] for e, load in route.items()}


def _listed(duals: AllocationDuals, beta: LinkPrices) -> dict[str, Any]:
    """What ``duals.to_json(nearest)`` gives, several times as fast."""
    table, names, entries = beta.table, beta.table.link_names, []
    for demand, trip in enumerate(table.trips):
        links, load = table.strategies[demand].links.tolist(), to_json(trip.load)
        entries += [
            {"request": trip.name, "resource": names[link], "load": load, "value": value}
            for link, value in zip(links, beta.nearest(demand), strict=True)
        ]
    return AllocationDuals(duals.alpha, {}, duals.gamma).to_json(nearest) | {"beta": entries}


class RoutingView(AllocationView):
    instance: TabledRouting
    dual, narrator = _Dual, _Narrator

    def _has_several_loads(self) -> bool:
        return False

    def variable_lister(self, duals: Any) -> Callable[[], dict[str, Any]] | None:
        if self.instance.size > MAX_USES and len(duals.beta) > MAX_USES:
            return None
        beta = RoutingChecker(self.instance).formula(duals)
        return super().variable_lister(duals) if beta is None else partial(_listed, duals, beta)

    def why_no_region(self, duals: Any) -> str | None:
        if duals is None or RoutingChecker(self.instance).formula(duals) is None:
            return None
        return "No region is drawn for a network this large; --lambda and --mu try one pair."
