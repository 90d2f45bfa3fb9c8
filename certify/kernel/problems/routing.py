"""The constraints of an allocation on a network, where β may be a formula.

A formula's own floors confirm most links. Only the exact oracles ever refute one, and they also
take each link that a floor leaves open.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Annotated, Any, cast

from pydantic import Discriminator, Tag

from certify.kernel.checker import ROUNDING, Reference
from certify.kernel.configurations import ALWAYS_ENUMERATED, floor_of
from certify.kernel.problems.allocation import AllocationChecker, Price, check_strategies
from certify.kernel.shapes import Value, Values
from certify.kernel.violation import KEPT, DualCheck, braces
from instances.applications.bulk.formulas import FormulaProof, LinkPrices
from instances.applications.bulk.instance import TabledRouting
from instances.applications.bulk.load_prices import LoadPrices
from instances.applications.bulk.marginal_prices import History, MarginalPrices
from instances.basics import clock
from instances.basics.errors import InputError, located, quote
from instances.basics.numbers import ZERO, rational, show
from instances.basics.vectors import RationalVector
from instances.formats.models import Model, Name
from instances.problems.allocation_duals import AllocationDuals
from instances.problems.duals import Duals, require_known

_MORE_ITEMS = 10_000
"""Once a constraint fails, large links of this many items in all are searched for worse ones."""


class _PerLoad(Model):
    per_load: Values

    def prices(self, instance: TabledRouting) -> LinkPrices:
        require_known(self.per_load, instance.resources, "per_load", "resource")
        rates = [_not_negative(self.per_load.get(name, 0), name) for name in instance.resources]
        return LoadPrices(instance.table, rates)


class _Marginals(Model):
    marginals_times: Value
    routes: list[list[Name]]

    def prices(self, instance: TabledRouting) -> LinkPrices:
        table = instance.table
        if len(self.routes) != len(table.trips):
            cause = f"there are {len(self.routes):,} for {len(table.trips):,} demands"
            raise InputError(cause, "routes")
        for index, route in enumerate(self.routes):
            require_known(route, instance.resources, f"routes[{index}]", "resource")
            if len(set(route)) < len(route):
                raise InputError("a link is given twice", f"routes[{index}]")
        routes = [[table.link_number[name] for name in route] for route in self.routes]
        factor = _not_negative(self.marginals_times, "marginals_times")
        return MarginalPrices(History(table, routes), factor)


def _not_negative(value: object, name: str) -> Fraction:
    if (read := rational(value)) < 0:
        raise InputError(f"must not be negative, got {show(read)}", quote(name))
    return read


def _kind(beta: object) -> str:
    if not isinstance(beta, dict):
        return "listed"
    return "per load" if "per_load" in beta else "marginals"


class _Duals(Model):
    alpha: Values
    beta: Annotated[
        Annotated[list[Price], Tag("listed")]
        | Annotated[_PerLoad, Tag("per load")]
        | Annotated[_Marginals, Tag("marginals")],
        Discriminator(_kind),
    ]
    gamma: Values


class RoutingChecker(AllocationChecker):
    instance: TabledRouting
    duals_shape = _Duals  # type: ignore[assignment]

    def read_duals(self, shape: Any) -> Duals:
        if isinstance(shape.beta, list):
            return AllocationChecker.duals_shape.model_construct(**dict(shape)).build()
        with located("beta"):
            beta = shape.beta.prices(self.instance)
        return AllocationDuals(shape.alpha, beta, shape.gamma)

    def formula(self, duals: AllocationDuals) -> LinkPrices | None:
        """The β of these duals, if they are a formula for the whole of this instance."""
        beta, table = duals.beta, self.instance.table
        whole = isinstance(beta, LinkPrices) and beta.arrived == len(table.trips)
        return cast(LinkPrices, beta) if whole and cast(LinkPrices, beta).table == table else None

    def require_known(self, duals: AllocationDuals) -> None:
        if self.formula(duals) is None:
            super().require_known(duals)
        require_known(duals.alpha, self.instance.table.demand_number, "alpha", "request")
        require_known(duals.gamma, self.instance.resources, "gamma", "resource")

    def check_constraints(self, result: DualCheck, duals: AllocationDuals) -> None:
        if (beta := self.formula(duals)) is None:
            super().check_constraints(result, duals)
            return
        self.require_known(duals)
        self._check_requests(result, duals, beta)
        self._check_links(result, duals, beta)

    def _check_requests(self, result: DualCheck, duals: AllocationDuals, beta: LinkPrices) -> None:
        tolerance, failing = result.tolerance, []
        for demand, least in enumerate(beta.least()):
            alpha = duals.alpha.get(self.instance.requests[demand].name, ZERO)
            if alpha > least and alpha - tolerance * abs(alpha) > least * (1 + tolerance):
                failing.append((least - alpha, demand))
        if not all(paths.is_listed for paths in beta.table.strategies):
            result.methods.add("cheapest strategy")
        for _, demand in sorted(failing)[:KEPT]:
            request = self.instance.requests[demand]
            check_strategies(result, request, duals.alpha[request.name], beta.of_demand(demand))
        if len(failing) > KEPT:
            result.violated = None

    def _check_links(self, result: DualCheck, duals: AllocationDuals, beta: LinkPrices) -> None:
        """With β ≥ 0, the tolerance is a factor on β and a change in γ."""
        tolerance, table = result.tolerance, beta.table
        eased = beta.times((1 - tolerance) / (1 + tolerance))
        gammas = [duals.gamma.get(name, ZERO) for name in table.link_names]
        goals, unsettled = [floor_of(1, gamma, tolerance) for gamma in gammas], []
        for link, goal in enumerate(goals):
            clock.tick()
            if (floor := eased.floor(link, goal)) < goal:
                unsettled.append((floor - goal, link))
        if len(unsettled) < len(goals):
            result.methods.add(beta.method)
        room = _MORE_ITEMS
        for _, link in sorted(unsettled):
            users = table.users(link).tolist()
            if result.violations and 1 << len(users) > ALWAYS_ENUMERATED:
                room -= len(users)
                if room < 0:
                    result.violated = None
                    continue
            cost = self.instance.configurations_of(link)
            prices = RationalVector.of(beta.price(demand, link) for demand in clock.ticking(users))
            self.check_configurations(result, link, gammas[link], prices, cost)
        result.floors = goals

    def confirms_value(
        self, result: DualCheck, given: Duals, duals: Duals, reference: Reference | None
    ) -> bool:
        beta, value = self.formula(cast(AllocationDuals, duals)), duals.value
        if beta is not None and value > 0 and duals.size > ROUNDING * value:
            short = value - FormulaProof.at(self.instance, beta).computed
            if short <= ROUNDING * result.tolerance * value:
                return True
        return super().confirms_value(result, given, duals, reference)

    def name_configuration(self, index: int, items: Sequence[int]) -> tuple[str, dict[str, Any]]:
        table = self.instance.table
        trips = (table.trips[demand] for demand in table.users(index)[sorted(items)].tolist())
        loads, resource = {trip.name: trip.load for trip in trips}, table.link_names[index]
        shown = braces([f"{request}: {show(load)}" for request, load in loads.items()])
        names = {"resource": resource, "configuration": loads}
        return f"resource {resource}, configuration {shown}", names
